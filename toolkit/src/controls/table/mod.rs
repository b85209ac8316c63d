mod column;
mod header;

use std::cell::RefCell;
use std::fmt;
use std::hash::Hash;
use std::rc::Rc;

use accesskit::{Action, Node};

use self::column::Filling;
pub use self::column::{Column, Sort, TableCell};
use self::header::{Shared, Title, header};
use super::rows::{Model, Pick, Rows, Source};
use super::scroller::BAR;
use crate::kurbo::Axis;
use crate::{
    Access, Content, Cx, Emits, Error, Event, Extent, Key, Measure, Painter, Rect, Role, Size, Swipe, Text,
    Widget,
};

/// Between a cell's side and its text.
const PADDING: f64 = 10.0;
/// Between a cell's side and its view.
const INSET: f64 = 2.0;
/// A part for assistive technology is a row's index, wrapped round at `ROW_CYCLE`, and a column in the low byte.
const MOST_COLUMNS: usize = 255;
const ROW_CYCLE: usize = 65_521;
const HEADER_PART: usize = ROW_CYCLE << 8;

/// What a [`Table`] emits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableEvent {
    /// The user did something to a row.
    Row(Pick),
    /// The user asked for this order. The app sorts its items, and sets them again.
    Sorted(Sort),
}

/// Rows of any number under a header that stays. Only the rows in view exist.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// let columns = [Column::new("Planet").grow(1).sortable(), Column::new("Moons").at_end().hide_stage(1)];
/// let mut table = Table::new("Planets", columns);
/// table.set_items(vec![("Earth", 1), ("Mars", 2)], |planet| planet.0, |&(name, moons)| {
///     [name.to_string(), moons.to_string()]
/// });
/// ```
pub struct Table {
    label: String,
    columns: Vec<Column>,
    header: Content,
    shared: Rc<RefCell<Shared>>,
    /// The order that the titles were last told of.
    shown_sort: Option<Sort>,
    cells: Cells,
    rows: Rows<Vec<Filling>>,
    least_width: f64,
    /// `Some` if the selection is of one cell. It says whether that should come into view.
    cell_cursor: Option<(usize, bool)>,
}

struct Cells(Box<dyn FnMut(usize) -> Vec<TableCell>>);

impl Source for Cells {
    type Row = Vec<Filling>;

    fn make(&mut self, cx: &mut Cx, index: usize, outdated: Option<Self::Row>) -> Self::Row {
        let mut outdated = outdated.into_iter().flatten();
        let renew = |TableCell(new)| match (new, outdated.next()) {
            (Filling::View(view), Some(Filling::Content(mut content))) => {
                content.replace(cx, *view);
                Filling::Content(content)
            }
            (Filling::View(view), _) => Filling::Content(Box::new(Content::new(*view))),
            (new, _) => new,
        };
        self.0(index).into_iter().map(renew).collect()
    }

    fn height(&mut self, cx: &mut Cx, row: &mut Self::Row, _: f64) -> f64 {
        let least = cx.theme().control_height();
        let height = |cell: &mut Filling| match cell {
            Filling::Content(content) => content.size(cx, Extent::Auto, Extent::Auto).height,
            _ => 0.0,
        };
        row.iter_mut().map(height).fold(least, f64::max)
    }

    fn is_in_use(&self, cx: &Cx, row: &Self::Row) -> bool {
        row.iter().any(|cell| matches!(cell, Filling::Content(content) if content.is_in_use(cx)))
    }
}

/// Where a text goes in its cell.
fn text_rect(cx: &Cx, text: &mut Text, cell: Rect, is_at_end: bool) -> Rect {
    let room = cell.inflate(-PADDING.min(cell.width() / 2.0), 0.0);
    let width = if is_at_end { text.size(cx).width.min(room.width()) } else { room.width() };
    if cx.is_right_to_left() {
        Rect { x1: room.x0 + width, ..room }
    } else {
        Rect { x0: room.x1 - width, ..room }
    }
}

fn part(row: usize, column: Option<usize>) -> usize {
    (row % ROW_CYCLE) << 8 | column.unwrap_or(MOST_COLUMNS)
}

