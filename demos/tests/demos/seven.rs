//! The seven tasks do what the benchmark asks.

use std::time::Duration;

use orc_demos::seven::{cells, circles, counter, crud, flights, temperature, timer};
use orc_toolkit::{App, Harness, Key, Role};

fn open(app: App) -> Harness {
    Harness::new(app.size(700, 500))
}

fn enter(harness: &mut Harness, role: Role, label: &str, text: &str) {
    harness.click(role, label);
    harness.press(Key::Char('a').ctrl());
    harness.type_text(text);
}

#[test]
fn the_counter_counts() {
    let mut harness = open(counter::app());
    (0..2).for_each(|_| harness.click(Role::Button, "Count"));
    assert_eq!(harness.get(Role::TextInput, "Value").value, "2");
}

#[test]
fn temperatures_follow_each_other_unless_one_is_no_number() {
    let mut harness = open(temperature::app());
    for (from, text, to, expected) in [
        ("Celsius", "100", "Fahrenheit", "212"),
        ("Fahrenheit", "-40", "Celsius", "-40"),
        ("Celsius", "warm", "Fahrenheit", "-40"),
    ] {
        enter(&mut harness, Role::SpinButton, from, text);
        assert_eq!(harness.get(Role::SpinButton, to).value, expected);
    }
}

#[test]
fn a_flight_is_booked_only_with_sound_dates() {
    let mut harness = open(flights::app());
    assert!(!harness.get(Role::TextInput, "Return").enabled);
    crate::support::choose(&mut harness, "Kind of flight", "Return flight");
    for (date, is_sound) in
        [("26.03.2027", false), ("29.02.2029", false), ("1.0.2028", false), ("29.02.2028", true)]
    {
        enter(&mut harness, Role::TextInput, "Return", date);
        assert_eq!(
            (harness.get(Role::Button, "Book").enabled, harness.labels(Role::Alert).is_empty()),
            (is_sound, is_sound),
            "{date}"
        );
    }
    harness.click(Role::Button, "Book");
    assert!(harness.labels(Role::Label).iter().any(|text| text.ends_with("back on 29.02.2028.")));
}

#[test]
fn the_timer_stops_at_its_duration_and_goes_on_when_that_grows() {
    let mut harness = open(timer::app());
    harness.advance(Duration::from_secs(60));
    assert_eq!(
        (harness.labels(Role::Heading), harness.runtime().next_deadline()),
        (vec!["15.0 s".into()], None)
    );
    harness.press(Key::Tab);
    harness.press(Key::End);
    harness.advance(Duration::from_secs(2));
    assert_eq!(harness.labels(Role::Heading), ["17.0 s"]);
    harness.click(Role::Button, "Reset");
    assert_eq!(harness.labels(Role::Heading), ["0.0 s"]);
}

#[test]
fn entries_are_filtered_updated_created_and_deleted() {
    let mut harness = open(crud::app());
    harness.click(Role::ListBoxOption, "Hopper, Grace");
    enter(&mut harness, Role::TextInput, "Name", "G.");
    ["Update", "Create"].into_iter().for_each(|button| harness.click(Role::Button, button));
    enter(&mut harness, Role::TextInput, "Filter", "h");
    assert_eq!(harness.labels(Role::ListBoxOption), ["Hopper, G."; 2]);
    harness.click(Role::Button, "Delete");
    assert_eq!(
        (harness.labels(Role::ListBoxOption).len(), harness.get(Role::Button, "Delete").enabled),
        (1, false)
    );
}

#[test]
fn a_circle_and_a_whole_adjustment_are_each_one_step_of_undo() {
    let mut harness = open(circles::app());
    let look = |harness: &mut Harness| {
        [(320, 250), (450, 250)].map(|(x, y)| harness.screenshot().pixel(x, y).unwrap()[0] < 200)
    };
    harness.click_at((300.0, 250.0));
    assert_eq!(look(&mut harness), [true, false]);
    harness.click_at((300.0, 250.0));
    harness.click(Role::MenuItem, "Adjust diameter…");
    [Key::Right, Key::End, Key::Escape].into_iter().for_each(|key| _ = harness.press(key));
    assert_eq!(look(&mut harness), [false, true]);
    for (button, expected) in [("Undo", [true, false]), ("Undo", [false; 2]), ("Redo", [true, false])] {
        harness.click(Role::Button, button);
        assert_eq!(look(&mut harness), expected);
    }
}

#[test]
fn a_change_of_a_cell_reaches_those_that_depend_on_it_and_a_bad_formula_shows_in_its_cell() {
    let mut harness = open(cells::app());
    let deep = format!("={}1", "(".repeat(5000));
    for (formula, own, sum) in [
        ("=2*(B1+1)", "10", "14"),
        ("=B2", "#CIRCULAR", "#CIRCULAR"),
        ("=1+", "#SYNTAX", "#SYNTAX"),
        (&deep, "#SYNTAX", "#SYNTAX"),
        ("=A0", "#TEXT", "#TEXT"),
        ("=1/0", "#NUMBER", "#NUMBER"),
        ("=é", "#SYNTAX", "#SYNTAX"),
        ("-1.5", "-1.5", "2.5"),
    ] {
        let apples = harness.get(Role::Cell, "Apples").rect;
        harness.multi_click_at((apples.x1 + 20.0, apples.center().y), 2);
        harness.send(orc_toolkit::Event::Text(formula.into()));
        harness.press(Key::Enter);
        assert_eq!(
            harness.labels(Role::Row)[1..4],
            [format!("0, Apples, {own}"), "1, Pears, 4".into(), format!("2, In all, {sum}")]
        );
    }
    [Key::Left, Key::Enter, Key::Backspace, Key::Escape].into_iter().for_each(|key| _ = harness.press(key));
    assert!(harness.get(Role::Cell, "Apples").on && harness.get(Role::Grid, "Sheet").focused);
}
