//! No length is special: with all lengths times k and all costs times k², the answer is k times as large.

use orc_layout::{Extent, Layout, Length, Measure, NodeId, Setting, Shape, Size, Solution, Solver};

use crate::enumerator::tolerance;
use crate::support::options::{Family, decorated};
use crate::support::shrink::assert_holds;
use crate::support::text::Text;
use crate::support::{SLACK, check_geometry, for_seeds, near, numbers, parsed, random, screens};

fn scaled_size(Size { min, preferred, max }: Size, k: f64) -> Size {
    Size { min: k * min, preferred: k * preferred, max: max.map(|max| k * max) }
}

fn scaled_setting(setting: &Setting, k: f64) -> Setting {
    use Setting::*;
    match *setting {
        Width(size) => Width(scaled_size(size, k)),
        Height(size) => Height(scaled_size(size, k)),
        MaxWidth(Length::Pixels(length)) => MaxWidth((k * length).into()),
        MaxHeight(Length::Pixels(length)) => MaxHeight((k * length).into()),
        Gap(length) => Gap(k * length),
        GapX(length) => GapX(k * length),
        GapY(length) => GapY(k * length),
        Margin(length) => Margin(k * length),
        PaddingX(length) => PaddingX(k * length),
        PaddingY(length) => PaddingY(k * length),
        PaddingLeft(length) => PaddingLeft(k * length),
        PaddingRight(length) => PaddingRight(k * length),
        PaddingTop(length) => PaddingTop(k * length),
        PaddingBottom(length) => PaddingBottom(k * length),
        MarginX(length) => MarginX(k * length),
        MarginY(length) => MarginY(k * length),
        MarginLeft(length) => MarginLeft(k * length),
        MarginRight(length) => MarginRight(k * length),
        MarginTop(length) => MarginTop(k * length),
        MarginBottom(length) => MarginBottom(k * length),
        Padding(length) => Padding(k * length),
        X(length) => X(k * length),
        Y(length) => Y(k * length),
        Cost(cost) => Cost(k * k * cost),
        Optional(cost) => Optional(k * k * cost),
        Wrap(cost) => Wrap(k * k * cost),
        Turned(cost) => Turned(k * k * cost),
        _ => setting.clone(),
    }
}

/// A printed rule with its lengths and costs scaled. Its factors and its weight stay.
fn scaled_rule(rule: &str, k: f64) -> String {
    let words: Vec<_> = rule.split(' ').collect();
    let scaled = |(index, word): (usize, &&str)| match word.parse::<f64>() {
        Ok(cost) if words[index - 1] == "cost" => (k * k * cost).to_string(),
        Ok(length) if words.get(index + 1) != Some(&"*") => (k * length).to_string(),
        _ => word.to_string(),
    };
    words.iter().enumerate().map(scaled).collect::<Vec<_>>().join(" ")
}

fn scaled(layout: &Layout, k: f64) -> Layout {
    let (mut tree, mut rules) = (layout.clone(), String::new());
    for node in layout.nodes() {
        for setting in layout.options(node).unwrap().iter() {
            tree.set(node, scaled_setting(setting, k)).unwrap();
        }
    }
    for (id, rule) in layout.rules() {
        tree.remove_rule(id);
        rules += &format!("\n{}", scaled_rule(&rule.to_string(), k));
    }
    parsed(&format!("{tree}{rules}"))
}

/// The scaled layout and its answer, with the stand-in texts scaled too.
fn solve_scaled(
    layout: &Layout,
    window: [Option<f64>; 2],
    k: f64,
    prepare: fn(&mut Solver),
) -> (Layout, Solution) {
    let layout = scaled(layout, k);
    let mut solver = Solver::new(layout.clone()).unwrap();
    prepare(&mut solver);
    for (name, node) in layout.names() {
        let Some(text) = Text::named(name) else { continue };
        let [width, height] = [text.measure().width, text.measure().height].map(|size| scaled_size(size, k));
        solver.set_measure(node, Measure::new(width, height).wrap(k * k * text.wrap));
    }
    let mut shapes = |node: NodeId, width: f64| {
        // Dividing must not take a width below that of a line which just fits.
        let shape = Text::named(layout.name(node).unwrap()).unwrap().wrapped(width / k + 1e-9);
        Shape::new(k * shape.width, k * shape.height)
    };
    let [width, height] =
        window.map(|length| length.map_or(Extent::Auto, |length| Extent::Fixed(k * length)));
    let solution = solver.solve_with((width, height), &mut shapes).clone();
    (layout, solution)
}

