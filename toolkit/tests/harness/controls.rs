//! Checkbox, switch, slider, progress bar, separator and canvas, and what all controls have in common.

use std::time::Duration;

use orc_toolkit::accesskit::{Action, ActionData};
use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Harness, Pointer, Rect, WidgetId};

use crate::support::*;

#[test]
fn checkboxes_and_switches_toggle_by_pointer_key_and_request() {
    let (mut harness, (checkbox, switch)) = start_with(Vec::<bool>::new(), 200, 100, |ui| {
        let (checkbox, switch) = (ui.add(Checkbox::new("Bold")), ui.add(Switch::new("Wi-Fi")));
        ui.on(checkbox, |log, _, on| log.push(on));
        ui.on(switch, |log, _, on| log.push(on));
        (column((checkbox, switch)), (checkbox, switch))
    });
    for (role, label) in [(Role::CheckBox, "Bold"), (Role::Switch, "Wi-Fi")] {
        harness.click(role, label);
        assert!(harness.get(role, label).on);
        harness.press(Key::Char(' '));
        let element = harness.get(role, label);
        assert!(!element.on);
        harness.act(&element, Action::Click, None);
    }
    harness.update(|_: &mut Vec<bool>, ui| {
        ui.edit(checkbox, |checkbox| checkbox.set_checked(false));
        ui.set_enabled(switch, false);
    });
    harness.click(Role::Switch, "Wi-Fi");
    assert!(!harness.get(Role::CheckBox, "Bold").on && harness.get(Role::Switch, "Wi-Fi").on);
    assert_eq!(harness.state::<Vec<bool>>(), &[true, false, true, true, false, true]);
}

#[test]
fn a_long_caption_wraps_and_is_never_cut() {
    const LONG: &str = "Send a summary of unread messages every morning";
    let mut harness =
        show(600, 400, column((Checkbox::new(LONG), Switch::new(LONG), RadioGroup::new("", [LONG, "No"]))));
    let one_line = harness.get(Role::CheckBox, LONG).rect.height();
    for width in (150..420).step_by(17) {
        harness.resize(width, 400);
        assert_eq!(harness.faults(), [""; 0], "at {width}");
    }
    harness.resize(200, 400);
    for role in [Role::CheckBox, Role::Switch, Role::RadioButton] {
        let rect = harness.get(role, LONG).rect;
        assert!(rect.height() > 1.5 * one_line && rect.x1 <= 200.0, "{role:?} is at {rect:?}");
    }
}

#[test]
fn a_switch_slides_briefly_and_then_rests() {
    let mut harness = show(100, 40, Switch::new("On"));
    harness.change_environment(|environment| environment.reduced_motion = false);
    harness.click(Role::Switch, "On");
    let at_first = harness.screenshot();
    harness.advance(Duration::from_millis(300));
    assert!(at_first.rgba() != harness.screenshot().rgba());
    assert_eq!(harness.runtime().next_deadline(), None);
}

fn slider_app(slider: Slider) -> Harness {
    let (harness, ()) = start_with(Vec::<f64>::new(), 218, 40, |ui| {
        let slider = ui.add(slider);
        ui.on(slider, |log, _, value| log.push(value));
        (slider, ())
    });
    harness
}

#[test]
fn a_slider_follows_the_pointer_and_mirrors() {
    let mut harness = slider_app(Slider::new("Level", 0.0..=100.0).step(5));
    harness.click_at((59.0, 14.0));
    harness.click_at((65.0, 14.0));
    harness.drag((59.0, 14.0), (900.0, 300.0));
    harness.send(Event::PointerMove(Pointer::at((100.0, 14.0))));
    harness.change_environment(|environment| environment.right_to_left = true);
    harness.click_at((59.0, 14.0));
    harness.press(Key::Left);
    assert_eq!(harness.state::<Vec<f64>>(), &[25.0, 100.0, 75.0, 80.0], "a click on the thumb moves nothing");
}

#[test]
fn a_slider_works_by_keyboard_and_by_request() {
    let mut harness = slider_app(Slider::new("Level", 0.0..=2.0).step(0.1).with_value(0.2));
    for key in [Key::Tab, Key::Right, Key::PageUp, Key::Down, Key::End, Key::Up, Key::Home] {
        harness.press(key);
    }
    let slider = harness.get(Role::Slider, "Level");
    harness.act(&slider, Action::SetValue, Some(ActionData::NumericValue(0.68)));
    harness.act(&slider, Action::SetValue, Some(ActionData::NumericValue(f64::NAN)));
    harness.act(&slider, Action::Increment, None);
    assert_eq!(harness.state::<Vec<f64>>(), &[0.3, 0.5, 0.4, 2.0, 0.0, 0.7, 0.8]);
    let node = harness.get(Role::Slider, "Level").node;
    assert_eq!((node.numeric_value(), node.max_numeric_value()), (Some(0.8), Some(2.0)));
}

#[test]
fn a_slider_mends_unsound_numbers() {
    for range in [5.0..=1.0, f64::NAN..=1.0, 0.0..=f64::INFINITY, f64::MIN..=f64::MAX] {
        assert_eq!(Slider::new("", range).step(f64::NAN).with_value(7).value(), 1.0);
    }
    assert_eq!(Slider::new("", 0.0..=10.0).step(3).with_value(10).value(), 10.0, "the end can be reached");
    assert!(Slider::new("", 1e300..=2e300).step(1e-300).with_value(1e300).value().is_finite());
    let mut harness = slider_app(Slider::new("Level", 3.0..=3.0));
    harness.drag((50.0, 14.0), (150.0, 14.0));
    assert_eq!(harness.get(Role::Slider, "Level").node.numeric_value(), Some(3.0));
}

