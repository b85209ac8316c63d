//! The simulator's toolbar and keys.

use accesskit::Toggled;
use orc_layout::{Align, Configure, Justify};

use super::handles::STEP;
use super::{Device, Settings, Simulator};
use crate::devtools::inspector::Panel;
use crate::widgets::{Button, MenuButton, MenuItem, choose_on_click};
use crate::{
    Access, CursorIcon, Cx, Emits, Event, Handle, Icon, Key, Measure, Painter, Size, Ui, View, Widget,
    WidgetId, column, compact, either, place, row,
};

const SIDE_BY_SIDE: Icon = Icon::new("M3 10h5v10H3zM12 4h9v16h-9z");
const KEYBOARD: Icon =
    Icon::new("M4 6h16q2 0 2 2v9q0 2-2 2H4q-2 0-2-2V8q0-2 2-2zM7 10.5v.1M12 10.5v.1M17 10.5v.1M8 15h8");
const TEXT_SIZE: Icon = Icon::new("M9 5h12M15 5v14M3 11h8M7 11v8");
const SCALE: Icon = Icon::new("M4 4h16v16H4zM12 4v16M4 12h16");
const RIGHT_TO_LEFT: Icon = Icon::new("M20 5H8M20 10h-8M20 17H4M7.5 13.5L4 17l3.5 3.5");
const DARK: Icon = Icon::new("M20 14.5A8.5 8.5 0 1 1 9.5 4A7.5 7.5 0 0 0 20 14.5z");
const INSPECT: Icon = Icon::new("M9 20H4V4h16v5M12 12l9 3.5-4 1.5-1.5 4z");
const TEXT_SCALES: [f64; 5] = [1.0, 1.25, 1.5, 1.75, 2.0];
const SCALES: [f64; 5] = [1.0, 1.25, 1.5, 2.0, 3.0];

impl Simulator {
    /// The layout of a simulator with its toolbar. This also adds its keys to the window, and lets its
    /// apps decide whether the window may close.
    pub fn with_controls<S: 'static>(ui: &mut Ui<S>, simulator: Handle<Self>) -> View {
        ui.tree.window.simulator = Some(simulator.id());
        ui.focus(simulator);
        ui.on_close(move |_, ui| _ = ui.edit(simulator, Self::request_close));
        ui.on(simulator, move |_, ui, ()| {
            if ui.get(simulator).is_some_and(|simulator| simulator.has_quit) {
                ui.quit();
            }
        });
        // An app gets keys first, and may have a use of its own for Ctrl+R.
        for keys in [Key::Char('r').ctrl(), Key::F(9).into()] {
            ui.shortcut(keys, move |_, ui| _ = ui.edit(simulator, Self::rotate));
        }
        for (key, x, y) in
            [(Key::Left, -1.0, 0.0), (Key::Right, 1.0, 0.0), (Key::Up, 0.0, -1.0), (Key::Down, 0.0, 1.0)]
        {
            ui.shortcut(key.alt().shift(), move |_, ui| {
                ui.edit(simulator, |Self { settings, .. }| {
                    settings.resize(settings.frame(settings.device).size + Size::new(x, y) * STEP);
                });
            });
        }

        let mut toolbar = Toolbar { ui, simulator };
        let bar = row((toolbar.devices(), toolbar.tools())).justify(Justify::Between).gap(12).padding(8);
        let (panel, stage) =
            (inspector(ui, simulator), || place(simulator).width((96, 1100)).height((96, 740)));
        let beside = row((stage(), place(panel).width((260, 336, 336)).weight(1).grow_x(0)));
        let below = column((stage(), place(panel).height((120, 300, 300)).grow_y(0)));
        column((bar, either((beside, below.cost(350)))))
    }
}

