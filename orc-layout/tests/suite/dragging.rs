//! Blinks and slivers, in the library and in `orc check`.

use std::process::Command;

use orc_layout::NodeId;
use orc_layout::drag::{Drag, Drags, Findings, Sight};

use crate::support::{ORC, parsed, run, solver_for};

/// `tip` goes under 580 px, and is back when `side` goes, under 500.
const BAR: &str = "Row(side(width = 200, stretch = 0, optional = 90),
    Row(page(width = 300, grow = 1), tip(width = 80, stretch = 0, optional = 10)))";

fn find(text: &str, drags: &Drags) -> Findings<NodeId> {
    let mut solver = solver_for(&parsed(text));
    drags.run(|width, height| {
        solver.solve((width, height));
        Sight::of(&solver)
    })
}

/// What is found up to 900 px, without the advice.
fn flaws(text: &str) -> Vec<String> {
    let (layout, findings) = (parsed(text), find(text, &Drags::new(20..=900, 20..=900)));
    assert!(findings.complete);
    let name = |&node: &NodeId| layout.name(node).unwrap_or("it").to_owned();
    let blinks = findings.blinks.iter().map(|blink| blink.describe(name));
    let all = blinks.chain(findings.slivers.iter().map(|sliver| sliver.describe(name)));
    all.map(|flaw| flaw.split(". To stop").next().unwrap().to_owned()).collect()
}

/// Two rows whose optional widgets go `apart` pixels from each other.
fn staggered(apart: u32) -> String {
    format!(
        "Column(Row(p(width = 300, grow = 1), a(width = 40, stretch = 0, optional = 1)),
            Row(q(width = {}, grow = 1), b(width = 40, stretch = 0, optional = 1)))",
        300 + apart
    )
}

fn check(flags: &[&str], text: &str) -> (i32, String, String) {
    let output = run(Command::new(ORC).args(["check", "-"]).args(flags), text);
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

#[test]
fn a_widget_that_comes_back_blinks_on_either_axis() {
    assert_eq!(
        flaws(BAR),
        [
            "tip blinks: it is hidden from 500 × 900 to 579 × 900, but shown in a narrower window at 499 × 900, where side goes"
        ]
    );
    assert_eq!(
        flaws(&BAR.replace("Row", "Column").replace("width", "height")),
        [
            "tip blinks: it is hidden from 900 × 500 to 900 × 579, but shown in a lower window at 900 × 499, where side goes"
        ]
    );
}

#[test]
fn a_widget_that_only_a_large_window_hides_blinks() {
    assert_eq!(
        flaws("Row(a(optional = 1), b) require window.width + 0 * a.width <= 600"),
        ["a blinks: it is hidden from 601 × 900 to 900 × 900, but shown in a narrower window at 600 × 900"]
    );
}

#[test]
fn alternatives_and_overflow_children_may_come_once() {
    let steps = "Either(Row(a(width = 300, grow = 1)), Row(cost = 1, b(width = 200, grow = 1)), c(cost = 2))";
    let more = "Row(a(width = 100, grow = 1), b(width = 99, grow = 1, optional = 5), more(width = 20, overflow = true))";
    for steady in [steps, more] {
        assert_eq!(flaws(steady), [""; 0], "{steady}");
    }
}

#[test]
fn alternatives_and_overflow_children_blink_if_they_go_and_come_back() {
    let tip = "tip(width = 80, stretch = 0, optional = 10)";
    let alternatives = "Either(text(width = 80, stretch = 0), icon(width = 20, stretch = 0, cost = 10))";
    let overflow = format!("{tip}, more(width = 20, stretch = 0, overflow = true)");
    for (part, blinking) in [(alternatives, ["text", "icon"]), (&overflow, ["tip", "more"])] {
        let flaws = flaws(&BAR.replace(tip, part));
        assert_eq!(flaws.iter().map(|flaw| flaw.split(' ').next().unwrap()).collect::<Vec<_>>(), blinking);
        assert!(flaws[1].contains("hidden from 380 × 900 to 519 × 900, but shown again"), "{flaws:?}");
    }
}

#[test]
fn an_alternative_does_not_excuse_what_a_shared_definition_hides() {
    let flaws = flaws(
        "let bar = Row(a(width = 100, grow = 1), b(width = 100, grow = 1, optional = 1))
        Either(Row(side(width = 300, grow = 1), bar), Row(cost = 50, bar))",
    );
    assert!(
        flaws.len() == 1 && flaws[0].starts_with("b blinks: it is hidden from 400 × 900 to 499"),
        "{flaws:?}"
    );
}

#[test]
fn seven_pixels_are_a_sliver_and_eight_are_not() {
    assert_eq!(
        flaws(&staggered(7)),
        ["a sliver: an arrangement lasts for only 7 px, from 340 × 900 to 346 × 900. \
          As the window gets narrower, b goes; and then a goes"]
    );
    assert_eq!(flaws(&staggered(8)), [""; 0]);
}

#[test]
fn one_pixel_between_two_equal_states_is_found_wherever_it_is() {
    for width in [21, 337, 338, 612, 899] {
        let text = format!("Either(a(cost = 0.5), b(width = 0..{width}..))");
        let slivers = find(&text, &Drags::new(20..=900, 20..=900)).slivers;
        assert_eq!(slivers.iter().map(|it| it.lengths.clone()).collect::<Vec<_>>(), [width..=width]);
    }
}

#[test]
fn turns_and_places_count_and_line_breaks_do_not() {
    let pair = |name, width| {
        format!("Pivot(Row({name}1(width = {width}, grow = 1), {name}2(width = 100, grow = 1)))")
    };
    let turns = flaws(&format!("Column({}, {})", pair("a", 100), pair("b", 103)));
    assert!(turns.len() == 1 && turns[0].ends_with("it turns; and then it turns"), "{turns:?}");
    let places = flaws(
        "let d = d(width = 100, grow = 1)
        Column(Row(a(width = 203, grow = 1), d), Row(b(width = 200, grow = 1), d(cost = 1)), d(cost = 2))",
    );
    assert!(places.len() == 1 && places[0].ends_with("d moves; and then d moves"), "{places:?}");
    let chips: String =
        (0..30).map(|index| format!("c{index}(width = 3, height = 3, stretch = 0),")).collect();
    assert_eq!(flaws(&format!("HorizontalFlow({chips})")), [""; 0]);
}

#[test]
fn stages_stop_a_blink_and_a_sliver() {
    assert_eq!(
        flaws(&BAR.replace("optional = 90", "hide_stage = 2").replace("optional = 10", "hide_stage = 1")),
        [""; 0]
    );
    assert_eq!(flaws(&staggered(3).replace("optional", "hide_stage")), [""; 0]);
}

#[test]
fn a_stage_that_only_turns_can_be_a_sliver() {
    let flaws = flaws(
        "Column(one: Pivot(turn_stage = 1, Row(a(width = 103, grow = 1), b(width = 100, grow = 1))),
            two: Pivot(turn_stage = 2, Row(c(width = 100, grow = 1), d(width = 100, grow = 1))))",
    );
    assert!(flaws.len() == 1 && flaws[0].ends_with("one turns; and then two turns"), "{flaws:?}");
}

