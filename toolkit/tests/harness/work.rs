//! Passes are skipped when nothing that they read has changed.

use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Harness, Measure};

use crate::support::*;

fn app() -> (Harness, Handle<Label>) {
    start(600, 400, |ui| {
        let label = ui.add(Label::new("Word"));
        let buttons: Vec<Button> = (0..20).map(|index| Button::new(format!("Button {index}"))).collect();
        (column((label, TextInput::new("Field"), block("block", 20, 20), horizontal_flow(buttons))), label)
    })
}

/// The measures, builds, solves and paints that an action causes.
fn work(harness: &mut Harness, action: impl FnOnce(&mut Harness)) -> [u64; 4] {
    let before = harness.counters();
    action(harness);
    let after = harness.counters();
    [
        after.measures - before.measures,
        after.builds - before.builds,
        after.solves - before.solves,
        after.paints - before.paints,
    ]
}

#[test]
fn a_hover_paints_two_widgets_and_a_move_within_one_nothing() {
    let (mut harness, _) = app();
    harness.hover(Role::Button, "Button 3");
    assert_eq!(work(&mut harness, |harness| _ = harness.hover(Role::Button, "Button 4")), [0, 0, 0, 2]);
    let frames = harness.counters().frames;
    harness.hover(Role::Button, "Button 4");
    assert_eq!(harness.counters().frames, frames);
}

#[test]
fn a_caret_blink_paints_one_widget_and_then_the_window_rests() {
    let (mut harness, _) = app();
    assert_eq!(harness.runtime().next_deadline(), None);
    harness.click(Role::TextInput, "Field");
    assert_eq!(work(&mut harness, |harness| harness.type_text("a")), [0, 0, 0, 1]);
    let lit = harness.screenshot();
    assert_eq!(work(&mut harness, |harness| harness.advance(Duration::from_millis(600))), [0, 0, 0, 1]);
    assert!(harness.screenshot().rgba() != lit.rgba());

    harness.advance(Duration::from_secs(10));
    assert!(harness.screenshot().rgba() == lit.rgba());
    let idle = harness.counters();
    harness.advance(Duration::from_secs(3600));
    assert_eq!((harness.counters(), harness.runtime().next_deadline()), (idle, None));
    assert!(!harness.runtime().needs_redraw());
}

#[test]
fn a_resize_solves_once_and_paints_only_what_changed_size() {
    let (mut harness, _) = app();
    assert_eq!(
        work(&mut harness, |harness| harness.resize(450, 420)),
        [0, 0, 1, 2],
        "the window and the field"
    );
}

#[test]
fn a_change_measures_only_what_it_touches() {
    let (mut harness, label) = app();
    let retitle = |text| {
        move |harness: &mut Harness| _ = harness.update(|(), ui| ui.edit(label, |it| it.set_text(text)))
    };
    assert_eq!(work(&mut harness, retitle("Longer"))[..3], [1, 0, 1]);
    assert_eq!(work(&mut harness, retitle("Longer"))[..3], [1, 0, 0]);
    assert_eq!(work(&mut harness, |harness| harness.change_environment(|it| it.dark = true))[..3], [0, 0, 0]);
    assert_eq!(work(&mut harness, |harness| harness.change_environment(|it| it.scale = 1.5))[..3], [0, 0, 1]);
    let larger = work(&mut harness, |harness| harness.change_environment(|it| it.text_scale = 1.2));
    assert_eq!(larger[..3], [22, 0, 1], "all but the block, which has no text");
}

const PROSE: &str = "Words of several lengths wrap wherever the window leaves them too little room. ";

fn article(paragraphs: usize) -> View {
    column((0..paragraphs).map(|index| Label::new(PROSE.repeat(1 + index % 4))).collect::<Vec<_>>()).gap(8)
}

/// The solves of a resize to each width, without the window's own.
fn inner_solves(harness: &mut Harness, widths: &[i32]) -> Vec<u64> {
    widths.iter().map(|&width| work(harness, |harness| harness.resize(width, 400))[2] - 1).collect()
}

#[test]
fn long_content_is_solved_once_for_a_resize() {
    let mut harness = show(800, 400, ScrollArea::new(article(40)));
    assert_eq!(inner_solves(&mut harness, &[370, 1250, 610, 900, 905]), [1; 5]);
}

