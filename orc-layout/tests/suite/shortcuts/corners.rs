//! Layouts at the edge of what a fast path may assume, which random ones seldom reach.

use orc_layout::{Extent, Shortcut};

use super::{compare, solver_without};
use crate::support::{SLACK, parsed, solve, solver_for};

#[test]
fn a_flow_at_its_min_is_not_priced_too_low() {
    let layout = parsed(
        "Row(Pivot(Column(Either(list(width = 50..120..)))),
           Pivot(Row(a(width = 50..80.., height = 30..45..),
             HorizontalFlow(b(width = 60..70..), c(width = 105..145..)), d(width = 30..50..))),
           page(width = 80..430..))",
    );
    for width in (400..1000).step_by(7) {
        let window = (f64::from(width), Extent::Fixed(250.0));
        assert!(solve(&mut solver_for(&layout), window).fits(), "at {width}");
        let apart = solve(&mut solver_without(&layout, &[Shortcut::Variants]), window);
        assert!(apart.fits() && apart.optimal(), "at {width}: {:?}", apart.conflicts());
        compare(&layout, &[window]).unwrap();
    }
}

#[test]
fn a_variant_that_wins_by_a_hair_where_another_starts_to_stretch_is_kept() {
    let layout = parsed(
        "Pivot(VerticalFlow(a(width = 30, height = 30),
           Pivot(turned = 100, Row(b(width = 30..60.., height = 10..20.., grow_x = 1), c)),
           d(width = 30, height = 0..40..), page))",
    );
    let loss = solve(&mut solver_for(&layout), (330, 310)).loss();
    assert!((loss - 199.9002).abs() < 1e-4, "{loss}");
}

#[test]
fn auto_is_not_a_pixel_too_long_where_squeezing_is_cheap() {
    let sizes = [(51, 38), (77, 35), (52, 40), (55, 43), (59, 32), (67, 33), (93, 34), (40, 40)];
    let widget = |(index, (width, height)): (usize, &(u32, u32))| {
        let [width, height] = [width, height].map(|size| format!("{}..{size}..", size.div_ceil(2)));
        format!("w{index}(width = {width}, height = {height}, stretch = 0, weight = 0.0001),")
    };
    let children: String = sizes.iter().enumerate().map(widget).collect();
    let around = format!("FlowAround(gap = 4, x = 80, y = 40, photo(width = 60, height = 90), {children})");
    let layout = parsed(&format!("Column({around}, page)"));
    for forbidden in [&[], Shortcut::ALL] {
        let solution = solve(&mut solver_without(&layout, forbidden), (212, Extent::Auto));
        assert!((solution.size().1 - 257.0).abs() < SLACK, "{:?} without {forbidden:?}", solution.size());
    }
}

#[test]
fn auto_is_the_least_where_a_huge_loss_widens_ties() {
    let layout =
        parsed("Row(a(height = 60), text_60_35_20_60, Free(prose_60_20_20_35), b(width = 50..73..))");
    for forbidden in [&[], Shortcut::ALL] {
        let solution = solve(&mut solver_without(&layout, forbidden), (Extent::Auto, 420));
        assert_eq!(solution.size().0, 190.0 + 60.0 + 73.0, "without {forbidden:?}");
    }
}

#[test]
fn a_sketch_that_is_a_hair_low_cuts_off_no_tie() {
    let layout = parsed(
        "Column(gap = 3,
           HorizontalFlow(next = side, a(width = 66..71..76, height = 32), b(width = 43..49..49, stretch = 0),
             c(width = 33..37..44, height = 32), d(width = 71..72..75, height = 32), e(width = 18..24..25, height = 32),
             Either(f(width = 52..54..61, stretch = 0), g(cost = 60)), h(width = 81..84..91), i),
           Row(side: VerticalFlow(), page(width = 20..120.., height = 20..120.., weight = 0.01)))",
    );
    let solution = solve(&mut solver_for(&layout), (216, 191));
    assert_eq!(solution.rect(layout.find("c").unwrap()).unwrap().y, 0.0, "the first line is the fuller");
}