impl Table {
    /// An empty table of at most 255 columns. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>, columns: impl IntoIterator<Item = Column>) -> Self {
        let (columns, shared) = (Vec::from_iter(columns), Rc::default());
        let mut rows = Rows::new(0.0);
        rows.clicks_to_activate = 2;
        Self {
            label: label.into(),
            header: Content::new(header(&columns[..columns.len().min(MOST_COLUMNS)], &shared)),
            columns,
            shared,
            shown_sort: None,
            cells: Cells(Box::new(|_| Vec::new())),
            rows,
            least_width: 0.0,
            cell_cursor: None,
        }
    }

    /// Has the user select one cell and not a whole row, as in a spreadsheet.
    #[must_use]
    pub fn selects_cells(self) -> Self {
        Self { cell_cursor: Some((0, false)), ..self }
    }

    /// Gives it `len` rows, whose cells `row` makes. Rows are then known by their indices.
    pub fn set_rows<C: IntoIterator<Item: Into<TableCell>>>(
        &mut self,
        len: usize,
        row: impl FnMut(usize) -> C + 'static,
    ) {
        self.set_model(Model::counted(len), row);
    }

    /// Gives it a row for each item, with keys as in [`List::set_items`](super::List::set_items).
    pub fn set_items<T: PartialEq + 'static, K: Hash + fmt::Debug, C: IntoIterator<Item: Into<TableCell>>>(
        &mut self,
        items: impl Into<Rc<Vec<T>>>,
        key: impl Fn(&T) -> K,
        mut row: impl FnMut(&T) -> C + 'static,
    ) {
        let items = items.into();
        self.set_model(Model::of(&items, key), move |index| row(&items[index]));
    }

    fn set_model<C: IntoIterator<Item: Into<TableCell>>>(
        &mut self,
        model: Model,
        mut row: impl FnMut(usize) -> C + 'static,
    ) {
        self.cells = Cells(Box::new(move |index| row(index).into_iter().map(Into::into).collect()));
        self.rows.set_model(model);
    }

    /// Shows by which column the rows are sorted. It emits nothing.
    pub fn set_sort(&mut self, sort: impl Into<Option<Sort>>) {
        self.shared.borrow_mut().sort = sort.into();
    }

    /// The column of the selected cell, if it [selects cells](Self::selects_cells).
    pub fn selected_column(&self) -> Option<usize> {
        self.cell_cursor.map(|(column, _)| column)
    }

    /// Lets the user select several rows, with Ctrl, Shift and Ctrl+A.
    #[must_use]
    pub fn multiple(mut self) -> Self {
        self.rows.selection.allow_several();
        self
    }

    /// The selected row. Of several, it is the one that the keys act on.
    pub fn selected(&self) -> Option<usize> {
        self.rows.selection.cursor.filter(|&index| self.rows.selection.contains(index))
    }

    /// All selected rows, in order.
    pub fn selection(&self) -> Vec<usize> {
        self.rows.selection.all()
    }

    /// Selects a row and scrolls to it, or selects none. It emits nothing.
    pub fn set_selected(&mut self, index: impl Into<Option<usize>>) {
        self.rows.select(index.into());
    }

    /// The same for several rows, if it allows that.
    pub fn set_selection(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.rows.select(rows);
    }

    /// Scrolls a row into view.
    pub fn scroll_to_row(&mut self, index: usize) {
        self.rows.follow = Some(index);
    }

    /// The left and right edge of each column, unless it is dropped.
    fn spans(&self) -> Vec<Option<(f64, f64)>> {
        let left = self.rows.scroller.content_rect().x0;
        self.shared
            .borrow()
            .rects
            .iter()
            .map(|rect| rect.map(|rect| (left + rect.x0, left + rect.x1)))
            .collect()
    }

    fn header_band(&self, cx: &Cx) -> Rect {
        Rect {
            y0: 1.0,
            y1: (1.0 + cx.theme().control_height()).min(cx.size().height),
            ..self.rows.scroller.view
        }
    }

    fn arrange_header(&mut self, cx: &mut Cx) {
        let size = Size::new(self.rows.scroller.content.width, cx.theme().control_height());
        let (titles, rects): (Vec<_>, Vec<_>) = self.header.rects(cx, size).into_iter().unzip();
        let shared = &mut *self.shared.borrow_mut();
        if rects.get(shared.active).is_none_or(Option::is_none) {
            shared.active = rects.iter().position(Option::is_some).unwrap_or(0);
        }
        shared.rects = rects;
        if std::mem::replace(&mut self.shown_sort, shared.sort) != shared.sort {
            titles.into_iter().for_each(|title| cx.send(title, Event::Wake));
        }
    }

    /// The column that an event moves the selected cell to.
    fn column_for(&self, event: &Event, cx: &Cx) -> Option<usize> {
        let (current, spans) = (self.selected_column().filter(|_| !cx.is_focus_inside())?, self.spans());
        let mut shown = (0..spans.len()).filter_map(|column| Some((column, spans[column]?)));
        let found = match *event {
            Event::PointerDown(pointer) if self.rows.row_at(pointer.position).is_some() => {
                shown.find(|(_, (x0, x1))| (*x0..*x1).contains(&pointer.position.x))
            }
            Event::Key(press) if matches!(press.key, Key::Left | Key::Right) && press.is_plain() => {
                match (press.key == Key::Right) != cx.is_right_to_left() {
                    true => shown.find(|&(column, _)| column > current),
                    false => shown.rfind(|&(column, _)| column < current),
                }
            }
            Event::Action { part: Some(part), action: Action::Click, .. } => {
                shown.find(|&(column, _)| column == part & 0xff)
            }
            _ => None,
        };
        found.map(|(column, _)| column).filter(|&column| column != current)
    }
}

