//! Each recipe, read from the cookbook itself, does what is wanted of it at every width.

use std::ops::RangeInclusive;

use orc_layout::{Layout, Measure, Rect, Solution, Solver, widget};

use super::{examples, page};
use crate::support::text::Text;
use crate::support::{SLACK, check_geometry, overlap, parsed, solve, solver_for};

/// The recipe above the picture of this name.
fn recipe(name: &str) -> Layout {
    let file = format!("images/cookbook/{name}.svg");
    let mut recipes = examples(&page("cookbook.md")).into_iter();
    parsed(&recipes.find(|recipe| recipe.picture.as_ref().is_some_and(|it| it.0 == file)).unwrap().source)
}

/// The answer for one window.
struct Screen<'a> {
    layout: &'a Layout,
    solution: Solution,
    width: f64,
}

impl Screen<'_> {
    fn find(&self, name: &str) -> Option<Rect> {
        self.solution.rect(self.layout.find(name).unwrap())
    }

    fn get(&self, name: &str) -> Rect {
        self.find(name).unwrap_or_else(|| panic!("`{name}` is hidden at {:?}", self.solution.size()))
    }

    /// `stem1`, `stem2` and so on.
    fn family(&self, stem: &str) -> Vec<Rect> {
        let names = (1..).map(|index| format!("{stem}{index}"));
        names.take_while(|name| self.layout.find(name).is_some()).map(|name| self.get(&name)).collect()
    }

    /// The widgets on screen, in reading order.
    fn shown(&self) -> Vec<(&str, Rect)> {
        let widgets = self.solution.shown().iter().filter(|&&node| self.layout.children(node).is_empty());
        widgets.filter_map(|&node| Some((self.layout.name(node)?, self.solution.rect(node)?))).collect()
    }

    fn names(&self) -> String {
        self.shown().iter().map(|shown| shown.0).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn assert_near(&self, found: f64, wanted: f64) {
        assert!((found - wanted).abs() <= SLACK, "{found} is not {wanted} at {:?}", self.solution.size());
    }
}

fn right(rect: Rect) -> f64 {
    rect.x + rect.width
}

fn bottom(rect: Rect) -> f64 {
    rect.y + rect.height
}

fn lines(rects: &[Rect]) -> Vec<&[Rect]> {
    rects.chunk_by(|a, b| (a.y - b.y).abs() <= SLACK).collect()
}

/// Widens the window a pixel at a time, which must fit throughout. Returns what `look` makes of it, each time that
/// changes, and from which width.
fn widen_with<T: PartialEq>(
    mut solver: Solver,
    widths: RangeInclusive<u32>,
    height: u32,
    look: impl Fn(&Screen) -> T,
) -> Vec<(u32, T)> {
    let layout = solver.layout().clone();
    let seen = widths.map(|width| {
        let solution = solve(&mut solver, (width, height));
        assert!(solution.fits(), "at {width} × {height}: {:?}", solution.conflicts());
        check_geometry(&layout, &solution).unwrap();
        (width, look(&Screen { layout: &layout, solution, width: width.into() }))
    });
    let mut states: Vec<_> = seen.collect();
    states.dedup_by(|a, b| a.1 == b.1);
    states
}

fn widen<T: PartialEq>(
    name: &str,
    widths: RangeInclusive<u32>,
    height: u32,
    look: impl Fn(&Screen) -> T,
) -> Vec<(u32, T)> {
    widen_with(solver_for(&recipe(name)), widths, height, look)
}

#[test]
fn tags_are_8_px_apart_and_their_lines_4() {
    let line_counts = widen("tags", 102..=600, 300, |screen| {
        let tags = screen.family("tag");
        let lines = lines(&tags);
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            screen.assert_near(pair[1].x - right(pair[0]), 8.0);
        }
        lines.windows(2).for_each(|pair| screen.assert_near(pair[1][0].y - bottom(pair[0][0]), 4.0));
        lines.len()
    });
    assert_eq!(line_counts, [(102, 5), (134, 4), (154, 3), (198, 2), (364, 1)]);
}

#[test]
fn the_last_row_of_cards_lines_up_with_the_others() {
    let column_counts = widen("cards", 82..=1500, 800, |screen| {
        let cards = screen.family("card");
        let columns = lines(&cards)[0].len();
        for (index, card) in cards.iter().enumerate() {
            screen.assert_near(card.x, cards[index % columns].x);
            screen.assert_near(card.width, cards[0].width);
            screen.assert_near(card.width, 1.5 * card.height);
        }
        screen.assert_near(right(cards[columns - 1]), screen.width - 6.0);
        columns
    });
    assert_eq!(column_counts, [(82, 1), (158, 2), (234, 3), (310, 4), (386, 5)]);
}

