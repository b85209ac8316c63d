//! Passwords, numbers, errors, and a field that grows.

use orc_toolkit::prelude::*;

use crate::support::*;

#[test]
fn a_password_is_edited_like_any_text_but_never_shown_copied_or_read_out() {
    let (mut harness, fields) = start(300, 100, |ui| {
        let fields = [ui.add(TextInput::password("Secret")), ui.add(TextInput::new("Plain"))];
        (column(fields), fields)
    });
    let texts = fields.map(|field| {
        harness.update(|(), ui| ui.focus(field));
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let keys = [
                Key::Left.into(),
                Key::Right.into(),
                Key::Left.shift(),
                Key::Backspace.into(),
                Key::Delete.into(),
                Key::Home.into(),
            ];
            match random.bool() {
                true => harness.type_text(["q", "é", "ж7", "z"][random.usize(..4)]),
                false => _ = harness.press(random.choice(keys).unwrap()),
            }
        }
        harness.update(|(), ui| ui.get(field).unwrap().text())
    });
    assert!(texts[0] == texts[1] && texts[0].len() > 20, "{texts:?}");

    harness.update(|(), ui| (ui.remove(fields[1]), ui.focus(fields[0])));
    harness.set_clipboard("as before");
    ['a', 'c', 'x'].into_iter().for_each(|letter| _ = harness.press(Key::Char(letter).ctrl()));
    assert_eq!(harness.clipboard(), "as before");
    assert_eq!(harness.get(Role::PasswordInput, "Secret").value, "•".repeat(texts[0].chars().count()));
    let told = format!(
        "{:?} {}",
        harness.runtime().access_tree(),
        harness.update(|(), ui| format!("{:?}", ui.get(fields[0])))
    );
    assert!(!told.contains(['é', 'ж']));
}

#[test]
fn a_number_field_emits_only_numbers_in_range_and_says_what_is_wrong() {
    let field = NumberInput::new("Size").range(-5.0..=50.0).step(0.1);
    let field = field.with_handler(|heard: &mut Vec<f64>, _, value| heard.push(value));
    let (mut harness, ()) = start_with(Vec::<f64>::new(), 300, 200, |_| (column((field,)), ()));
    harness.press(Key::Tab);
    for (text, error) in [
        ("-", None),
        ("99", Some("from -5 to 50")),
        ("1,5", Some("no commas")),
        ("nan", Some("Enter a number")),
        ("0.2", None),
    ] {
        harness.press(Key::Char('a').ctrl());
        harness.send(orc_toolkit::Event::Text(text.into()));
        let said = harness.labels(Role::Alert).pop();
        assert!(
            said.is_some() == error.is_some()
                && said.iter().zip(error).all(|(said, error)| said.contains(error)),
            "{text}: {said:?}"
        );
    }
    harness.press(Key::Up);
    assert_eq!(
        (harness.state::<Vec<f64>>().clone(), harness.get(Role::SpinButton, "Size").value),
        (vec![0.2, 0.3], "0.3".into())
    );
}

#[test]
fn an_error_takes_room_under_its_field_and_wraps() {
    let (mut harness, field) = start(400, 300, |ui| {
        let field = ui.add(TextInput::new("Name"));
        (column((field, block("after", 10, 10))), field)
    });
    let message = "That name is taken, so please think of another";
    harness.update(|(), ui| ui.edit(field, |field| field.set_error(Some(message))));
    let (wide, node) = (at(&mut harness, "after")[1], harness.get(Role::TextInput, "Name").node);
    assert!(wide > 50.0 && node.invalid().is_some() && node.description() == Some(message));
    harness.resize(140, 300);
    assert!(at(&mut harness, "after")[1] > wide + 30.0 && harness.faults().is_empty());
    harness.update(|(), ui| ui.edit(field, |field| field.set_error(None::<String>)));
    assert_eq!(at(&mut harness, "after")[1], 34.0);
}

#[test]
fn a_growing_field_grows_up_to_its_lines_and_submits_on_enter() {
    let field =
        TextInput::growing("Message", 3).with_handler(|last: &mut Option<Edit>, _, edit| *last = Some(edit));
    let (mut harness, ()) = start_with(None::<Edit>, 200, 300, |_| (column((field,)), ()));
    harness.press(Key::Tab);
    let heights = [(); 4].map(|()| {
        harness.type_text("a");
        let height = harness.get(Role::MultilineTextInput, "Message").rect.height();
        harness.press(Key::Enter.shift());
        height
    });
    harness.press(Key::Enter);
    assert_eq!(
        (heights, harness.state::<Option<Edit>>()),
        ([34.0, 54.0, 74.0, 74.0], &Some(Edit::Submitted("a\n".repeat(4))))
    );
}
