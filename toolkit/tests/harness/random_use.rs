//! Random input and random changes to a running app, with checks that must hold after each.
//!
//! `ORC_FUZZ_SECONDS=600` goes on for that long, and `ORC_FUZZ_SEED` sets the first seed.

use std::collections::HashSet;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use fastrand::Rng;
use orc_toolkit::accesskit::Action;
use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Event, Harness, KeyPress, Point, Pointer, Rect, TouchPhase, WidgetId};

use crate::support::*;

#[derive(Default)]
struct Made {
    widgets: Vec<WidgetId>,
    groups: Vec<Group>,
}

impl Made {
    fn widget(&mut self, ui: &mut Ui<()>, random: &mut Rng, depth: u32) -> WidgetId {
        let id = match random.u8(..if depth > 0 { 12 } else { 6 }) {
            0 => ui.add(Label::new("some words ".repeat(random.usize(..5)))).id(),
            1 => ui.add(TextInput::new("Field")).id(),
            2 => ui.add(TextInput::multiline("Text").with_text("one\ntwo")).id(),
            3 => {
                let item = ui.add(MenuItem::new("Item"));
                self.widgets.push(item.id());
                ui.add(MenuButton::new(Button::new("Menu"), [item])).id()
            }
            4 | 5 => {
                let button = ui.add(Button::new("Button").icon(Icon::STAR));
                if random.bool() {
                    ui.on(button, move |(), ui, ()| ui.remove(button));
                }
                button.id()
            }
            6 => ui.add(List::new("Rows").with_rows(random.usize(..50), |_| Button::new("Row"))).id(),
            8 => {
                let mut table =
                    Table::new("Table", [Column::new("Name").sortable(), Column::new("Field").hide_stage(1)])
                        .multiple();
                table.set_rows(random.usize(..50), |row| {
                    [TableCell::from(row.to_string()), place(NumberInput::new("Cell")).into()]
                });
                ui.add(table).id()
            }
            9 => ui
                .add(Tree::new(
                    "Tree",
                    |key| key.map_or(vec![1_u64], |key| vec![2 * key, 2 * key + 1]),
                    |_| TreeRow::branch("Row"),
                ))
                .id(),
            10 => ui
                .add(
                    Label::rich([
                        Span::new("some ").italic(),
                        Span::new("link").link("x"),
                        Span::new(" code").code(),
                    ])
                    .selectable(),
                )
                .id(),
            7 => ui.add(Embed::new(App::new("Inner", (), |ui| Self::default().view(ui, random, 1)))).id(),
            _ => {
                let view = self.view(ui, random, depth - 1);
                ui.add(ScrollArea::new(view)).id()
            }
        };
        self.widgets.push(id);
        id
    }

    fn view(&mut self, ui: &mut Ui<()>, random: &mut Rng, depth: u32) -> View {
        let child = |_| match random.u8(..6) {
            0 if depth > 0 => self.view(ui, random, depth - 1),
            1 => place(self.widget(ui, random, depth)).optional(random.u32(..500)),
            2 => {
                let widget = self.widget(ui, random, 0);
                either((widget, compact(widget).cost(30)))
            }
            _ => self.widget(ui, random, depth).into(),
        };
        let mut children: Vec<View> = (0..3).map(child).collect();
        children.push(place(MenuButton::overflow("More")).overflow(true));
        if random.u8(..3) == 0 {
            children.insert(1, Splitter::new("Split").between());
        }
        let view = [row, column, horizontal_flow][random.usize(..3)](children).gap(4);
        let group = ui.define(match random.u8(..4) {
            0 => view.background(Tone::Surface).border(Tone::Outline).shadow(4).clip(true),
            1 => view.backdrop(Card::new("Card")),
            _ => view,
        });
        self.groups.push(group);
        if random.bool() { pivot(group) } else { column((group,)) }
    }

    fn change(&mut self, ui: &mut Ui<()>, random: &mut Rng) {
        let (widget, group) = (*random.choice(&self.widgets).unwrap(), *random.choice(&self.groups).unwrap());
        match random.u8(..9) {
            0 => ui.remove(widget),
            1 => ui.set_enabled(widget, random.bool()),
            2 => ui.set_visible(widget, random.bool()),
            3 => ui.focus(widget),
            4 => ui.remove_group(group),
            5 => _ = ui.open(Popup::menu([widget]).under(*random.choice(&self.widgets).unwrap())),
            6 => {
                let view = self.view(ui, random, 0);
                ui.open([Popup::modal, Popup::passive][random.usize(..2)](view));
            }
            _ => {
                let child = self.widget(ui, random, 1);
                ui.insert(group, random.usize(..4), child);
            }
        }
    }
}

