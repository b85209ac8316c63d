//! The device simulator.

use std::time::Duration;

use orc_toolkit::accesskit::{Action, ActionData};
use orc_toolkit::prelude::*;
use orc_toolkit::{Device, Environment, Harness, Rect, Simulator, Size, Theme};

use crate::support::*;

/// Counts clicks. Its two blocks lie side by side where there is room, and its button is at the bottom.
fn app() -> App {
    App::new("Sample", 0, |ui| {
        let (count, more) = (ui.add(Label::new("")), ui.add(Button::new("More")));
        ui.bind(count, |count| format!("Count {count}"), Label::set_text);
        ui.on(more, |count, _, ()| *count += 1);
        let blocks = pivot(row((block("first", 300, 40), block("second", 300, 40))));
        let blocks = blocks.optional(1e6);
        column((blocks, TextInput::new("Field"), place(count).grow(1), more))
    })
}

fn simulate(device: Device) -> Harness {
    Harness::new(app().simulate(device).size(1300, 700))
}

fn environment(harness: &mut Harness) -> Environment {
    harness.update(|_: &mut i32, ui| ui.environment())
}

/// Where the app's window is in the simulator's.
fn screen(harness: &mut Harness) -> Rect {
    harness.get(Role::Group, "Sample").rect
}

fn choose(harness: &mut Harness, menu: &str, item: &str) {
    harness.click(Role::Button, menu);
    harness.click(Role::MenuItemCheckBox, item);
}

#[test]
fn every_device_has_its_size_is_zoomed_to_fit_and_takes_clicks() {
    let mut harness = simulate(Device::Phone);
    for (index, device) in Device::ALL.iter().enumerate() {
        harness.click(Role::Button, &device.to_string());
        assert!(harness.get(Role::Button, &device.to_string()).on);
        let mut size = device.size();
        for turn in 1..=2 {
            assert_eq!(environment(&mut harness).size, size, "{device}");
            let (screen, stage) = (screen(&mut harness), harness.get(Role::Group, "Simulated device").rect);
            assert!(stage.contains_rect(screen) && screen.width() <= size.width + 1e-6, "{device}: {screen}");
            assert!((screen.width() / screen.height() - size.width / size.height).abs() < 1e-6);
            harness.click(Role::Button, "More");
            assert_eq!(*harness.state::<i32>(), 2 * index as i32 + turn, "{device}");
            harness.click(Role::Button, "Rotate");
            size = Size::new(size.height, size.width);
        }
    }
}

#[test]
fn text_caret_and_focus_survive_every_switch() {
    let mut harness = simulate(Device::Phone);
    harness.click(Role::TextInput, "Field");
    harness.type_text("<>");
    harness.press(Key::Left);
    let tools = ["Rotate", "Desktop", "Watch", "Side by side", "Side by side", "Keyboard", "Dark", "Inspect"];
    for (tool, digit) in tools.into_iter().zip(1..) {
        harness.click(Role::Button, tool);
        harness.type_text(&digit.to_string());
    }
    choose(&mut harness, "Text 100%", "Text 150%");
    harness.press(Key::Char('r').ctrl());
    harness.type_text("9");
    assert_eq!(harness.focused().unwrap().value, "<123456789>");
}

#[test]
fn keys_rotate_the_device_and_the_app_rearranges() {
    let mut harness = simulate(Device::Phone);
    for (keys, is_row) in [(Key::Char('r').ctrl(), true), (Key::F(9).into(), false)] {
        harness.press(keys);
        assert_eq!(at(&mut harness, "first")[1] == at(&mut harness, "second")[1], is_row);
    }
}

#[test]
fn a_rotation_is_animated_and_then_the_simulator_rests() {
    let mut harness = simulate(Device::Phone);
    harness.change_environment(|environment| environment.reduced_motion = false);
    harness.press(Key::F(9));
    let start = harness.screenshot();
    harness.advance(Duration::from_secs(1));
    assert!(start.rgba() != harness.screenshot().rgba());
    assert_eq!(harness.runtime().next_deadline(), None);
}

#[test]
fn the_controls_set_the_app_s_surroundings() {
    let mut harness = simulate(Device::Watch);
    choose(&mut harness, "Text 100%", "Text 200%");
    choose(&mut harness, "Scale 1×", "Scale 1.5×");
    harness.click(Role::Button, "Right to left");
    harness.click(Role::Button, "Dark");
    let Environment { text_scale, scale, right_to_left, dark, .. } = environment(&mut harness);
    assert_eq!((text_scale, scale, right_to_left, dark), (2.0, 1.5, true, true));
    assert_eq!(screen(&mut harness).size(), Device::Watch.size() * 1.5);
    let own = harness.runtime().environment();
    assert_eq!((own.text_scale, own.right_to_left), (1.0, false));
}

#[test]
fn the_keyboard_takes_height_and_types() {
    let mut harness = simulate(Device::Phone);
    harness.click(Role::TextInput, "Field");
    harness.click(Role::Button, "Keyboard");
    assert_eq!(environment(&mut harness).size, Size::new(390.0, 557.0));
    assert!(harness.get(Role::Button, "q").rect.y0 >= screen(&mut harness).y1 - 1e-6);
    for key in ["Shift", "H", "i", "x", "Backspace", "Space", "123", "7"] {
        harness.click(Role::Button, key);
    }
    assert_eq!(harness.focused().unwrap().value, "Hi 7");
    harness.click(Role::Button, "Keyboard");
    assert_eq!(environment(&mut harness).size, Device::Phone.size());
}