#[test]
fn buttons_are_as_wide_as_the_widest_and_stack_only_when_they_must() {
    let line_counts = widen("buttons", 106..=1500, 300, |screen| {
        let buttons = ["save", "discard", "cancel"].map(|name| screen.get(name));
        buttons.iter().for_each(|button| screen.assert_near(button.width, 90.0));
        screen.assert_near(right(buttons[2]), screen.width - 8.0);
        lines(&buttons).len()
    });
    assert_eq!(line_counts, [(106, 3), (298, 1)]);
}

#[test]
fn the_title_is_centred_until_the_tools_come_near_and_then_gives_way() {
    let states = widen("title", 198..=1500, 40, |screen| {
        let [back, title, first, last] = ["back", "title", "tool1", "tool2"].map(|name| screen.get(name));
        screen.assert_near(back.x, 6.0);
        screen.assert_near(first.x, screen.width - 90.0);
        screen.assert_near(right(last), screen.width - 6.0);
        let (start, end) = (right(back) + 8.0, first.x - 8.0);
        screen.assert_near(title.width, (end - start).min(100.0));
        let centred = (screen.width - title.width) / 2.0;
        screen.assert_near(title.x, centred.min(end - title.width));
        match (title.width < 100.0 - SLACK, title.x < centred - SLACK) {
            (true, _) => "shortened",
            (false, true) => "moved",
            (false, false) => "centred",
        }
    });
    assert_eq!(states, [(198, "shortened"), (248, "moved"), (296, "centred")]);
}

#[test]
fn the_badge_overhangs_the_corner_and_takes_no_room() {
    for height in [72, 400] {
        let overlaps = widen("badge", 100..=1000, height, |screen| {
            let [icon, badge, label] = ["icon", "badge", "label"].map(|name| screen.get(name));
            screen.assert_near(right(badge), right(icon) + 6.0);
            screen.assert_near(badge.y, icon.y - 6.0);
            screen.assert_near(label.x, right(icon) + 16.0);
            overlap(icon, badge, SLACK)
        });
        assert_eq!(overlaps, [(100, true)]);
    }
}

#[test]
fn a_separator_is_just_where_two_groups_meet_on_a_line() {
    let picture = |screen: &Screen| {
        let shown = screen.shown();
        let lines = shown.chunk_by(|a, b| (a.1.y - b.1.y).abs() <= SLACK).map(|line| {
            let marks: String =
                line.iter().map(|it| if it.0.starts_with("line") { "|" } else { &it.0[..1] }).collect();
            for group in marks.split('|') {
                let is_one_group = group.chars().all(|tool| group.starts_with(tool));
                assert!(!group.is_empty() && is_one_group, "{marks} at {}", screen.width);
            }
            marks
        });
        lines.collect::<Vec<_>>().join(" / ")
    };
    let states =
        |widths, height| widen("separators", widths, height, picture).into_iter().map(|state| state.1);
    let wrapping: Vec<_> = states(112..=600, 200).collect();
    assert_eq!(wrapping, ["ff / ee", "ff|p / ee", "ff|p|e / e", "ff|p|ee"]);
    let on_one_line: Vec<_> = states(223..=600, 40).collect();
    assert_eq!(on_one_line, ["ff|ee", "ff|p|ee"]);
}

#[test]
fn a_long_label_is_cut_before_its_button_shrinks() {
    for text_width in [260, 900, 3000] {
        let mut layout = recipe("ellipsis");
        let label = layout.find("label").unwrap();
        layout.unset(label, "width").unwrap();
        let mut solver = solver_for(&layout);
        solver.set_measure(label, Measure::new((40, text_width), 28));
        let whole_button = widen_with(solver, 120..=1500, 40, |screen| {
            let [label, button] = ["label", "button"].map(|name| screen.get(name));
            screen.assert_near(right(button), screen.width - 6.0);
            screen.assert_near(right(label) + 8.0, button.x);
            if button.width.round() < 90.0 {
                screen.assert_near(label.width, 40.0);
            }
            button.width.round() == 90.0
        });
        assert_eq!(whole_button, [(120, false), (150, true)], "with {text_width} px of text");
    }
}

