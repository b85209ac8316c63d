//! Flows that compete with one another, or with a sidebar, for the length of a line.

use std::cell::Cell;

use fastrand::Rng;
use orc_layout::{Extent, Layout, Shortcut, Solution, Solver};

use super::{Mix, children, compare};
use crate::support::shrink::assert_holds;
use crate::support::{check_geometry, for_seeds, parsed, solve, solver_for};

const MIX: Mix = Mix {
    losses: &[", stretch = 0", ", stretch = 0", ""],
    wraps: &[0, 0, 60],
    room: 0.7,
    scrolls: 4,
    choosing: 0.2,
    most_children: 8,
    tools: false,
    families: &[],
};

/// Two or three panes, and a window that may be too small for them.
fn random_panes(rng: &mut Rng) -> (Layout, (f64, Extent)) {
    let (count, mut area) = (rng.usize(2..=3), 10_000.0);
    let mut pane = |index: usize| {
        let (children, own) = children(rng, &MIX);
        // Each name has one number, and a text has its words after that.
        let children = ["w", "icon", "text"].iter().fold(format!(" {children}"), |all, name| {
            (0..10).fold(all, |all, digit| {
                all.replace(&format!("{name}{digit}"), &format!("{name}x{index}x{digit}"))
            })
        });
        let spacing = format!("gap = 4, wrap = {}", rng.choice(MIX.wraps).unwrap());
        area += own;
        let flow = match rng.u8(..8) {
            0 => format!(
                "FlowAround({spacing}, x = 40, y = 30, photo{index}(width = 50, height = 60), {children})"
            ),
            1 => format!("VerticalFlow({spacing}, {children})"),
            2 => format!("HorizontalFlow({spacing}, balance = near, {children})"),
            _ => format!("HorizontalFlow({spacing}, {children})"),
        };
        match rng.u8(..8) {
            0 => format!("Column(title{index}(width = 40..90.., height = 20, stretch = 0), {flow})"),
            1 if index > 0 => format!("side{index}(width = 30..90.., height = 0..50.., stretch = 0)"),
            2 if index > 0 => {
                format!("Either(nav{index}(width = 90, stretch = 0), rail{index}(width = 30, cost = 200))")
            }
            _ => flow,
        }
    };
    let panes = (0..count).map(&mut pane).collect::<Vec<_>>().join(", ");
    let layout = parsed(&match rng.u8(..5) {
        0 => format!("Column(gap = 6, {panes})"),
        1 => format!("Row(Column({panes}), aside(width = 20..70.., stretch = 0))"),
        2 => format!("Column(Row(gap = 6, {panes}), page(height = 0..60.., weight = 0.01, stretch = 0))"),
        _ => format!("Row(gap = 6, {panes})"),
    });
    let [width, height] =
        [1.3, 0.8].map(|scale| (scale * area.sqrt() * (MIX.room + 0.6 * rng.f64())).round());
    (layout, (width, if rng.u8(..MIX.scrolls) == 0 { Extent::Auto } else { height.into() }))
}

fn solve_within(layout: &Layout, window: (f64, Extent), budget: u64) -> Solution {
    let mut solver = solver_for(layout);
    solver.set_budget(budget);
    solve(&mut solver, window)
}

#[test]
fn shortcuts_change_nothing_where_flows_share_a_line() {
    let compared = Cell::new(0);
    for_seeds(100, |rng| {
        let (layout, window) = random_panes(rng);
        let count =
            |taken: Vec<Shortcut>| compared.update(|all| all + usize::from(taken.contains(&Shortcut::Share)));
        assert_holds(&layout, |layout| compare(layout, &[window]).map(count));
    });
    assert!(compared.get() >= 10, "only {} answers were compared", compared.get());
}