/// Whether there were two proved answers that fit to compare.
fn check_scales(
    layout: &Layout,
    window: [Option<f64>; 2],
    k: f64,
    prepare: fn(&mut Solver),
) -> Result<bool, String> {
    let [(layout, plain), (_, large)] = [1.0, k].map(|k| solve_scaled(layout, window, k, prepare));
    let fault = |what: String| Err(format!("in {window:?} and scaled by {k}, {what}"));
    if !(plain.optimal() && large.optimal()) {
        return Ok(false);
    } else if plain.fits() != large.fits() {
        return fault(format!("fits goes from {} to {}", plain.fits(), large.fits()));
    } else if !plain.fits() {
        return Ok(false);
    } else if (large.loss() / (k * k) - plain.loss()).abs() > tolerance(plain.loss()) {
        return fault(format!("the loss goes from {} to k² times {}", plain.loss(), large.loss() / (k * k)));
    }
    // The 10⁻⁶ of a tie does not scale, so the larger of the two may rightly take a gain that the smaller calls a tie.
    let tie = |loss: f64| 1e-6 + 1e-9 * loss;
    let (smaller, larger, ratio) = if k > 1.0 { (&plain, &large, k) } else { (&large, &plain, k.recip()) };
    let gain = smaller.loss() - larger.loss() / (ratio * ratio);
    if gain <= tie(smaller.loss()) && gain * ratio * ratio > tie(larger.loss()) {
        return Ok(false);
    }
    for node in layout.nodes() {
        let (plain, large) = (plain.rect(node).map(numbers), large.rect(node).map(numbers));
        let large = large.map(|rect| rect.map(|length| length / k));
        if !near(plain.as_slice().as_flattened(), large.as_slice().as_flattened(), SLACK + SLACK / k) {
            return fault(format!("{:?} goes from {plain:?} to k times {large:?}", layout.name(node)));
        }
    }
    Ok(true)
}

fn compare(seeds: u64, least_rules: usize, prepare: fn(&mut Solver)) {
    let (mut drawn, compared) = (0, std::cell::Cell::new(0));
    for_seeds(seeds, |rng| {
        let (widgets, rules) = (rng.usize(2..=8), rng.usize(..5).saturating_sub(2).max(least_rules));
        let (layout, (width, height)) = if least_rules == 0 && rng.u8(..4) == 0 {
            (screens::screen(rng), screens::size(rng))
        } else {
            (random::layout(rng, widgets, rules), random::size(rng, widgets))
        };
        let window = [Some(width), (rng.u8(..8) > 0).then_some(height)];
        // A measure's cost for a line is cut off at 10⁷, which a larger k would pass.
        let k = rng.choice([0.5, 1.1, 3.0, 16.0, 100.0, 500.0]).unwrap();
        let layout = if rng.u8(..3) == 0 { decorated(rng, layout, Family::ABSOLUTE) } else { layout };
        drawn += 1;
        assert_holds(&layout, |layout| {
            check_scales(layout, window, k, prepare)
                .map(|both| compared.update(|count| count + u32::from(both)))
        });
    });
    println!("{} of {drawn} skipped: no proved fit, or a tie at one scale only", drawn - compared.get());
    assert!(3 * compared.get() > drawn, "only {} of {drawn} answers were compared", compared.get());
}

#[test]
fn scaling_the_layout_scales_the_answer() {
    compare(600, 0, |_| {});
}

#[test]
#[cfg(feature = "z3")]
fn scaling_the_layout_scales_the_answer_where_z3_picks_branches() {
    compare(20, 2, |solver| solver.set_z3_threshold(1));
}