/// The inspector's panel, which shows while that is open.
fn inspector<S: 'static>(ui: &mut Ui<S>, simulator: Handle<Simulator>) -> WidgetId {
    let resize = move |ui: &mut Ui<S>, size: Size| {
        ui.edit(simulator, |simulator| {
            simulator.set_keyboard(false);
            simulator.resize(size.width, size.height);
        });
    };
    let spotlight = move |ui: &mut Ui<S>, reason| {
        ui.edit(simulator, |it| it.inspector.iter_mut().for_each(|inspector| inspector.spotlight = reason));
    };
    let mut panel = Panel::new(ui, resize, spotlight);
    let root = panel.root.id();
    ui.set_visible(root, false);
    ui.on(simulator, move |_, ui, ()| {
        let report = ui.get(simulator).and_then(|it| Some(it.inspector.as_ref()?.report.clone()));
        ui.set_visible(root, report.is_some());
        report.inspect(|report| panel.show(ui, report));
    });
    ui.shortcut(Key::F(12), move |_, ui| {
        _ = ui.edit(simulator, |it| it.set_inspector(it.inspector.is_none()))
    });
    root
}

struct Toolbar<'a, S> {
    ui: &'a mut Ui<S>,
    simulator: Handle<Simulator>,
}

impl<S: 'static> Toolbar<'_, S> {
    /// Makes a control act on the simulator. After a click the focus goes back to the app, so that
    /// typing goes on there.
    fn wire<W: Emits<Output = ()>>(&mut self, control: Handle<W>, act: impl Fn(&mut Simulator) + 'static) {
        let simulator = self.simulator;
        self.ui.on(control, move |_, ui, ()| {
            ui.edit(simulator, &act);
            if !ui.tree.focus.by_keyboard {
                ui.focus(simulator);
            }
        });
    }