#[test]
fn the_free_size_follows_its_handles_the_keys_and_a_screen_reader() {
    let mut harness = simulate(Device::Free);
    let corner = screen(&mut harness);
    harness.drag((corner.x1 + 10.0, corner.y1 + 10.0), (corner.x1 - 90.0, corner.y1 - 40.0));
    assert_eq!(screen(&mut harness), corner.inflate(-100.0, -50.0));
    let side = harness.get(Role::Slider, "Device width");
    harness.drag(side.rect.center(), side.rect.center() + (30.0, 30.0));
    harness.press(Key::Down.alt().shift());
    assert_eq!(environment(&mut harness).size, Size::new(580.0, 400.0));
    for (asked, given) in [(333.0, 333.0), (-5.0, 48.0), (f64::NAN, 48.0), (1e9, 4096.0)] {
        harness.act(&side, Action::SetValue, Some(ActionData::NumericValue(asked)));
        assert_eq!(environment(&mut harness).size.width, given);
    }
}

/// The boxes around the blocks on each device, from the left.
fn painted_blocks(harness: &mut Harness) -> Vec<Rect> {
    let (stage, picture) = (harness.get(Role::Group, "Simulated device").rect, harness.screenshot());
    let accent = Some(Theme::light().accent.to_rgba8().to_u8_array());
    // The lower half has the caption of the device in use, in the same colour.
    let rows = stage.y0 as u32..stage.center().y as u32 + 60;
    let mut found: Vec<Rect> = Vec::new();
    for x in 0..picture.width() {
        for y in rows.clone().filter(|&y| picture.pixel(x, y) == accent) {
            let pixel = Rect::from_origin_size((f64::from(x), f64::from(y)), (1.0, 1.0));
            match found.last_mut().filter(|last| pixel.x0 - last.x1 < 5.0) {
                Some(last) => *last = last.union(pixel),
                None => found.push(pixel),
            }
        }
    }
    found
}

#[test]
fn side_by_side_shows_one_app_arranged_for_each_device() {
    let mut harness = simulate(Device::Phone);
    harness.click(Role::Button, "Side by side");
    let blocks = painted_blocks(&mut harness);
    let are_rows: Vec<bool> = blocks.iter().map(|both| both.width() > 8.0 * both.height()).collect();
    assert_eq!(are_rows, [false, true, true]);

    // What is done on one device shows on the others.
    let laptop = Rect::new(blocks[2].x0, blocks[2].y1 + 2.0, blocks[2].x1, blocks[2].y1 + 200.0);
    let on_laptop = |harness: &mut Harness| {
        let picture = harness.screenshot();
        let row = |y| (laptop.x0 as u32..laptop.x1 as u32).map(|x| picture.pixel(x, y)).collect::<Vec<_>>();
        (laptop.y0 as u32..laptop.y1 as u32).map(row).collect::<Vec<_>>()
    };
    let before = on_laptop(&mut harness);
    harness.click(Role::Button, "More");
    assert!(on_laptop(&mut harness) != before);

    harness.click_at(blocks[2].center());
    assert_eq!(environment(&mut harness).size, Device::Laptop.size());
    harness.click(Role::Button, "More");
    assert_eq!(*harness.state::<i32>(), 2);
    harness.click(Role::Button, "Laptop");
    assert_eq!(environment(&mut harness).size, Device::Phone.size());
}

#[test]
fn the_other_devices_disturb_neither_a_menu_nor_the_app() {
    let app = App::new("Sample", 0, |ui| {
        ui.on_resize(|resizes, _| *resizes += 1);
        let item = ui.add(MenuItem::new("Item"));
        MenuButton::new(Button::new("Menu"), [item])
    });
    let mut harness = Harness::new(app.simulate(Device::Phone).size(1300, 700));
    harness.click(Role::Button, "Side by side");
    harness.click(Role::Button, "Menu");
    harness.hover(Role::MenuItem, "Item");
    assert_eq!((focus(&mut harness).as_str(), *harness.state::<i32>()), ("Item", 1));
}

#[test]
fn the_controls_fit_any_window_and_stay_within_reach() {
    let mut harness = simulate(Device::Phone);
    for width in [1300, 900, 600, 320] {
        harness.resize(width, 500);
        assert_eq!(harness.faults(), [""; 0], "at {width}");
    }
    choose(&mut harness, "Phone", "Tablet");
    harness.click(Role::Button, "More controls");
    harness.click(Role::Button, "Right to left");
    let Environment { size, right_to_left, .. } = environment(&mut harness);
    assert_eq!((size, right_to_left), (Device::Tablet.size(), true));
}

#[test]
fn the_faults_of_the_simulated_app_count() {
    let app = App::new("Cut", (), |_| column((place(Label::new("Too low")).height(4),)));
    let faults = Harness::new(app.simulate(Device::Phone)).faults();
    assert_eq!(faults, [r#"the text of Label "Too low" is cut off"#]);
}

#[test]
fn each_app_keeps_its_state_and_has_a_say_in_closing() {
    let careful = App::new("Careful", (), |ui| {
        let discard = ui.add(Button::new("Discard"));
        ui.on(discard, |(), ui, ()| ui.quit());
        ui.on_close(|(), _| {});
        discard
    });
    let mut simulator = Simulator::new(app(), Device::Phone);
    let other = simulator.add(careful);
    let (mut harness, simulator) = start(900, 700, |ui| {
        let simulator = ui.add(simulator);
        (Simulator::with_controls(ui, simulator), simulator)
    });
    harness.click(Role::Button, "More");
    for index in [other, 0, 99] {
        harness.update(|(), ui| ui.edit(simulator, |simulator| simulator.show(index)));
    }
    harness.get(Role::Label, "Count 1");

    harness.runtime().request_close();
    harness.advance(Duration::ZERO);
    assert!(!harness.runtime().has_quit());
    harness.click(Role::Button, "Discard");
    assert!(harness.runtime().has_quit());
}