/// Alone, the upper flow loses a hair less in a way that has no room, and that puts the first way out of the tie.
#[test]
fn a_way_that_has_no_room_cuts_off_no_tie_among_children_solved_apart() {
    let layout = parsed(
        "Column(
           HorizontalFlow(gap = 9, a(width = 26..51..76), b(width = 35..70..105, stretch = 0),
             c(width = 49..98..147, height = 21..41..61), d(width = 12..24..36),
             e(width = 28..55..82, height = 21..41..61, weight = 0.0001), f(width = 47..94..141), g(width = 20..40..60),
             h, i(height = 14..28..42), j(height = 16..32..48, weight = 0.0001)),
           page(height = 20..60..), HorizontalFlow(k(width = 90), l(width = 140)))",
    );
    let solution = solve(&mut solver_for(&layout), (327, 218));
    assert_eq!(solution.rect(layout.find("e").unwrap()).unwrap().y, 0.0, "the first line is the fuller");
    compare(&layout, &[(327.0, Extent::Fixed(218.0))]).unwrap();
}

/// Three splits lose 0, 0.9 and 1.2 ties more than the least, and each comes before the last in the order of ties.
#[test]
fn one_tie_after_another_does_not_lead_away_from_the_least_loss() {
    let layout = parsed(
        "Column(
           HorizontalFlow(gap = 9, next = side, a(width = 43..50..50), b(width = 48..50..52),
             c(width = 47..50..57, stretch = 0), d(width = 45..50..51, height = 26..30..36), e(width = 50..50..54),
             f(width = 47..50..50, height = 23..30..33, stretch = 0), g(width = 46..50..57),
             h(width = 44..50..52, weight = 0.0001), i(width = 44..50..51), j(width = 46..50..50, weight = 0.0001),
             k(width = 45..50..50, height = 29..30..36, stretch = 0, weight = 0.0001),
             l(width = 46..50..54, weight = 0.0001), m(width = 46..50..55, height = 27..30..36, stretch = 0)),
           page(width = 20..90..400), side: HorizontalFlow(padding = 2))",
    );
    let (loss, least) =
        (solve(&mut solver_for(&layout), (253, Extent::Auto)).loss(), (253.0f64 - 90.0).powi(2));
    assert!(loss <= least + 1e-6 + 1e-9 * least, "{loss}");
    compare(&layout, &[(253.0, Extent::Auto)]).unwrap();
}

#[test]
fn a_flow_may_go_under_its_mins_in_one_that_is_tried_without() {
    let layout = parsed(
        "Column(gap = 10, width = 60..120..,
           HorizontalFlow(HorizontalFlow(a(height = 36.5..73..73), text_20_35_20_35)),
           b(height = 10..20..), c(height = 15..30..30), d(height = 15..30..))",
    );
    for size in
        (100..400).step_by(60).flat_map(|width| (50..110).step_by(5).map(move |height| (width, height)))
    {
        let [quick, slow] = [&[][..], Shortcut::ALL].map(|it| solve(&mut solver_without(&layout, it), size));
        assert!(!quick.fits() && (quick.loss() - slow.loss()).abs() <= 0.01, "at {size:?}");
    }
}

/// Three splits lose 1.9, 0.97 and 0 ties more than the least, and come in that order.
#[test]
fn what_lost_a_tie_to_an_earlier_best_may_win_one_with_the_last() {
    let (level, free, soft) = ("height = 32", "stretch = 0", "weight = 0.0001");
    let options: [&[&str]; 16] = [
        &[level],
        &[level],
        &[],
        &[level],
        &[level, free],
        &[level],
        &[level, free],
        &[level, soft],
        &[free, soft],
        &[level, free],
        &[free],
        &[level, free],
        &[free],
        &[level, free],
        &[free, soft],
        &[level, free, soft],
    ];
    let child = |(index, options): (usize, &[&str])| match options {
        [] => format!("w{index}({level}),"),
        _ => format!("w{index}(width = 25..50..75, {}),", options.join(", ")),
    };
    let layout = parsed(&format!(
        "Row(gap = 3, HorizontalFlow(gap = 9, next = side, {}), page(width = 20..90..400, height = 20..90..400),
           side: HorizontalFlow(gap = 4, padding = 2))",
        options.into_iter().enumerate().map(child).collect::<String>()
    ));
    let solution = solve(&mut solver_for(&layout), (253, 315));
    assert_eq!(solution.rect(layout.find("w0").unwrap()).unwrap().x, 0.0, "the first flow has a child");
}
