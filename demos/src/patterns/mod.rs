//! A page for each layout pattern, to try with any number of widgets and any strategy.

mod catalogue;
mod solving;
mod stage;

use orc_toolkit::layout::strategy;
use orc_toolkit::prelude::*;

pub use self::catalogue::{PATTERNS, Pattern};
use self::stage::{Scene, Stage};

struct Choices {
    /// An index into [`PATTERNS`].
    page: usize,
    /// The number of widgets on each page.
    counts: [usize; PATTERNS.len()],
    /// An index into the strategies' names.
    strategy: usize,
    percent_width: f64,
}

impl Choices {
    fn count(&self) -> usize {
        self.counts[self.page]
    }

    fn notation(&self) -> String {
        (PATTERNS[self.page].notation)(self.count())
    }

    fn scene(&self) -> Scene {
        let (strategy, share) = (strategy::NAMES[self.strategy], self.percent_width / 100.0);
        Scene { notation: self.notation(), strategy, share }
    }
}

/// The paper's six patterns, Pivot, and rules with `or`, each beside its notation.
pub fn app() -> App {
    let counts = PATTERNS.map(|pattern| 18.min(*pattern.counts.end()));
    App::new("Patterns", Choices { page: 0, counts, strategy: 0, percent_width: 100.0 }, |ui| {
        let names = PATTERNS.map(|pattern| pattern.name);
        let list = ui
            .add(List::new("Pattern").with_rows(names.len(), move |page| Label::new(names[page]).ellipsis()));
        let menu = ui.add(Dropdown::new("Pattern", names));
        ui.on(list, |it, _, pick| {
            if let Pick::Selected(page) = pick {
                it.page = page;
            }
        });
        ui.on(menu, |it, _, page| it.page = page);
        ui.bind(list, |it| Some(it.page), List::set_selected);
        ui.bind(menu, |it| it.page, Dropdown::set_selected);

        let title = ui.add(Label::new("").heading().ellipsis());
        let summary = ui.add(Label::new("").muted());
        let stage = ui.add(Stage::new());
        let notation = ui.add(TextInput::multiline("Notation").monospace().read_only());
        ui.bind(title, |it| PATTERNS[it.page].name, Label::set_text);
        ui.bind(summary, |it| PATTERNS[it.page].summary, Label::set_text);
        ui.bind(stage, Choices::scene, Stage::set_scene);
        ui.bind(notation, Choices::notation, TextInput::set_text);

        let controls = controls(ui);
        let head = ui.define(column((summary, controls)).gap(10));
        let notation = |narrowest| place(notation).width((narrowest, 500)).height((60, 120)).grow(0.4);
        let beside = || column((head, row((place(stage).width((320, 440)), notation(280))).gap(12))).gap(10);
        let above = || column((head, stage, notation(140))).gap(10);
        let with_list = |page: View, lowest: i32| {
            let list = place(list).width(196).height((lowest, lowest));
            row((list, column((title, page.width((320, 320)).stretch(0))).gap(4))).gap(16)
        };
        let with_menu = |page: View| column((place(menu).grow_x(1), page)).gap(8);

        // Each costs more than any squeeze of the one before, so the first that fits is shown.
        let ways =
            [with_list(beside(), 460), with_list(above(), 720), with_menu(beside()), with_menu(above())];
        let ways = (0..).zip(ways).map(|(rank, way)| way.cost(rank * 100_000));
        either(ways.collect::<Vec<_>>()).padding(12).follow_text_size()
    })
    .size(1280, 680)
}

fn controls(ui: &mut Ui<Choices>) -> View {
    let count = ui.add(Slider::new("Widgets", 1.0..=60.0).step(1));
    let count_label = ui.add(Label::new("").ellipsis());
    ui.on(count, |it, _, count| it.counts[it.page] = count as usize);
    ui.bind(count_label, |it| format!("Widgets: {}", it.count()), Label::set_text);
    ui.bind(
        count,
        |it| (PATTERNS[it.page].counts.clone(), it.count()),
        |slider, (counts, count)| {
            slider.set_range(*counts.start() as f64..=*counts.end() as f64);
            slider.set_value(count as f64);
        },
    );

    let width = ui.add(Slider::new("Width", 20.0..=100.0).step(1).with_value(100));
    let width_label = ui.add(Label::new("").ellipsis());
    ui.on(width, |it, _, percent| it.percent_width = percent);
    ui.bind(width_label, |it| format!("Width: {}%", it.percent_width), Label::set_text);

    let strategy = ui.add(Dropdown::new("Strategy", strategy::NAMES.iter().copied()).with_selected(0));
    ui.on(strategy, |it, _, index| it.strategy = index);

    // The labels have one width, so that a slider does not move while it is dragged.
    let control = |label: View, control: View| {
        row((label.width((60, 96)).weight(100), control.grow_x(1))).gap(6).align(Align::Center)
    };
    horizontal_flow((
        control(place(count_label), place(count)),
        control(place(width_label), place(width)),
        row((Label::new("Strategy"), place(strategy).grow_x(0.3))).gap(10).align(Align::Center),
    ))
    .gap(12)
    .wrap(300)
}