#[test]
fn panes_that_fit_do_so_on_any_budget_and_claim_no_false_proof() {
    let (all, compared) = (Cell::new(0), Cell::new(0));
    for_seeds(400, |rng| {
        let (layout, window) = random_panes(rng);
        let budget = rng.choice([0, 300, 3_000, 20_000]).unwrap();
        assert_holds(&layout, |layout| {
            let [hasty, patient] =
                [budget, Solver::DEFAULT_BUDGET / 10].map(|budget| solve_within(layout, window, budget));
            check_geometry(layout, &hasty)?;
            all.update(|count| count + 1);
            compared.update(|count| count + usize::from(patient.fits()));
            let is_worse = hasty.optimal() && hasty.loss() > patient.loss() + 1e-5 + 1e-8 * patient.loss();
            match patient.fits() && (!hasty.fits() || is_worse) {
                true => Err(format!(
                    "at {window:?} a budget of {budget} gives {:?}, and more gives {}",
                    (hasty.fits(), hasty.loss()),
                    patient.loss()
                )),
                false => Ok(()),
            }
        });
    });
    println!("{} of {} layouts fit, and were compared", compared.get(), all.get());
    assert!(2 * compared.get() >= all.get());
}

/// Chips of many widths and heights, each of which may give up a fifth of its width.
fn chips(name: &str, count: usize) -> String {
    let mut rng = Rng::with_seed(count as u64);
    let chip = |index| {
        let (width, height) = (5 * rng.u32(8..24), rng.u32(28..36));
        format!("{name}{index}(width = {}..{width}..{width}, height = {height}, stretch = 0),", width * 4 / 5)
    };
    (0..count).map(chip).collect()
}

/// It must take no more than a few frame budgets.
fn solve_in_a_frame(text: &str, window: (f64, Extent)) -> Solution {
    let layout = parsed(text);
    let solution = solve_within(&layout, window, Solver::FRAME_BUDGET);
    check_geometry(&layout, &solution).unwrap();
    let work = solution.stats().work;
    assert!(work <= 3 * Solver::FRAME_BUDGET, "at {window:?} it takes {work}");
    solution
}

#[test]
fn flows_side_by_side_keep_to_the_frame_budget() {
    let text = format!(
        "Row(HorizontalFlow(gap = 4, {}), HorizontalFlow(gap = 4, {}))",
        chips("a", 100),
        chips("b", 70)
    );
    for height in [Extent::Auto, 1500.into()] {
        let solution = solve_in_a_frame(&text, (1000.0, height));
        assert_eq!((solution.fits(), solution.loss()), (true, 0.0));
    }
    let solution = solve_in_a_frame(&text, (1000.0, 300.into()));
    assert!(!solution.fits() && !solution.conflicts().is_empty());
}

#[test]
fn shares_do_not_multiply_from_level_to_level() {
    let level = |index: usize| format!("Row(HorizontalFlow(gap = 2, {}), ", chips(&format!("a{index}_"), 5));
    let text = (0..30).map(level).collect::<String>() + "page" + &")".repeat(30);
    for height in [Extent::Auto, 120.into()] {
        assert!(solve_in_a_frame(&text, (5400.0, height)).fits());
    }
}

#[test]
fn a_flow_around_a_picture_leaves_a_sidebar_its_width_within_a_frame() {
    let text = format!(
        "Row(FlowAround(gap = 4, x = 60, y = 40, photo(width = 140, height = 110), {}),
          side(width = 100..300.., stretch = 0))",
        chips("a", 100)
    );
    for width in [700.0, 800.0, 900.0, 1000.0] {
        let solution = solve_in_a_frame(&text, (width, Extent::Auto));
        assert_eq!((solution.fits(), solution.loss()), (true, 0.0));
    }
}

#[test]
fn choices_around_a_picture_do_not_make_a_frame_endless() {
    let tool = |index: u32| {
        let (width, height) = (40 + index * 37 % 80, 28 + index * 5 % 9);
        format!(
            "Either(label{index}(width = {width}, height = {height}, stretch = 0),
              icon{index}(width = 30, height = 30, stretch = 0, cost = 50)),"
        )
    };
    let tools: String = (0..60).map(tool).collect();
    let text = format!("FlowAround(gap = 4, x = 60, y = 40, photo(width = 140, height = 110), {tools})");
    for height in [Extent::Auto, 250.into()] {
        assert!(solve_in_a_frame(&text, (900.0, height)).fits());
    }
}