impl Emits for Table {
    type Output = TableEvent;
}

impl Widget for Table {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.rows.report_fault(cx, &self.label);
        if self.columns.len() > MOST_COLUMNS {
            cx.report(Error::Model(format!(
                "{:?} has {} columns, and shows only {MOST_COLUMNS}",
                self.label,
                self.columns.len()
            )));
            self.columns.truncate(MOST_COLUMNS);
        }
        let (em, row, around) = (cx.theme().font_size, cx.theme().control_height(), BAR + 2.0);
        self.least_width = self.header.size(cx, Extent::AtLeast(0.0), Extent::Auto).width;
        let preferred = self.header.size(cx, Extent::Auto, Extent::Auto).width.min(48.0 * em);
        let width = (self.least_width.min(10.0 * em).min(preferred) + around, preferred + around);
        Measure::new(width, (2.0 * row + 2.0, 9.0 * row + 2.0)).weight(0.02).grow_x(1).grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let inner = cx.bounds().inset(-1.0);
        let frame = Rect { y0: (inner.y0 + cx.theme().control_height()).min(inner.y1), ..inner };
        self.rows.lay_out(cx, frame, self.least_width, &mut self.cells);
        self.arrange_header(cx);
        if let Some((column, true)) = self.cell_cursor {
            self.cell_cursor = Some((column, false));
            if let Some(&Some((x0, x1))) = self.spans().get(column) {
                self.rows.scroller.reveal(Rect { x0, x1, ..self.rows.scroller.view });
                self.rows.lay_out(cx, frame, self.least_width, &mut self.cells);
            }
        }
        let (all, view, spans) = (self.rows.scroller.content_rect(), self.rows.scroller.view, self.spans());
        self.header.show(
            cx,
            Rect { y0: 1.0, y1: 1.0 + cx.theme().control_height(), ..all },
            self.header_band(cx),
        );
        for live in self.rows.live.values_mut() {
            for (cell, span) in live.row.iter_mut().zip(&spans) {
                if let (Filling::Content(content), &Some((x0, x1))) = (cell, span) {
                    let rect = Rect { x0, x1, ..live.rect };
                    content.show(cx, rect.inflate(-INSET, 0.0), rect.intersect(view));
                }
            }
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, radius, theme, spans) =
            (painter.bounds(), painter.radius(), painter.theme().clone(), self.spans());
        let (view, cursor) =
            (self.rows.scroller.view, self.rows.selection.cursor.zip(self.selected_column()));
        painter.panel(bounds, radius, theme.surface);
        painter.hairline(Rect { y0: view.y0 - 1.0, y1: view.y0, ..bounds }, theme.border);
        painter.clipped(view, |painter| {
            for (_, live) in self.rows.live.iter().filter(|(index, _)| *index % 2 == 1) {
                painter.fill(painter.snap(live.rect), theme.text.with_alpha(0.03));
            }
            if self.cell_cursor.is_none() {
                self.rows.paint_marks(painter, 0.0);
            }
            for (&index, live) in &mut self.rows.live {
                for (column, (cell, span)) in live.row.iter_mut().zip(&spans).enumerate() {
                    let Some(rect) =
                        span.map(|(x0, x1)| Rect { x0, x1, ..live.rect }).filter(|it| it.overlaps(view))
                    else {
                        continue;
                    };
                    if cursor == Some((index, column)) {
                        painter.panel(rect, 0.0, theme.selection());
                        painter.border(rect, 0.0, 2.0, theme.accent);
                    } else if self.cell_cursor.is_some() {
                        painter.hairline(
                            painter
                                .mirror(Rect { x0: painter.mirror(rect).x1 - 1.0, ..painter.mirror(rect) }),
                            theme.border,
                        );
                    }
                    if let Filling::Text(text) = cell {
                        let rect = text_rect(painter, text, rect, self.columns[column].is_at_end);
                        painter.text(text, rect, theme.text);
                    }
                }
            }
        });
        self.rows.scroller.paint(painter);
        painter.border(bounds, radius, 1.0, theme.border);
        painter.focus_ring(bounds, radius);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(if self.cell_cursor.is_some() { Role::Grid } else { Role::Table });
        access.set_label(self.label.as_str());
        access.set_row_count(self.rows.len());
        access.set_column_count(self.columns.len());
        self.rows.describe(access, |row| part(row, self.selected_column()));
        let (band, spans) = (self.header_band(access.cx()), self.spans());
        access.part_with(HEADER_PART, band, Node::new(Role::Row), &self.header);
        for (&index, live) in &self.rows.live {
            let shown = || {
                live.row
                    .iter()
                    .zip(&spans)
                    .enumerate()
                    .filter_map(|(column, (cell, span))| Some((column, cell, (*span)?)))
            };
            let texts =
                shown().filter_map(
                    |(_, cell, _)| if let Filling::Text(text) = cell { Some(text.as_str()) } else { None },
                );
            let described = |role, is_selected| {
                let mut node = Node::new(role);
                node.set_row_index(index);
                node.set_selected(is_selected);
                [Action::Click, Action::ScrollIntoView]
                    .into_iter()
                    .for_each(|action| node.add_action(action));
                node
            };
            let mut row = described(Role::Row, self.rows.selection.contains(index));
            row.set_label(texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", "));
            access.part(part(index, None), live.rect, row);
            for (column, cell, (x0, x1)) in shown() {
                let is_selected = self.rows.selection.contains(index)
                    && self.selected_column().is_none_or(|it| it == column);
                let (mut node, own) = (described(Role::Cell, is_selected), part(index, Some(column)));
                node.set_column_index(column);
                if let Filling::Text(text) = cell {
                    node.set_label(text.as_str());
                }
                match cell {
                    Filling::Content(content) => {
                        access.part_with(own, Rect { x0, x1, ..live.rect }, node, content)
                    }
                    _ => access.part(own, Rect { x0, x1, ..live.rect }, node),
                }
                access.nest(own, part(index, None));
            }
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        if let Event::Output(output) = event
            && let Some(&sort) = output.get::<Title>()
        {
            self.set_sort(sort);
            self.rows.scroll_to_start();
            cx.emit::<Self>(TableEvent::Sorted(sort));
            cx.rearrange();
            return true;
        }
        let (column, mut event) = (self.column_for(event, cx), event.clone());
        if let Event::Action { part, .. } = &mut event {
            *part =
                part.and_then(|part| self.rows.live.keys().copied().find(|row| row % ROW_CYCLE == part >> 8));
        }
        let mut picks = self.rows.event(&event, cx);
        if let (Some(column), Some(row)) = (column, self.rows.selection.cursor) {
            self.cell_cursor = Some((column, true));
            let picks = picks.get_or_insert_default();
            if !picks.contains(&Pick::Selected(row)) {
                picks.insert(0, Pick::Selected(row));
            }
            cx.rearrange();
        }
        let Some(picks) = picks else { return false };
        picks.into_iter().for_each(|pick| cx.emit::<Self>(TableEvent::Row(pick)));
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        self.rows.scroller.swipe(axis)
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        true
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("label", &self.label)
            .field("len", &self.rows.len())
            .finish_non_exhaustive()
    }
}
