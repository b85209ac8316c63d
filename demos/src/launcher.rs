//! The list of demos, beside the simulator that runs them.

use orc_demos::{DEMOS, Demo};
use orc_toolkit::prelude::*;
use orc_toolkit::{Access, Cx, Measure, Painter, Simulator, Widget};

struct Launcher {
    /// The demos that have started, by their index in the simulator. Each is an index into `DEMOS`.
    started: Vec<usize>,
    shown: usize,
}

/// The launcher. `simulator` comes with the first of the demos in it.
pub fn app(simulator: Simulator) -> App {
    App::new("ORC demos", Launcher { started: vec![0], shown: 0 }, |ui| {
        let simulator = ui.add(simulator);
        let show = move |launcher: &mut Launcher, ui: &mut Ui<Launcher>, demo: usize| {
            ui.edit(simulator, |simulator| {
                let known = launcher.started.iter().position(|&started| started == demo);
                let index = known.unwrap_or_else(|| {
                    launcher.started.push(demo);
                    simulator.add((DEMOS[demo].app)())
                });
                simulator.show(index);
            });
        };
        ui.on(simulator, move |launcher, ui, ()| {
            launcher.shown = launcher.started[ui.get(simulator).map_or(0, Simulator::shown)];
        });

        let list = ui.add(List::new("Demos").with_rows(DEMOS.len(), |index| entry(&DEMOS[index])));
        ui.bind(list, |launcher| Some(launcher.shown), List::set_selected);
        ui.on(list, move |launcher, ui, pick| match pick {
            Pick::Selected(demo) => show(launcher, ui, demo),
            _ => ui.focus(simulator),
        });

        // In a narrow window, a menu stands in for the list.
        let items = DEMOS.iter().enumerate().map(|(index, demo)| {
            let item = ui.add(MenuItem::new(title(demo)).icon(demo.icon));
            ui.on(item, move |launcher, ui, ()| show(launcher, ui, index));
            item
        });
        let items: Vec<_> = items.collect();
        let menu = ui.add(MenuButton::new(Button::new("").icon(Icon::MENU), items));
        ui.bind(menu, |launcher| title(&DEMOS[launcher.shown]), MenuButton::set_text);
        let summary = ui.add(Label::new("").muted().ellipsis());
        ui.bind(summary, |launcher| DEMOS[launcher.shown].summary, Label::set_text);

        let about =
            Label::new("Each demo has one layout and no breakpoints. A solver arranges it for every size.");
        let keys = Label::new("Ctrl+R rotates. F12 shows why a layout came out as it did.");
        let sidebar = column((
            Label::new("ORC demos").heading(),
            about.muted().scaled(0.9),
            place(list).height((120, 240)),
            keys.muted().scaled(0.9),
        ));
        let bar = row((menu, place(summary).weight(0.001))).padding(8).gap(12).align(Align::Center);
        let stage = Simulator::with_controls(ui, simulator);
        let stage = ui.define(stage);
        either((row((sidebar.padding(14).gap(10).width(272), stage)), column((bar, stage)).cost(1200)))
    })
    .size(1360, 860)
}

fn title(demo: &Demo) -> String {
    let mut letters = demo.name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn entry(demo: &Demo) -> View {
    let summary = Label::new(demo.summary).muted().scaled(0.85);
    row((Badge(demo.icon), column((Label::new(title(demo)).bold(), summary)).justify(Justify::Center)))
        .gap(10)
        .align(Align::Center)
}

/// A demo's icon on a tile.
struct Badge(Icon);

impl Widget for Badge {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        Measure::new(cx.theme().control_height(), cx.theme().control_height())
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        painter.panel(bounds, theme.radius, theme.accent);
        painter.icon(self.0, bounds.inset(-7.0), theme.on_accent);
    }

    // The row's text says it all.
    fn describe(&mut self, _: &mut Access) {}
}
