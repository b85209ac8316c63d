//! Percentages hold, whatever their parents' sizes depend on.

use std::cell::Cell;

use orc_layout::{
    Configure, Extent, Kind, Layout, NodeId, Setting, Size, Solution, Solver, percent, row, widget,
};

use crate::support::options::{Family, decorated};
use crate::support::shrink::assert_holds;
use crate::support::{SLACK, assert_drawn, check_geometry, for_seeds, parsed, random, solve, solver_for};

#[test]
fn min_wins_over_max_and_both_over_preferred() {
    for (size, width) in
        [("10..50%..80", 80.0), ("150..25%..", 150.0), ("120..10..25%", 120.0), ("10%..5..", 20.0)]
    {
        assert_drawn(
            &format!("Row(a(width = {size}, stretch = 0), page)"),
            (200, 9),
            &[("a", &[0.0, 0.0, width, 9.0])],
        );
    }
}

#[test]
fn a_percentage_is_of_the_inside_of_the_parent() {
    let text = "Column(padding_x = 10, Row(margin_left = 20, padding_right = 60, Pivot(padding = 3, a(width = 50%, stretch = 0)), page))";
    assert!(assert_drawn(text, (300, 9), &[("a", &[33.0, 3.0, 100.0, 3.0])]).optimal());
    assert_drawn("a(width = 50%, height = 25%, stretch = 0)", (300, 40), &[("a", &[0.0, 0.0, 150.0, 10.0])]);
}

#[test]
fn a_parent_that_has_what_its_siblings_leave_gives_a_proved_answer() {
    let text = "Row(side(width = 100, stretch = 0, optional = 500), Column(grow = 1, a(width = 50..50%.., stretch = 0)))";
    assert!(assert_drawn(text, (400, 9), &[("a", &[100.0, 0.0, 150.0, 9.0])]).optimal());
    assert!(assert_drawn(text, (140, 9), &[("side", &[]), ("a", &[0.0, 0.0, 70.0, 9.0])]).optimal());
}

#[test]
fn a_parent_that_hugs_has_room_for_its_percentages() {
    let both = "a(width = 75%, stretch = 0), b(width = 50, stretch = 0)";
    assert_drawn(&format!("Row(Row({both}), page)"), (400, 9), &[("a", &[0.0, 0.0, 150.0, 9.0])]);
    for width in [Extent::Auto, Extent::AtLeast(60.0)] {
        assert_drawn(&format!("Row({both})"), (width, 9), &[("b", &[150.0, 0.0, 50.0, 9.0])]);
    }
}

#[test]
fn what_no_size_of_the_parent_has_room_for_does_not_fit() {
    let mut solver = Solver::new(parsed("Row(Row(a(width = 100%), b(width = 50)), page)")).unwrap();
    for width in [Extent::Fixed(400.0), Extent::Auto] {
        assert!(!solver.solve((width, 9)).fits());
    }
}

#[test]
fn a_parent_that_is_held_to_a_guess_keeps_to_its_own_size() {
    let layout = parsed(
        "own: VerticalFlow(width = 20..25%.., a(width = 0..60.., max_width = 75%), b(height = 37.5..50..))",
    );
    let solution = solve(&mut solver_for(&layout), (322, 290));
    let width = solution.rect(layout.find("own").unwrap()).unwrap().width;
    assert!(solution.fits() && width >= 20.0 - SLACK, "it is {width} wide");
}

#[test]
fn a_program_that_has_only_a_sliver_of_room_does_not_lose_less_than_its_bound() {
    let layout = parsed(
        "FlowAround(y = 40,
          a(height = 22.5..30..40), b(width = 25%, height = 20..40..90), page(height = 25%..40..100),
          c(height = 75..100..100))
        require a.height == 0.5 * c.height - 20 and c.height >= 100 or c.center_x == 2 * c.right + 10 cost 500
          or b.height == 100 or a.width >= 100 cost 3000 or page.center_x == c.center_x + 10 and a.width == b.width + 10",
    );
    let solution = solve(&mut solver_for(&layout), (130, Extent::Auto));
    // The others take 170 px, which is three times what the page must.
    let loss = (170.0 / 3.0 - 40.0f64).powi(2);
    assert!(solution.fits() && (solution.loss() - loss).abs() < 1e-3, "it loses {}", solution.loss());
}

#[test]
fn nor_does_one_whose_huge_multipliers_come_from_an_earlier_guess() {
    let layout = parsed(
        "Grid(columns = 3,
          a(width = 30..60..), b(width = 73), prose_60_20_20_20(column_span = 2, row_span = 2),
          c(width = 10%, height = 100..100..), d(width = 50..100.., height = 25%))",
    );
    let solution = solve(&mut solver_for(&layout), (200, Extent::Auto));
    // The row of `c` takes 100 px, which is three times what `d` must.
    let height = solution.size().1;
    assert!(solution.fits() && (height - 400.0 / 3.0).abs() < SLACK, "it is {height} high");
}

#[test]
fn nor_does_one_whose_sliver_is_thinner_than_the_precision() {
    let layout = parsed(
        "Pivot(Grid(columns = 3,
          FlowAround(y = 40, height = 0..60..25%, a(height = 20..50%..), b(width = 73, height = 75..100..)),
          Either(column_span = 2, row_span = 2, Column(c(height = 40), d(overflow = true)), e(width = 20, stretch = 0))))
        require d.width == b.width and c.right >= 0.5 * c.right",
    );
    // With `a` at half its parent, no band is more than 40 px high. On the way, each total is checked against its bound.
    let solution = solve(&mut solver_for(&layout), (360, Extent::Auto));
    let height = solution.size().1;
    assert!(!solution.fits() && (height - 80.0).abs() < SLACK, "it is {height} high");
}