#[test]
fn separators_come_and_go_with_the_line_breaks() {
    let tool = |index| {
        format!(
            "t{index}(width = 50, height = 20, stretch = 0), s{index}(width = 2, stretch = 0, separator = true),"
        )
    };
    assert_eq!(flaws(&format!("HorizontalFlow({})", (0..4).map(tool).collect::<String>())), [""; 0]);
}

#[test]
fn a_state_that_is_cut_short_is_no_sliver() {
    for widths in [343..=900, 20..=343] {
        assert_eq!(find(&staggered(7), &Drags::new(widths, 100..=100)).slivers, []);
    }
    // Nothing fits under 300 px.
    assert_eq!(flaws("Row(a(width = 300, grow = 1), b(width = 3, grow = 1, optional = 1))"), [""; 0]);
}

#[test]
fn a_band_of_heights_between_the_usual_drags_gets_its_own() {
    let text = format!(
        "Either(tall(height = 520, grow = 1), Column(cost = 500, height = 500..500.., stretch = 0, {BAR}), low(cost = 999))"
    );
    let blinks = find(&text, &Drags::new(20..=900, 20..=900)).blinks;
    assert!(matches!(&blinks[..], [blink] if blink.drag == Drag::Width { height: 509 }), "{blinks:?}");
}

#[test]
fn a_spent_budget_ends_the_search_and_keeps_what_it_found() {
    let findings = find(BAR, &Drags::new(0..=4000, 0..=u32::MAX).budget(200_000));
    assert!(!findings.complete && findings.sizes < 10_000, "{findings:?}");
    assert_eq!(findings.blinks.len(), 1);
    #[expect(clippy::reversed_empty_ranges)]
    let nowhere = Drags::new(9..=1, 0..=9);
    assert_eq!(find(BAR, &nowhere).sizes, 0);
}

#[test]
fn check_warns_and_fails_only_if_strict() {
    for (text, start, advice) in [
        (BAR.to_owned(), "<stdin>:2:38: warning: `tip` blinks: it is hidden from 500 × ", "`hide_stage`"),
        (staggered(3), "<stdin>:2:43: warning: a sliver: an arrangement lasts for only 3 px", "one stage"),
    ] {
        let (code, out, err) = check(&[], &text);
        assert_eq!((code, err.as_str(), out.lines().count()), (0, "", 1), "{out}");
        assert!(out.starts_with(start) && out.contains(advice), "{out}");
        assert_eq!(
            check(&["--strict"], &text),
            (1, out, "error: 1 warning, and `--strict` allows none\n".into())
        );
    }
    assert_eq!(check(&["--strict"], "Pivot(a)").0, 1);
    assert_eq!(check(&["--strict"], &staggered(8)), (0, "<stdin>: ok\n".into(), String::new()));
}

#[test]
fn check_says_when_it_could_not_look_everywhere() {
    let (code, out, _) =
        check(&["--strict"], "Either(a(width = 9e6, grow = 1), b(width = 1, cost = 1, grow = 1))");
    assert!(code == 0 && out.starts_with("note: this layout is too much work to drag through"), "{out}");
}
