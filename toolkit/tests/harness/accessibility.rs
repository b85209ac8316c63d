//! What assistive technology is told, and what it can do.

use std::collections::HashSet;

use orc_toolkit::accesskit::{Action, ActionData, TextPosition, TextSelection};
use orc_toolkit::prelude::*;

use crate::support::*;

#[test]
fn the_tree_is_well_formed_and_in_device_pixels() {
    let list = List::new("Rows").with_rows(50, |index| Label::new(index.to_string()));
    let text = TextInput::multiline("Text").with_text("one\n\ntwo");
    let mut harness = show(300, 400, column((Label::new("Title").heading(), text, ScrollArea::new(list))));
    harness.change_environment(|environment| environment.scale = 2.0);
    harness.press(Key::Tab);
    let tree = harness.runtime().access_tree();
    let ids: HashSet<_> = tree.nodes.iter().map(|(id, _)| *id).collect();
    let mut children: Vec<_> = tree.nodes.iter().flat_map(|(_, node)| node.children().to_vec()).collect();
    children.push(tree.tree.unwrap().root);
    assert_eq!((children.len(), ids.len()), (tree.nodes.len(), tree.nodes.len()));
    assert_eq!(children.into_iter().collect::<HashSet<_>>(), ids);
    assert!(ids.contains(&tree.focus) && tree.nodes.iter().all(|(_, node)| node.bounds().is_some()));
    let window = &tree.nodes[0].1;
    assert_eq!((window.role(), window.label()), (Role::Window, Some("Test")));
    assert_eq!(window.transform().unwrap().as_coeffs()[0], 2.0);
    assert_eq!(harness.labels(Role::Heading), ["Title"]);
}

#[test]
fn it_can_focus_and_click() {
    let (mut harness, ()) = start_with(0, 200, 100, |ui| {
        let button = ui.add(Button::new("+"));
        ui.set_label(button, "Add one");
        ui.on(button, |clicks, _, ()| *clicks += 1);
        (button, ())
    });
    let button = harness.get(Role::Button, "Add one");
    for action in [Action::Focus, Action::Click] {
        assert!(button.node.supports_action(action));
        harness.act(&button, action, None);
    }
    assert_eq!((*harness.state::<i32>(), focus(&mut harness)), (1, "Add one".to_owned()));
}

#[test]
fn a_text_input_gives_its_text_and_selection_and_takes_both() {
    let text = format!("ne\u{301}e שלום\n\n{}", "long ".repeat(70));
    let mut harness = show(3000, 100, TextInput::multiline("Text").with_text(&text));
    let tree = harness.runtime().access_tree();
    let runs: Vec<_> = tree.nodes.iter().filter(|(_, node)| node.role() == Role::TextRun).collect();
    assert_eq!(runs.iter().map(|(_, run)| run.value().unwrap()).collect::<String>(), text);
    for (_, run) in &runs {
        let bytes: usize = run.character_lengths().iter().map(|&length| usize::from(length)).sum();
        assert_eq!(bytes, run.value().unwrap().len());
        assert_eq!(run.character_widths().unwrap().len(), run.character_lengths().len());
    }

    let position = |character_index| TextPosition { node: runs[0].0, character_index };
    let selection = TextSelection { anchor: position(1), focus: position(2) };
    let field = harness.get(Role::MultilineTextInput, "Text");
    harness.act(&field, Action::SetTextSelection, Some(ActionData::SetTextSelection(selection)));
    assert_eq!(harness.get(Role::MultilineTextInput, "Text").node.text_selection(), Some(&selection));
    harness.act(&field, Action::ReplaceSelectedText, Some(ActionData::Value("in".into())));
    assert!(harness.get(Role::MultilineTextInput, "Text").value.starts_with("nine "));
    harness.act(&field, Action::SetValue, Some(ActionData::Value("new".into())));
    assert_eq!(harness.get(Role::MultilineTextInput, "Text").value, "new");
}

#[test]
fn it_can_scroll() {
    let mut harness = show(200, 100, ScrollArea::new(block("tall", 50, 1000)));
    let area = harness.get(Role::ScrollView, "");
    harness.act(&area, Action::ScrollDown, None);
    let area = harness.get(Role::ScrollView, "").node;
    assert_eq!((area.scroll_y(), area.scroll_y_max()), (Some(90.0), Some(900.0)));
}