    /// Keeps a control in step with the simulator.
    fn bind<W: Widget, T: Clone + PartialEq + 'static>(
        &mut self,
        control: Handle<W>,
        read: impl Fn(&Simulator) -> T + 'static,
        write: impl Fn(&mut W, T) + 'static,
    ) {
        let (simulator, mut last) = (self.simulator, None);
        let mut update = move |ui: &mut Ui<S>| {
            if let Some(value) = ui.get(simulator).map(&read).filter(|value| last.as_ref() != Some(value)) {
                last = Some(value.clone());
                ui.edit(control, |control| write(control, value));
            }
        };
        update(self.ui);
        self.ui.on(simulator, move |_, ui, ()| update(ui));
    }

    fn tool(&mut self, name: &str, icon: Icon, act: impl Fn(&mut Simulator) + 'static) -> Handle<Tool> {
        let tool = self.ui.add(Tool { button: Button::new(name).icon(icon).quiet(), on: None });
        self.wire(tool, act);
        tool
    }

    fn toggle(
        &mut self,
        name: &str,
        icon: Icon,
        is_on: fn(&Simulator) -> bool,
        set: fn(&mut Simulator, bool),
    ) -> Handle<Tool> {
        let tool = self.tool(name, icon, move |simulator| set(simulator, !is_on(simulator)));
        self.bind(tool, is_on, Tool::set_on);
        tool
    }

    /// A button that shows a value, with a menu of the others.
    fn menu<T: Copy + PartialEq + 'static>(
        &mut self,
        icon: Icon,
        values: &[T],
        name: fn(T) -> String,
        get: fn(&Simulator) -> T,
        set: fn(&mut Settings, T),
    ) -> Handle<MenuButton> {
        let items = values.iter().map(|&value| {
            let item = self.ui.add(MenuItem::new(name(value)));
            self.wire(item, move |simulator| set(&mut simulator.settings, value));
            self.bind(item, move |simulator| get(simulator) == value, MenuItem::set_checked);
            item
        });
        let items: Vec<_> = items.collect();
        let button = self.ui.add(MenuButton::new(Button::new("").icon(icon).quiet(), items));
        self.bind(button, move |simulator| name(get(simulator)), MenuButton::set_text);
        button
    }

    fn devices(&mut self) -> View {
        let icons = Device::ALL.iter().map(|&device| {
            let tool = self.tool(&device.to_string(), device.icon(), move |it| it.settings.pick(device));
            self.bind(tool, move |simulator| simulator.settings.shows(device), Tool::set_on);
            compact(tool)
        });
        let icons = row(icons.collect::<Vec<_>>()).gap(2);
        let menu =
            self.menu(Icon::DOWN, Device::ALL, |it| it.to_string(), |it| it.settings.device, Settings::pick);
        either((icons, place(menu).cost(2500)))
    }

    fn tools(&mut self) -> View {
        let rotate = self.tool("Rotate", Icon::ROTATE, Simulator::rotate);
        let together = self.toggle(
            "Side by side",
            SIDE_BY_SIDE,
            |it| it.settings.together.is_some(),
            Simulator::set_side_by_side,
        );
        let keyboard = self.toggle("Keyboard", KEYBOARD, |it| it.settings.keyboard, Simulator::set_keyboard);
        let mirror = self.toggle(
            "Right to left",
            RIGHT_TO_LEFT,
            |it| it.settings.right_to_left,
            Simulator::set_right_to_left,
        );
        let text = self.menu(
            TEXT_SIZE,
            &TEXT_SCALES,
            |factor| format!("Text {:.0}%", factor * 100.0),
            |simulator| simulator.settings.text_scale,
            |settings, factor| settings.text_scale = factor,
        );
        let scale = self.menu(
            SCALE,
            &SCALES,
            |scale| format!("Scale {}×", (scale * 100.0).round() / 100.0),
            |simulator| simulator.runtime().environment().scale,
            |settings, scale| settings.scale = Some(scale),
        );
        // The theme is the whole window's, so that a dark device does not stand in a bright room.
        let (dark, simulator) = (self.tool("Dark", DARK, |_| {}), self.simulator);
        self.bind(dark, |simulator| simulator.runtime().environment().dark, Tool::set_on);
        self.ui.on(dark, move |_, ui, ()| {
            let dark = ui.get(simulator).is_some_and(|simulator| !simulator.runtime().environment().dark);
            ui.change_environment(|environment| environment.dark = dark);
            ui.edit(simulator, |it| {
                it.runtime_mut().change_environment(|environment| environment.dark = dark)
            });
        });

        let inspect = self.toggle("Inspect", INSPECT, |it| it.inspector.is_some(), Simulator::set_inspector);

        let shrinking = |tool: WidgetId, cost: i32| either((tool, compact(tool).cost(cost)));
        let tools = (
            shrinking(rotate.id(), 300).optional(6000),
            shrinking(together.id(), 200).optional(1600),
            shrinking(keyboard.id(), 40).optional(1300),
            shrinking(text.id(), 150).optional(1400),
            shrinking(scale.id(), 60).optional(1000),
            shrinking(mirror.id(), 30).optional(1100),
            shrinking(dark.id(), 10).optional(1500),
            shrinking(inspect.id(), 250).optional(1700),
            place(MenuButton::overflow("More controls")).overflow(true),
        );
        row(tools).gap(4).align(Align::Center)
    }
}

/// A toolbar button that can be on or off.
struct Tool {
    button: Button,
    /// `None` if it is a command.
    on: Option<bool>,
}

impl Tool {
    fn set_on(&mut self, on: bool) {
        self.on = Some(on);
    }
}

impl Emits for Tool {
    type Output = ();
}

impl Widget for Tool {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.button.measure(cx)
    }

    fn paint(&mut self, painter: &mut Painter) {
        if self.on == Some(true) {
            let (bounds, theme) = (painter.bounds(), painter.theme().clone());
            painter.panel(bounds, theme.radius, theme.selection());
            painter.border(bounds, theme.radius, 1.0, theme.accent);
        }
        self.button.paint(painter);
    }

    fn describe(&mut self, access: &mut Access) {
        self.button.describe(access);
        self.on.into_iter().for_each(|on| access.set_toggled(Toggled::from(on)));
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        choose_on_click::<Self>(event, cx)
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        self.button.cursor()
    }
}
