//! Task 7: a spreadsheet. Its formulas are in `formula.rs`.

use orc_toolkit::Text;
use orc_toolkit::prelude::*;

use super::formula::{Address, COLUMNS, ROWS, Sheet};

#[derive(Default)]
struct Cells {
    sheet: Sheet,
    /// The cell that is being edited, and its text so far.
    editing: Option<(Address, String)>,
}

impl Cells {
    fn commit(&mut self) {
        self.editing.take().into_iter().for_each(|(address, text)| self.sheet.set(address, text));
    }

    /// Each row's number and texts, with `None` for the cell that is being edited.
    fn rows(&self) -> Vec<(usize, [Option<String>; COLUMNS])> {
        let text = |address| {
            self.editing.as_ref().is_none_or(|it| it.0 != address).then(|| self.sheet.shown(address))
        };
        (0..ROWS).map(|row| (row, std::array::from_fn(|column| text((row, column))))).collect()
    }
}

/// Cells.
pub fn app() -> App {
    let mut cells = Cells::default();
    for (row, texts) in [["Apples", "3"], ["Pears", "4"], ["In all", "=SUM(B0:B1)"]].into_iter().enumerate() {
        texts.into_iter().enumerate().for_each(|(column, text)| cells.sheet.set((row, column), text.into()));
    }
    App::new("Cells", cells, |ui| {
        let letters = ('A'..='Z').map(|letter| Column::new(letter).width(110, 110));
        let columns = [Column::new("Row").width(52, 52).at_end()].into_iter().chain(letters);
        let (table, editor) =
            (ui.add(Table::new("Sheet", columns).selects_cells()), ui.add(TextInput::new("Formula")));
        ui.bind(table, Cells::rows, move |table, rows| {
            table.set_items(
                rows,
                |it| it.0,
                move |(row, texts)| {
                    let cells = texts.clone().map(|text| {
                        text.map_or_else(|| place(editor).width((20, 20)).into(), TableCell::from)
                    });
                    [Text::new(row.to_string()).bold().into()].into_iter().chain(cells)
                },
            );
        });
        ui.on(table, move |it, ui, event| {
            it.commit();
            let column =
                ui.get(table).and_then(Table::selected_column).and_then(|column| column.checked_sub(1));
            if let (TableEvent::Row(Pick::Activated(row)), Some(column)) = (event, column) {
                let (_, text) = it.editing.insert(((row, column), it.sheet.source((row, column)).to_owned()));
                ui.edit(editor, |editor| editor.set_text(&text));
                ui.edit(editor, |editor| editor.select(0..text.len()));
                ui.focus(editor);
            }
        });
        ui.on(editor, move |it, ui, edit| match (edit, &mut it.editing) {
            (Edit::Changed(text), Some(editing)) => editing.1 = text,
            _ => {
                it.commit();
                ui.focus(table);
            }
        });
        ui.shortcut(Key::Escape, move |it, ui| it.editing.take().into_iter().for_each(|_| ui.focus(table)));
        column((table,)).padding(8)
    })
}