fn act(harness: &mut Harness, made: &mut Made, random: &mut Rng) {
    let size = harness.size();
    let point = (random.f64() * size.width, random.f64() * size.height);
    let keys = [Key::Tab, Key::Enter, Key::Escape, Key::Down, Key::Left, Key::End, Key::Backspace];
    match random.u8(..18) {
        0 | 1 => harness.click_at(point),
        2 => _ = harness.send([Event::PointerDown, Event::PointerUp][random.usize(..2)](Pointer::at(point))),
        3 => harness.scroll(point, (random.f64() * 90.0 - 45.0, random.f64() * 200.0 - 100.0)),
        4..7 => {
            let mut press = KeyPress::from(random.choice(keys).unwrap());
            press.shift = random.bool();
            harness.press(press);
        }
        7 => harness.type_text("a "),
        8 => harness.resize(random.u32(..700), random.u32(..500)),
        9 => harness.advance(Duration::from_millis(random.u64(..60))),
        10 => harness.change_environment(|environment| {
            (environment.right_to_left, environment.reduced_motion) = (random.bool(), random.bool());
            environment.scale = random.choice([1.0, 1.25, 1.5]).unwrap();
            environment.dark = random.bool();
            environment.text_scale = random.choice([1.0, 2.0]).unwrap();
        }),
        11 => {
            let action = [Action::Click, Action::Focus, Action::ScrollIntoView][random.usize(..3)];
            random.choice(harness.elements()).inspect(|element| harness.act(element, action, None));
        }
        12 | 13 => _ = harness.send(Event::PointerMove(Pointer::at(point))),
        14 | 15 => {
            let phase =
                [TouchPhase::Down, TouchPhase::Move, TouchPhase::Move, TouchPhase::Up, TouchPhase::Cancel]
                    [random.usize(..5)];
            harness.touch(random.u64(..2), phase, point);
        }
        _ => harness.update(|(), ui| made.change(ui, random)),
    }
}

/// Checks that the frame has settled, and that the tree is one that AccessKit would accept.
fn check(harness: &mut Harness) {
    assert!(!harness.runtime().needs_redraw(), "the frame has not settled");
    let tree = harness.runtime().access_tree();
    let ids: HashSet<_> = tree.nodes.iter().map(|(id, _)| *id).collect();
    let children = tree.nodes.iter().flat_map(|(_, node)| node.children().to_vec());
    let reached: Vec<_> = children.chain([tree.nodes[0].0]).collect();
    assert_eq!((reached.len(), ids.len()), (tree.nodes.len(), tree.nodes.len()));
    assert_eq!(reached.into_iter().collect::<HashSet<_>>(), ids);
    assert!(ids.contains(&tree.focus), "the focus is on nothing that is shown");
    assert!(harness.focused().is_none_or(|element| element.enabled));
}

/// Runs random apps through random use. `watcher` makes what looks at an app after each step.
fn use_at_random<W: FnMut(&mut Harness)>(seeds: u64, watcher: impl Fn() -> W + RefUnwindSafe) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("ORC_FUZZ_SEED").unwrap_or(0);
    let end = Instant::now() + Duration::from_secs(setting("ORC_FUZZ_SECONDS").unwrap_or(0));
    for seed in (first..).take_while(|&seed| seed < first + seeds || Instant::now() < end) {
        let run = std::panic::catch_unwind(|| {
            let (mut random, mut made, mut watch) = (Rng::with_seed(seed), Made::default(), watcher());
            let (mut harness, ()) = start(500, 400, |ui| (made.view(ui, &mut random, 2), ()));
            for _ in 0..80 {
                act(&mut harness, &mut made, &mut random);
                watch(&mut harness);
            }
            harness.screenshot();
        });
        assert!(run.is_ok(), "repeat this with ORC_FUZZ_SEED={seed}");
    }
}

#[test]
fn random_use_never_breaks_an_app() {
    use_at_random(12, || check);
}

#[test]
fn a_partial_repaint_gives_the_pixels_of_a_whole_one() {
    let patched = &AtomicU32::new(0);
    use_at_random(8, || {
        let (mut partial, mut whole) = (CpuRenderer::default(), CpuRenderer::default());
        move |harness: &mut Harness| {
            let (scene, before) = (harness.runtime().scene(), partial.pixels().to_vec());
            let (width, height) = scene.pixels();
            whole.forget_scene();
            let (ours, right) =
                (partial.draw(&scene).as_chunks::<4>().0, whole.draw(&scene).as_chunks::<4>().0);
            let point = |at: usize| Point::new((at as u32 % width).into(), (at as u32 / width).into());
            let wrong = (0..right.len()).find(|&at| ours[at] != right[at]);
            assert_eq!(wrong.map(|at| (point(at), ours[at], right[at])), None);

            let damage = partial.damage();
            if damage.iter().map(Rect::area).sum::<f64>() < f64::from(width * height) {
                let mut changed =
                    (0..right.len()).filter(|&at| before[4 * at..][..4] != right[at]).map(point);
                assert_eq!(changed.find(|&point| !damage.iter().any(|rect| rect.contains(point))), None);
                patched.fetch_add(u32::from(!damage.is_empty()), Ordering::Relaxed);
            }
        }
    });
    let patched = patched.load(Ordering::Relaxed);
    assert!(patched > 50, "only {patched} frames were drawn in part");
}