#[test]
fn content_that_wraps_to_be_long_is_solved_once_more_for_each_doubling_of_the_width() {
    let tiles: Vec<_> = (0..100).map(|_| block("tile", 200, 100)).collect();
    let mut harness = show(400, 400, ScrollArea::new(horizontal_flow(tiles)));
    assert_eq!(inner_solves(&mut harness, &[500, 700, 1000, 1100, 1900, 650]), [1, 2, 1, 2, 1, 1]);
}

#[test]
fn a_height_that_is_rounded_takes_no_further_solve() {
    let mut harness = show(800, 400, ScrollArea::new(Block("tall", Measure::new(50, 1000.25))));
    assert_eq!(inner_solves(&mut harness, &[370, 1250]), [1; 2]);
}

#[test]
fn short_content_is_solved_for_its_height_and_to_fill_the_area() {
    let mut harness = show(800, 400, ScrollArea::new(article(2)));
    assert_eq!(inner_solves(&mut harness, &[370, 1250, 610]), [2; 3]);
}

#[test]
fn text_is_wrapped_by_the_word_and_not_again_for_a_known_width() {
    let mut harness = show(800, 400, ScrollArea::new(article(12)));
    let mut sweep = || {
        (360..1260).step_by(70).for_each(|width| harness.resize(width, 400));
        harness.counters()
    };
    let (first, second) = (sweep(), sweep());
    assert!(first.shapes >= 12 && second.shapes == first.shapes, "{first:?}, then {second:?}");
    assert!(second.letter_wraps <= 12, "{second:?}");

    let broken = show(200, 400, Label::new("Unbreakable".repeat(9)));
    assert!(broken.counters().letter_wraps > 0);
}

#[test]
fn a_caret_blink_draws_only_the_pixels_around_the_caret() {
    let (mut harness, _) = app();
    harness.click(Role::TextInput, "Field");
    let mut renderer = CpuRenderer::default();
    renderer.draw(&harness.runtime().scene());
    harness.advance(Duration::from_millis(600));
    renderer.draw(&harness.runtime().scene());
    let [damage] = *renderer.damage() else { panic!("{:?}", renderer.damage()) };
    assert!(
        damage.area() < 250.0 && damage.contains(harness.runtime().ime_area().unwrap().center()),
        "{damage}"
    );
    renderer.draw(&harness.runtime().scene());
    assert_eq!(renderer.damage(), []);
}

#[test]
fn a_scroll_solves_and_places_nothing_and_visits_only_what_is_near_the_view() {
    let visits = [200, 2000].map(|count| {
        let labels: Vec<_> = (0..count).map(|index| Label::new(format!("Line {index}"))).collect();
        let mut harness = show(300, 300, column((ScrollArea::new(column(labels)),)));
        let before = harness.counters();
        (0..10).for_each(|_| harness.scroll((100.0, 100.0), (0.0, 100.0)));
        let after = harness.counters();
        assert!(harness.get(Role::Label, "Line 0").rect.y0 < -900.0);
        assert_eq!(
            (after.solves, after.placements, after.measures),
            (before.solves, before.placements, before.measures)
        );
        after.visits - before.visits
    });
    assert!(visits[0] == visits[1] && (100..400).contains(&visits[0]), "{visits:?}");
}

#[test]
fn a_child_that_comes_or_goes_is_spliced_in_and_lands_where_a_new_layout_would_put_it() {
    let button = |index: usize| Button::new(format!("Button {index}"));
    let flow = |children: Vec<View>| horizontal_flow(children).gap(4);
    let (mut harness, (group, mut shown)) = start(500, 400, |ui| {
        let shown: Vec<_> = (0..30).map(|index| (index, ui.add(button(index)))).collect();
        let group = ui.define(flow(shown.iter().map(|&(_, handle)| place(handle)).collect()));
        (column((Label::new("Tools"), group)), (group, shown))
    });
    harness.change_environment(|environment| environment.reduced_motion = true);
    let mut random = fastrand::Rng::with_seed(1);
    for index in 30..60 {
        let at = random.usize(..shown.len());
        let [measures, builds, ..] = work(&mut harness, |harness| {
            harness.update(|(), ui| match random.bool() {
                true => ui.remove(shown.remove(at).1),
                false => {
                    shown.insert(at, (index, ui.add(button(index))));
                    ui.insert(group, at, shown[at].1);
                }
            })
        });
        assert!(builds == 0 && measures <= 2, "{builds} builds and {measures} measures");
        let children = shown.iter().map(|&(index, _)| place(button(index))).collect();
        let mut fresh = show(500, 400, column((Label::new("Tools"), flow(children))));
        let [ours, right] = [&mut harness, &mut fresh].map(|it| {
            it.elements().into_iter().map(|element| (element.label, element.rect)).collect::<Vec<_>>()
        });
        assert_eq!(ours, right);
    }
}

