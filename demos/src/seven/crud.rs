//! Task 5: a filtered list that can be edited.

use std::collections::BTreeMap;

use orc_toolkit::prelude::*;

#[derive(Default)]
struct Book {
    /// A name and a surname, by a number that is never used twice.
    people: BTreeMap<u32, [String; 2]>,
    created: u32,
    prefix: String,
    selected: Option<u32>,
    entered: [String; 2],
}

impl Book {
    fn listed(&self) -> Vec<(u32, String)> {
        let matches =
            self.people.iter().filter(|(_, [_, surname])| surname.to_lowercase().starts_with(&self.prefix));
        matches.map(|(&id, [name, surname])| (id, format!("{surname}, {name}"))).collect()
    }

    fn row(&self) -> Option<usize> {
        self.listed().iter().position(|&(id, _)| Some(id) == self.selected)
    }

    fn create(&mut self, person: [String; 2]) {
        self.created += 1;
        self.people.insert(self.created, person);
    }
}

/// Create, read, update and delete.
pub fn app() -> App {
    let mut book = Book::default();
    for person in [["Ada", "Lovelace"], ["Grace", "Hopper"], ["Alan", "Turing"]] {
        book.create(person.map(String::from));
    }
    App::new("CRUD", book, |ui| {
        let filter = TextInput::new("Filter").placeholder("Filter by surname");
        let filter =
            filter.with_handler(|it: &mut Book, _, edit| it.prefix = edit.into_text().to_lowercase());
        let list = ui.add(List::new("People"));
        ui.bind(list, Book::listed, |list, people| list.set_items(people, |it| it.0, |it| Label::new(&it.1)));
        ui.bind(list, Book::row, List::set_selected);
        ui.on(list, |it, _, pick| {
            if let Pick::Selected(row) = pick {
                let id = *it.selected.insert(it.listed()[row].0);
                it.entered = it.people[&id].clone();
            }
        });
        let fields = [(0, "Name"), (1, "Surname")].map(|(index, name)| {
            let field = ui.add(TextInput::new(name));
            ui.bind(field, move |it| it.entered[index].clone(), TextInput::set_text);
            ui.on(field, move |it, _, edit| it.entered[index] = edit.into_text());
            column((Label::new(name).muted(), field)).gap(4)
        });
        let [create, update, delete] = ["Create", "Update", "Delete"].map(|text| ui.add(Button::new(text)));
        ui.on(create, |it, _, ()| it.create(it.entered.clone()));
        ui.on(update, |it, _, ()| it.people.extend(it.selected.map(|id| (id, it.entered.clone()))));
        ui.on(delete, |it, _, ()| it.people.retain(|&id, _| Some(id) != it.selected));
        [update, delete].into_iter().for_each(|button| ui.bind_enabled(button, |it| it.row().is_some()));

        let panes = pivot(row((column((filter, list)).gap(8), column(fields).gap(8))).gap(16)).turned(1500);
        column((panes, horizontal_flow((create, update, delete)).gap(8).wrap(50))).gap(16).padding(16)
    })
}