#[test]
fn panels_that_rules_keep_apart_fit_at_any_scale() {
    let panel =
        |index| format!("p{index}(width = 150..190.., height = 120..{}.., stretch = 0),", 150 + 10 * index);
    let mut text = format!("Free({})", (0..8).map(panel).collect::<String>());
    for (a, b) in (0..8).flat_map(|a| (0..a).map(move |b| (a, b))) {
        text += &format!(
            " require p{a}.right <= p{b}.left or p{b}.right <= p{a}.left or p{a}.bottom <= p{b}.top or p{b}.bottom <= p{a}.top"
        );
    }
    for k in [1.0, 3.0, 10_000.0] {
        let (layout, solution) = solve_scaled(&parsed(&text), [Some(800.0), Some(500.0)], k, |_| {});
        assert!(solution.fits(), "scaled by {k}: {:?}", solution.conflicts());
        assert_eq!(solution.stats().z3_calls > 0, cfg!(feature = "z3"));
        assert_eq!(check_geometry(&layout, &solution), Ok(()));
    }
}

/// Whether Z3 alone finds that there is room for `wide`.
#[cfg(feature = "z3")]
fn pure_z3_shows_wide(rule: &str, k: f64) -> bool {
    let text = "Either(wide(width = 200..200.., stretch = 0), narrow(width = 10, stretch = 0, cost = 50))";
    let prepare = |solver: &mut Solver| solver.set_strategy(orc_layout::strategy::named("pure-z3").unwrap());
    let (layout, solution) = solve_scaled(&parsed(&format!("{text} {rule}")), [Some(500.0); 2], k, prepare);
    solution.rect(layout.find("wide").unwrap()).is_some()
}

#[test]
#[cfg(feature = "z3")]
fn pure_z3_reads_lengths_and_factors_of_any_size() {
    for k in [1.0, 10.0, 20_000.0] {
        assert!(pure_z3_shows_wide("", k), "scaled by {k}");
    }
    for rule in ["3000 * wide.width >= 900000", "1e-8 * wide.width >= 3e-6", "-1e9 * wide.width <= -300"] {
        assert!(pure_z3_shows_wide(&format!("require {rule}"), 1.0), "{rule}");
    }
}

#[test]
fn ties_beside_an_aspect_ratio_go_the_same_way_at_a_large_scale() {
    let under_a_nudge = "Row(height = 90..120.., a(aspect = 0.5), b(cost = 100),
        FlowAround(padding = 5, optional = 0, c(height = 0..50..), d(height = 30..60..)))";
    let in_a_program = "Column(gap = 6,
        HorizontalFlow(gap = 4, Either(aspect = 2, a(width = 60..72..72, height = 28, aspect = 1.5)), b(width = 60..72..72),
          c(width = 60..72..72, height = 28, stretch = 0), d(width = 60..72..72, height = 28, stretch = 0)),
        page(width = 60..200.., height = 40..120.., weight = 0.01, grow = 1))";
    let short_of_height = "HorizontalFlow(padding = 5,
        Pivot(turned = 100, padding = 5, Row(a(width = 0..100..), b(width = 100..100.., height = 30..60.., stretch = 0))),
        VerticalFlow(gap = 10, page(aspect = 2), c(width = 0..100.., height = 0..100.., grow = 1), d(height = 30, aspect = 2),
          e(width = 0..20.., height = 0..20..20, stretch = 0)),
        f(height = 10..20.., stretch = 0))";
    // The min and the max of `e` hold each other in place, at any multipliers.
    let held_in_place = "HorizontalFlow(padding = 5, a(width = 20..20..), b(height = 30..40..50, stretch = 0),
        c(width = 100..100.., height = 30..60.., stretch = 0),
        VerticalFlow(gap = 10, page(aspect = 2), d(width = 0..100.., height = 0..100.., weight = 0.1, grow = 1),
          e(height = 30, aspect = 2), f(width = 0..20.., height = 0..20..20, stretch = 0)),
        g(width = 100..100.., height = 10..20.., stretch = 0))
        prefer(1) a.top <= 0.5 * c.bottom";
    for (text, window) in [
        (held_in_place, [Some(316.0), Some(333.0)]),
        (under_a_nudge, [Some(430.0), None]),
        (in_a_program, [Some(254.0), Some(260.0)]),
        (short_of_height, [Some(316.0), Some(333.0)]),
    ] {
        assert_eq!(check_scales(&parsed(text), window, 500.0, |_| ()), Ok(true));
    }
}

#[test]
fn the_high_price_of_a_band_that_nothing_fills_does_not_break_a_tie() {
    let text = "FlowAround(padding = 5, fixed(height = 100..100..), a(height = 45..60.., stretch = 0),
        Row(padding = 5, b(height = 73, weight = 5)))";
    for k in [3.0, 16.0, 100.0, 500.0, 10_000.0] {
        assert_eq!(check_scales(&parsed(text), [Some(345.0), None], k, |_| ()), Ok(true));
    }
}