/// A column of labels in a scroll area that takes the width it prefers, with a label after it.
fn beside_a_long_list(count: usize) -> (Harness, Group) {
    let (mut harness, list) = start(900, 400, |ui| {
        let labels: Vec<_> = (0..count).map(|index| Label::new(format!("Item {index}"))).collect();
        let list = ui.define(column(labels));
        (row((place(ScrollArea::new(list)).grow_x(0), Label::new("After"))), list)
    });
    harness.change_environment(|environment| environment.reduced_motion = true);
    (harness, list)
}

#[test]
fn a_change_in_long_content_takes_one_solve_and_the_area_takes_its_new_size_at_rest() {
    const WIDE: &str = "An item that is much wider than the others";
    let [(mut long, list), (mut short, few)] = [300, 100].map(beside_a_long_list);
    let before = long.get(Role::Label, "After").rect;
    let [_, _, solves, _] = work(&mut long, |it| it.update(|(), ui| ui.insert(list, 0, Label::new(WIDE))));
    assert_eq!((solves, long.get(Role::Label, "After").rect), (1, before));
    assert!(
        long.get(Role::Label, WIDE).rect.height() > long.get(Role::Label, "Item 0").rect.height(),
        "it wraps meanwhile"
    );

    short.update(|(), ui| ui.insert(few, 0, Label::new(WIDE)));
    long.advance(Duration::from_secs(1));
    assert!(short.get(Role::Label, "After").rect.x0 > before.x0);
    assert_eq!(long.get(Role::Label, "After").rect, short.get(Role::Label, "After").rect);
    assert_eq!(long.runtime().next_deadline(), None);
}

#[test]
fn long_content_that_becomes_short_is_measured_in_the_same_frame() {
    let [(mut long, list), (mut short, few)] = [300, 1].map(beside_a_long_list);
    for (harness, group) in [(&mut long, list), (&mut short, few)] {
        harness.update(|(), ui| ui.replace(group, column((Label::new("The only item that is left"),))));
    }
    assert_eq!(long.get(Role::Label, "After").rect, short.get(Role::Label, "After").rect);
}

/// Tools that give way, with too little budget for a frame to prove its answer.
fn unproved() -> Harness {
    let tool = |index: u32| {
        let wide = Block("wide", Measure::new((40, 50 + index * 7 % 40), 20 + index * 5 % 13));
        either((wide, place(block("narrow", 20, 20)).cost(30 + index * 11 % 50)))
    };
    let tools = horizontal_flow((0..40).map(tool).collect::<Vec<_>>()).gap(4).wrap(200);
    let mut harness =
        show(600, 300, column((tools, Block("page", Measure::new((0, 600), (0, 280)).weight(0.05)))));
    harness.runtime().set_budget(200);
    harness.resize(431, 300);
    harness
}

fn verdict(harness: &mut Harness) -> (bool, f64) {
    harness.update(|(), ui| ui.solution().map(|solution| (solution.optimal(), solution.loss())).unwrap())
}

#[test]
fn a_window_at_rest_searches_on_and_then_does_nothing() {
    let mut harness = unproved();
    let (is_proved, first_loss) = verdict(&mut harness);
    assert!(!is_proved && harness.counters().slices == 0);
    harness.advance(Duration::from_secs(60));
    let (is_proved, loss) = verdict(&mut harness);
    assert!(is_proved && loss < first_loss, "from {first_loss} to {loss}");
    assert_eq!((harness.runtime().next_deadline(), harness.runtime().needs_redraw()), (None, false));

    let mut at_once = unproved();
    at_once.finish_search();
    at_once.advance(Duration::from_secs(1));
    assert_eq!(verdict(&mut at_once), (true, loss));
    assert!(at_once.screenshot().rgba() == harness.screenshot().rgba());
}

#[test]
fn a_drag_is_not_held_up_by_the_search() {
    let mut harness = unproved();
    for width in 432..460 {
        harness.advance(Duration::from_millis(16));
        harness.resize(width, 300);
    }
    assert_eq!((harness.counters().slices, verdict(&mut harness).0), (0, false));
}