#[test]
fn a_progress_bar_fills_from_the_start_and_sweeps_only_while_shown() {
    let (mut harness, bar) = start(200, 6, |ui| {
        let bar = ui.add(ProgressBar::new("Upload").with_value(0.25));
        (column((bar,)), bar)
    });
    let accent = Some(orc_toolkit::Theme::light().accent.to_rgba8().to_u8_array());
    let filled =
        |harness: &mut Harness| [40, 60, 140, 160].map(|x| harness.screenshot().pixel(x, 3) == accent);
    assert_eq!(filled(&mut harness), [true, false, false, false]);
    harness.change_environment(|environment| {
        (environment.right_to_left, environment.reduced_motion) = (true, false)
    });
    assert_eq!(filled(&mut harness), [false, false, false, true]);
    assert_eq!(harness.get(Role::ProgressIndicator, "Upload").node.numeric_value(), Some(0.25));

    harness.update(|(), ui| ui.edit(bar, |bar| bar.set_value(None)));
    let (before, solves) = (filled(&mut harness), harness.counters().solves);
    harness.advance(Duration::from_millis(400));
    assert_ne!(filled(&mut harness), before);
    assert_eq!(harness.counters().solves, solves);
    harness.update(|(), ui| ui.set_visible(bar, false));
    harness.advance(Duration::from_millis(400));
    assert_eq!(harness.runtime().next_deadline(), None);
}

#[test]
fn a_separator_spans_its_line_and_is_one_device_pixel_thick_below_scale_two() {
    let mut harness = show(100, 60, column((block("top", 10, 21), Separator::horizontal())));
    assert_eq!(harness.get(Role::Splitter, "").rect, Rect::new(0.0, 21.0, 100.0, 22.0));
    for (scale, thickness) in [(1.0, 1.0), (1.25, 1.0), (1.5, 1.0), (2.0, 2.0)] {
        harness.change_environment(|environment| environment.scale = scale);
        let line = ink(&harness.screenshot(), Rect::new(50.0, 0.0, 60.0, 60.0));
        assert_eq!(line.map(|line| line.height()), Some(thickness), "at {scale}");
    }
    let mut harness = show(100, 60, row((block("left", 10, 10), Separator::vertical())));
    assert_eq!(harness.get(Role::Splitter, "").rect, Rect::new(10.0, 0.0, 11.0, 60.0));
}

#[test]
fn a_canvas_draws_inside_itself_and_reports_the_pointer() {
    let (mut harness, ()) = start_with((), 100, 100, |ui| {
        let canvas = ui.add(Canvas::new("Pad", |_| {}).interactive());
        ui.on(canvas, move |_, ui, event| {
            let Event::PointerDown(pointer) = event else { return };
            let rect = Rect::from_origin_size(pointer.position, (500.0, 5.0));
            ui.edit(canvas, |canvas| {
                canvas.set_draw(move |painter| painter.fill(rect, painter.theme().text))
            });
        });
        (column((canvas,)).padding(10), ())
    });
    harness.click(Role::Canvas, "Pad");
    let drawn = ink(&harness.screenshot(), Rect::new(0.0, 0.0, 100.0, 100.0));
    assert_eq!(drawn, Some(Rect::new(50.0, 50.0, 90.0, 55.0)));
}

#[test]
fn every_control_has_five_different_looks() {
    type Add = fn(&mut Ui<()>) -> WidgetId;
    let controls: [(Role, Add); 6] = [
        (Role::CheckBox, |ui| ui.add(Checkbox::new("It")).id()),
        (Role::Switch, |ui| ui.add(Switch::new("It")).id()),
        (Role::RadioButton, |ui| ui.add(RadioGroup::new("", ["It"])).id()),
        (Role::Slider, |ui| ui.add(Slider::new("It", 0.0..=1.0).with_value(0.5)).id()),
        (Role::ComboBox, |ui| ui.add(Dropdown::new("It", ["One"])).id()),
        (Role::Tab, |ui| ui.add(Tabs::new("", [("It", row(()))])).id()),
    ];
    for (role, add) in controls {
        let (mut harness, id) = start(120, 120, |ui| {
            let id = add(ui);
            (column((id,)).padding(8), id)
        });
        let mut looks = vec![("plain", harness.screenshot())];
        harness.press(Key::Tab);
        looks.push(("focused", harness.screenshot()));
        harness.click_at((1.0, 1.0));
        let before = harness.counters();
        let middle = harness.hover(role, "It");
        looks.push(("hovered", harness.screenshot()));
        assert_eq!(
            (harness.counters().measures, harness.counters().solves),
            (before.measures, before.solves)
        );
        harness.send(Event::PointerDown(Pointer::at(middle)));
        looks.push(("pressed", harness.screenshot()));
        harness.update(|(), ui| ui.set_enabled(id, false));
        looks.push(("disabled", harness.screenshot()));
        assert!(!harness.get(role, "It").enabled);
        for (index, (name, look)) in looks.iter().enumerate() {
            for (other, earlier) in &looks[..index] {
                assert!(look.rgba() != earlier.rgba(), "a {role:?} looks the same {name} as {other}");
            }
        }
    }
}