/// Checks the side and the width of both bubbles, and returns their heights.
fn check_bubbles(screen: &Screen, contents: [Vec<Rect>; 2]) -> [u32; 2] {
    let bubbles = ["theirs", "mine"].map(|name| screen.get(name));
    screen.assert_near(bubbles[0].x, 6.0);
    screen.assert_near(right(bubbles[1]), screen.width - 6.0);
    for (bubble, content) in bubbles.into_iter().zip(contents) {
        assert!(bubble.width <= 0.75 * (screen.width - 12.0) + SLACK, "at {}", screen.width);
        screen.assert_near(content[0].x, bubble.x + 10.0);
        screen.assert_near(content.iter().copied().map(right).fold(0.0, f64::max), right(bubble) - 10.0);
        screen.assert_near(bottom(content[content.len() - 1]), bottom(bubble) - 10.0);
    }
    bubbles.map(|bubble| bubble.height.round() as u32)
}

#[test]
fn bubbles_hug_their_words() {
    let heights = widen("bubbles", 180..=1000, 400, |screen| {
        check_bubbles(screen, ["ask", "say"].map(|it| screen.family(it)))
    });
    assert_eq!(heights, [(180, [38, 82]), (183, [38, 60]), (322, [38, 38])]);
}

#[test]
fn bubbles_hug_real_text_and_wrap_it_at_three_quarters() {
    let texts = ["text1_40_56", "text2_56_40_60_44_30_70_25_48_62_35"];
    let mut layout = recipe("bubbles");
    for (bubble, text) in ["theirs", "mine"].into_iter().zip(texts) {
        let bubble = layout.find(bubble).unwrap();
        layout.children(bubble).to_vec().into_iter().for_each(|word| layout.remove(word).unwrap());
        layout.insert(bubble, 0, widget(text)).unwrap();
    }
    let heights = widen_with(solver_for(&layout), 140..=1500, 600, |screen| {
        for name in texts {
            let (text, rect) = (Text::named(name).unwrap(), screen.get(name));
            screen.assert_near(rect.height, text.wrapped(0.75 * (screen.width - 12.0) - 20.0).height);
            screen.assert_near(rect.width, text.wrapped(rect.width + SLACK).width);
        }
        check_bubbles(screen, texts.map(|name| vec![screen.get(name)]))
    });
    assert!(heights.len() > 5 && heights.ends_with(&[(726, [40, 40])]), "{heights:?}");
}

#[test]
fn the_form_is_never_ragged() {
    let stacked = |screen: &Screen| {
        let (labels, fields) = (screen.family("label"), screen.family("field"));
        screen.assert_near(fields[0].x, fields[1].x);
        [0, 1].map(|row| bottom(labels[row]) <= fields[row].y)
    };
    for height in [142, 600] {
        assert_eq!(widen("form", 132..=1000, height, stacked), [(132, [true; 2]), (226, [false; 2])]);
    }
    // There is height for one row to stack, but not for both.
    assert_eq!(widen("form", 226..=400, 120, stacked), [(226, [false; 2])]);
    assert!(!solve(&mut solver_for(&recipe("form")), (200, 120)).fits());
}

#[test]
fn the_sidebar_is_there_at_every_width_from_its_threshold_up() {
    let shown = widen("sidebar", 200..=3000, 600, |screen| {
        let sidebar = screen.find("sidebar");
        if let Some(sidebar) = sidebar {
            screen.assert_near(sidebar.width, (screen.width / 4.0).clamp(180.0, 320.0));
        }
        screen.assert_near(screen.get("page").width, screen.width - sidebar.map_or(0.0, right));
        sidebar.is_some()
    });
    assert_eq!(shown, [(200, false), (480, true)]);
}

fn assert_shows(name: &str, widths: RangeInclusive<u32>, states: &[(u32, &str)]) {
    let wanted: Vec<_> = states.iter().map(|&(width, names)| (width, names.to_string())).collect();
    assert_eq!(widen(name, widths, 200, |screen| screen.names()), wanted);
}

#[test]
fn tools_shrink_a_little_and_then_go_in_order() {
    let states = [(152, "open save more"), (211, "open save share more"), (228, "open print save share")];
    assert_shows("hiding", 152..=600, &states);
}

#[test]
fn three_panes_become_two_and_then_one() {
    let states = [(132, "back message"), (238, "list message"), (314, "folders list message")];
    assert_shows("either", 132..=1000, &states);
}

#[test]
fn the_top_bar_keeps_one_line_and_the_side_takes_the_rest() {
    let on_top = widen("connected", 112..=600, 400, |screen| {
        let (tools, page) = (screen.family("tool"), screen.get("page"));
        let on_top = lines(&tools)[0].len();
        assert!(tools[on_top..].iter().all(|&tool| right(tool) < page.x && tool.y >= page.y));
        on_top
    });
    assert_eq!(on_top, [(112, 2), (164, 3), (216, 4), (268, 5), (320, 6)]);
}
