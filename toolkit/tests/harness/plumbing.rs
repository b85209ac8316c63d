//! State, children at run time, timers, threads and shortcuts.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Wake;
use std::time::Duration;

use orc_toolkit::prelude::*;

use crate::support::*;

const SECOND: Duration = Duration::from_secs(1);

#[test]
fn state_updates_widgets_in_place() {
    let (mut harness, ()) = start_with(String::new(), 300, 200, |ui| {
        let (field, echo) = (ui.add(TextInput::new("Name")), ui.add(Label::new("")));
        let clear = ui.add(Button::new("Clear"));
        ui.on(field, |name, _, edit| *name = edit.into_text());
        ui.on(clear, |name, _, ()| name.clear());
        ui.bind(field, String::clone, TextInput::set_text);
        ui.bind(echo, |name| format!("Hello {name}"), Label::set_text);
        ui.watch(String::is_empty, move |ui, empty| ui.set_enabled(clear, !empty));
        (column((field, echo, clear)), ())
    });
    let label = harness.get(Role::Label, "Hello ").id;
    assert!(!harness.get(Role::Button, "Clear").enabled);
    harness.click(Role::TextInput, "Name");
    harness.type_text("yu");
    harness.press(Key::Left);
    harness.type_text("o");
    assert_eq!(harness.get(Role::Label, "Hello you").id, label);
    harness.click(Role::Button, "Clear");
    assert_eq!(harness.get(Role::TextInput, "Name").value, "");
}

#[test]
fn children_come_and_go_at_run_time() {
    let (mut harness, items) = start(200, 200, |ui| {
        let items = ui.define(column((Label::new("first"),)));
        (items, items)
    });
    let (single, pair) = harness.update(|(), ui| {
        let (single, pair) =
            (ui.add(Label::new("single")), ui.define(row((Label::new("a"), Label::new("b")))));
        ui.append(items, pair);
        ui.insert(items, 0, single);
        (single, pair)
    });
    assert_eq!(harness.labels(Role::Label), ["single", "first", "a", "b"]);
    harness.update(|(), ui| {
        ui.remove(single);
        ui.insert(items, 1, column((Label::new("second"),)));
    });
    assert_eq!(harness.labels(Role::Label), ["first", "second", "a", "b"]);
    harness.update(|(), ui| ui.remove_group(pair));
    assert_eq!(harness.labels(Role::Label), ["first", "second"]);
    harness.update(|(), ui| ui.replace(items, Label::new("only")));
    assert_eq!(harness.labels(Role::Label), ["only"]);
}

#[test]
fn inline_widgets_are_dropped_with_their_view() {
    let token = std::rc::Rc::new(());
    let held = token.clone();
    let list = List::new("Rows").with_rows(1, move |_| Label::new(format!("{held:?}")));
    let (mut harness, page) = start(200, 200, |ui| {
        let page = ui.define(ScrollArea::new(ScrollArea::new(list)));
        (page, page)
    });
    assert_eq!(std::rc::Rc::strong_count(&token), 2);
    harness.update(|(), ui| ui.replace(page, Label::new("")));
    assert_eq!(std::rc::Rc::strong_count(&token), 1);
}

#[test]
fn timers_run_in_order_until_cancelled() {
    let (mut harness, ()) = start_with(String::new(), 100, 100, |ui| {
        let ticks = ui.every(SECOND, |log, _| log.push('.'));
        ui.after(SECOND * 5 / 2, |log, _| log.push('!'));
        ui.after(SECOND * 7 / 2, move |_, ui| ui.cancel(ticks));
        (Label::new(""), ())
    });
    harness.advance(SECOND * 60);
    assert_eq!(harness.state::<String>(), "..!.");
    assert_eq!(harness.runtime().next_deadline(), None);
}

#[derive(Default)]
pub struct Wakes(pub AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::SeqCst);
    }
}

#[test]
fn a_message_from_another_thread_wakes_the_app() {
    let (mut harness, sender) =
        start_with(0, 100, 100, |ui| (Label::new(""), ui.channel(|sum, _, n: i32| *sum += n)));
    let wakes = Arc::new(Wakes::default());
    harness.runtime().set_waker(wakes.clone().into());
    std::thread::scope(|scope| _ = scope.spawn(|| assert!(sender.send(3) && sender.send(4))));
    assert_eq!(wakes.0.load(Ordering::SeqCst), 1);
    harness.advance(Duration::ZERO);
    assert_eq!(*harness.state::<i32>(), 7);
    drop(harness);
    assert!(!sender.send(5));
}

#[test]
fn shortcuts_get_the_keys_that_the_focused_widget_leaves() {
    let (mut harness, ()) = start_with(String::new(), 300, 100, |ui| {
        for (keys, mark) in
            [(Key::Char('s').ctrl(), 's'), (Key::Char('a').ctrl(), 'a'), (Key::Char('r').into(), 'r')]
        {
            ui.shortcut(keys, move |log, _| log.push(mark));
        }
        (TextInput::new("Field"), ())
    });
    for _ in 0..2 {
        harness.press(Key::Char('S').ctrl());
        harness.press(Key::Char('a').ctrl());
        harness.type_text("r");
        harness.click(Role::TextInput, "Field");
    }
    assert_eq!(harness.state::<String>(), "sars");
    assert_eq!(harness.get(Role::TextInput, "Field").value, "r");
}

#[test]
fn an_app_can_ask_before_it_closes() {
    let mut plain = show(100, 100, Label::new(""));
    plain.runtime().request_close();
    assert!(plain.runtime().has_quit());

    let (mut harness, ()) = start_with(false, 100, 100, |ui| {
        ui.on_close(|asked, ui| {
            if std::mem::replace(asked, true) {
                ui.quit();
            }
        });
        (Label::new(""), ())
    });
    for has_quit in [false, true] {
        harness.runtime().request_close();
        assert_eq!(harness.runtime().has_quit(), has_quit);
    }
}