#[test]
fn a_text_does_not_keep_a_shape_that_a_percentage_no_longer_allows() {
    let mut solver = solver_for(&parsed("Free(page, text_60_35_60(width = 0..60..25%))"));
    assert_eq!([422, 178].map(|width| solve(&mut solver, (width, 300)).loss()), [30.0, 60.0]);
}

#[test]
fn a_max_alone_lets_a_bubble_hug_its_text_and_wrap_it() {
    let text = "Column(bubble: Row(max_width = 75%, align_x = end, padding = 5, text_60_60_60))";
    assert_drawn(text, (400, 100), &[("bubble", &[200.0, 0.0, 200.0, 30.0])]);
    assert_drawn(text, (200, 100), &[("bubble", &[65.0, 0.0, 135.0, 50.0])]);
    assert_drawn(
        "Row(a(width = 50..80.., max_width = 20, stretch = 0))",
        (200, 9),
        &[("a", &[0.0, 0.0, 50.0, 9.0])],
    );
}

#[test]
fn the_builders_say_what_the_notation_does() {
    let built = Layout::new(row([
        widget("a").width(5).relative_width((180, percent(25), 320)),
        widget("b").relative_height((1, 2)),
    ]));
    assert_eq!(built, parsed("Row(a(width = 180..25%..320), b(height = 1..2..))"));
}

/// The size that each shown node with a percentage on `axis` has in the parent that it is drawn in.
fn sizes_as_drawn(layout: &Layout, solution: &Solution, axis: usize) -> Vec<(NodeId, Size)> {
    let length = |node| solution.rect(node).map(|rect| [rect.width, rect.height][axis]);
    let size = |node: NodeId| {
        let size = layout.options(node)?.iter().find_map(|setting| match (setting, axis) {
            (Setting::RelativeWidth(size), 0) | (Setting::RelativeHeight(size), 1) => Some(*size),
            _ => None,
        })?;
        let mut around = std::iter::successors(layout.parent(node), |&it| layout.parent(it));
        let inside = match around.find(|&it| !matches!(layout.kind(it), Some(Kind::Either | Kind::Pivot))) {
            None => <[f64; 2]>::from(solution.size())[axis],
            Some(parent) => {
                let padding = layout
                    .options(parent)?
                    .iter()
                    .find_map(|it| if let Setting::Padding(room) = it { Some(*room) } else { None });
                length(parent)? - 2.0 * padding.unwrap_or(0.0)
            }
        };
        length(node).map(|_| (node, size.within(inside.max(0.0))))
    };
    layout.nodes().filter_map(size).collect()
}

#[test]
fn percentages_hold_in_any_parent() {
    let (checked, proved) = (Cell::new(0), Cell::new(0));
    for_seeds(400, |rng| {
        let (widgets, rules) = (rng.usize(2..=8), usize::from(rng.u8(..4) == 0));
        // With places or connected flows, the parent in the file is not the one on screen.
        let mut layouts = std::iter::repeat_with(|| random::layout(rng, widgets, rules));
        let layout =
            layouts.find(|it| !it.to_string().contains("let ") && !it.to_string().contains("next")).unwrap();
        let (layout, (width, height)) =
            (decorated(rng, layout, &[Family::Percentages]), random::size(rng, widgets));
        let height =
            rng.choice([Extent::Auto, Extent::AtLeast(height), height.into(), height.into()]).unwrap();
        assert_holds(&layout, |layout| {
            let solution = solve(&mut solver_for(layout), (width, height));
            check_geometry(layout, &solution)?;
            for axis in (0..2).filter(|_| solution.fits()) {
                for (node, Size { min, max, .. }) in sizes_as_drawn(layout, &solution, axis) {
                    let rect = solution.rect(node).unwrap();
                    let (length, name) = ([rect.width, rect.height][axis], layout.name(node).unwrap());
                    // A text is never narrower than its longest word.
                    let max = max.filter(|_| !name.contains('_')).unwrap_or(f64::INFINITY);
                    if length < min - SLACK || length > max + SLACK {
                        return Err(format!(
                            "in {width} by {height:?}, {name} is {length} and not from {min} to {max}"
                        ));
                    }
                    checked.update(|count| count + 1);
                    proved.update(|count| count + u32::from(solution.optimal()));
                }
            }
            Ok(())
        });
    });
    println!("{} percentages were checked, and {} were in proved answers", checked.get(), proved.get());
    assert!(checked.get() > 300 && 2 * proved.get() > checked.get());
}

#[test]
fn rounding_in_the_guess_at_a_parent_does_not_spoil_an_exact_fit() {
    for percent in 74..=77 {
        let layout = parsed(&format!(
            "HorizontalFlow(width = 100..200.., height = 30..60..70,
              a(width = 40, aspect = 2),
              either: Either(b(width = 40..40..50), icon(width = 20, aspect = 2)),
              Either(width = {percent}%..40..100, prose_60_35(height = 10%..40..100), c(height = 20, stretch = 0)),
              Pivot(padding = 5, VerticalFlow(padding = 5, row: Row(
                d(width = 30..60.., height = 15..20.., weight = 0.1), e(height = 0..30..), f(width = 10..20..)))))
            require icon.center_y >= either.center_y + 10 or row.center_y == 40"
        ));
        let solution = solve(&mut solver_for(&layout), (398, 127));
        assert!(solution.fits(), "{percent}%: {:?}", solution.conflicts());
        // The rule leaves `e` 20 of its 30 px.
        assert!((solution.loss() - 100.0).abs() < 0.01, "{percent}%: {}", solution.loss());
    }
}