#[test]
fn a_gain_of_less_than_a_tie_counts_at_a_larger_scale() {
    // With the text wrapped, the rule can give way by a hair, which saves 6.25e-7.
    let layout = parsed(
        "FlowAround(fixed(width = 60), a(width = 15..30.., weight = 0.001), FlowAround(padding = 5, b, prose4_35_60))
        prefer(10) fixed.right == 2 * b.left",
    );
    let heights = [1.0, 500.0].map(|k| solve_scaled(&layout, [Some(135.0), None], k, |_| ()).1.size().1 / k);
    assert_eq!(heights, [30.0, 50.0]);
}

#[test]
fn a_stage_does_not_win_an_auto_height_by_leaving_fewer_pictures_to_squeeze() {
    let text = "HorizontalFlow(a(width = 36.5..73.., height = 0..30..), b(width = 36.5..73.., aspect = 1.5),
        c(width = 36.5..73.., aspect = 0.5, hide_stage = 3), d(width = 36.5..73.., aspect = 0.5))";
    for k in [1.0, 16.0, 100.0, 500.0] {
        let (layout, solution) = solve_scaled(&parsed(text), [Some(430.0), None], k, |_| ());
        assert!(solution.rect(layout.find("c").unwrap()).is_some(), "scaled by {k}");
    }
}

#[test]
fn text_in_a_box_with_a_ratio_takes_the_least_auto_height_at_any_scale() {
    let layout = parsed(
        "let frame = Column(aspect = 0.5, prose_20_35_35)
        Grid(columns = 2, a(width = 0..50..50, column_span = 2), b, frame, c(height = 30..60.., optional = 500))",
    );
    for k in [0.5, 1.0, 3.0, 16.0, 100.0, 500.0] {
        let (layout, solution) = solve_scaled(&layout, [Some(210.0), None], k, |_| {});
        let frame = numbers(solution.rect(layout.find("frame").unwrap()).unwrap()).map(|length| length / k);
        assert!(near(&frame, &[175.0, 0.0, 35.0, 70.0], SLACK), "scaled by {k}: {frame:?}");
    }
}

#[test]
fn being_easier_to_squeeze_does_not_win_a_tie_in_an_auto_height() {
    let beside_a_picture = "Free(
        VerticalFlow(a(width = 60, cost = 100, aspect = 0.5), b(height = 36.5..73.., stretch = 0)),
        HorizontalFlow(c(height = 36.5..73.., stretch = 0), d(height = 50..100..), e(height = 73..73.., stretch = 0)))";
    let around_a_picture = "VerticalFlow(gap = 10, a(width = 20, height = 20, stretch = 0),
        Either(aspect = 2, b(height = 10..20..), c(cost = 500)),
        d(width = 20, height = 20, stretch = 0), e(width = 20, height = 20, stretch = 0, cost = 100))";
    let in_a_picture = "Column(Row(HorizontalFlow(aspect = 1.5,
            HorizontalFlow(a(width = 20, height = 50..100..100, stretch = 0), b(width = 50..100.., stretch = 0)),
            c(width = 45..60..110, height = 60..60.., stretch = 0, hide_stage = 3))),
        d(width = 1))";
    for (text, width) in [(beside_a_picture, 135.0), (around_a_picture, 117.0), (in_a_picture, 280.0)] {
        assert_eq!(check_scales(&parsed(text), [Some(width), None], 100.0, |_| ()), Ok(true));
    }
}

#[test]
fn one_ratio_in_another_has_the_same_auto_height_at_any_scale() {
    let turning = "Pivot(aspect = 1.5, Column(Row(a(aspect = 1), b), c(height = 60)))";
    let beside_text = "HorizontalFlow(Column(aspect = 1, page(aspect = 1), a(height = 20..20..)),
        prose_20_60_35_20(grow_x = 1, aspect = 1.5))";
    for (text, width, k) in [(turning, 570.0, 500.0), (turning, 570.0, 10_000.0), (beside_text, 353.0, 100.0)]
    {
        assert_eq!(check_scales(&parsed(text), [Some(width), None], k, |_| ()), Ok(true));
    }
}
