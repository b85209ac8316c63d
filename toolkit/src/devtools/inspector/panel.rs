//! The widgets that show a [`Report`].

use std::rc::Rc;

use orc_layout::Configure;

use super::Report;
use super::card::Card;
use super::map::Map;
use crate::widgets::{Label, ScrollArea};
use crate::{Group, Handle, Size, Ui, View, column, grid, place};

type Spotlight<S> = Rc<dyn Fn(&mut Ui<S>, Option<usize>)>;

pub(crate) struct Panel<S> {
    pub root: Handle<ScrollArea>,
    solve: [Handle<Label>; 2],
    widget: Handle<Label>,
    lengths: [[Handle<Label>; 4]; 2],
    loss: Handle<Label>,
    options: Handle<Label>,
    map: Handle<Map>,
    /// Holds the cards, of which there are as many as were ever needed.
    reasons: Group,
    cards: Vec<Handle<Card>>,
    note: Handle<Label>,
    spotlight: Spotlight<S>,
}

impl<S: 'static> Panel<S> {
    /// `resize` gets the size picked on the map, and `spotlight` the reason under the pointer.
    pub fn new(
        ui: &mut Ui<S>,
        resize: impl Fn(&mut Ui<S>, Size) + 'static,
        spotlight: impl Fn(&mut Ui<S>, Option<usize>) + 'static,
    ) -> Self {
        let small = |text: &str| Label::new(text).scaled(0.9).ellipsis();
        let (solve, loss) = ([(); 2].map(|()| ui.add(small(""))), ui.add(small("")));
        let (widget, note) = (ui.add(small("").bold()), ui.add(small("").muted()));
        let lengths = [(); 2].map(|()| [(); 4].map(|()| ui.add(small(""))));
        let options = ui.add(Label::new("").scaled(0.9).muted());
        let map = ui.add(Map::new());
        ui.on(map, move |_, ui, size| resize(ui, size));
        let reasons = ui.define(column(()).gap(6));

        // Tracks of a fixed share keep the table still while the numbers change.
        let cell = |content: View| content.width((30, 48)).grow_x(1);
        let mut table: Vec<View> =
            ["", "min", "pref.", "max", "actual"].map(|text| cell(small(text).muted().into())).into();
        for (axis, lengths) in ["width", "height"].into_iter().zip(lengths) {
            table.push(cell(small(axis).muted().into()));
            table.extend(lengths.map(|length| cell(length.into())));
        }
        let section = |title: &str, body: View| column((Label::new(title).bold(), body)).gap(6);
        let sections = (
            section("Last solve", column(solve).gap(2)),
            section("Widget", column((widget, grid(5, table).gap(2), loss, options)).gap(4)),
            section("Map", place(map)),
            section("Choices", column((reasons, note)).gap(6)),
        );
        let root = ui.add(ScrollArea::new(column(sections).padding(14).gap(16).follow_text_size()));
        ui.set_label(root, "Inspector");
        let spotlight = Rc::new(spotlight);
        Self { root, solve, widget, lengths, loss, options, map, reasons, cards: Vec::new(), note, spotlight }
    }

    pub fn show(&mut self, ui: &mut Ui<S>, report: &Report) {
        let probe = report.probe.as_ref();
        let note = match (&report.reasons, report.reasons_left_out) {
            (None, _) => "Working…".into(),
            (Some(reasons), _) if reasons.is_empty() => "The layout has no choices.".into(),
            (_, 0) => String::new(),
            (_, more) => format!("And {more} more."),
        };
        let mut texts = vec![
            (self.widget, probe.map_or("Point at a widget of the app", |probe| &probe.name)),
            (self.loss, probe.map_or("", |probe| &probe.loss)),
            (self.options, probe.map_or("", |probe| &probe.options)),
            (self.note, &note),
        ];
        texts.extend(self.solve.into_iter().zip(report.solve.iter().map(String::as_str)));
        for (index, &label) in self.lengths.as_flattened().iter().enumerate() {
            texts.push((label, probe.map_or("–", |probe| &probe.lengths.as_flattened()[index])));
        }
        for (label, text) in texts {
            if ui.get(label).is_some_and(|label| label.text() != text) {
                ui.edit(label, |label| label.set_text(text));
            }
        }
        if ui.get(self.map).is_some_and(|map| (&map.chart, map.size) != (&report.chart, report.size)) {
            ui.edit(self.map, |map| (map.chart, map.size) = (report.chart.clone(), report.size));
        }
        self.show_reasons(ui, report);
    }

    fn show_reasons(&mut self, ui: &mut Ui<S>, report: &Report) {
        let reasons = report.reasons.as_deref().unwrap_or_default();
        for index in self.cards.len()..reasons.len() {
            let (card, spotlight) = (ui.add(Card::new()), self.spotlight.clone());
            ui.on(card, move |_, ui, is_over| spotlight(ui, is_over.then_some(index)));
            ui.append(self.reasons, card);
            self.cards.push(card);
        }
        for (index, &card) in self.cards.iter().enumerate() {
            ui.set_visible(card, index < reasons.len());
            let Some(reason) = reasons.get(index) else { continue };
            let texts = (reason.chosen.as_str(), reason.runner_up.as_str());
            if ui.get(card).is_some_and(|card| (card.chosen.as_str(), card.runner_up.as_str()) != texts) {
                ui.edit(card, |card| {
                    card.chosen.set(texts.0);
                    card.runner_up.set(texts.1);
                });
            }
        }
    }
}
