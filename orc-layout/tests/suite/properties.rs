//! The model's promises, on random layouts.

use std::cell::Cell;

use fastrand::Rng;
use orc_layout::{Error, Extent, Kind, Layout, Solver, Viewport, strategy};

use crate::support::options::{self, Family, decorated, maybe_decorated};
use crate::support::random::{self, Generator};
use crate::support::shrink::assert_holds;
use crate::support::{
    SLACK, check_geometry, check_same, for_seeds, near, parsed, shapes_for, solve, solver_for,
};

/// A solver that gives up early on the hardest layouts, which keeps the tests quick. Its answers must still be valid.
fn hasty_solver_for(layout: &Layout) -> Solver {
    let mut solver = solver_for(layout);
    solver.set_budget(Solver::DEFAULT_BUDGET / 200);
    solver
}

#[test]
fn nothing_leaves_the_window_or_overlaps() {
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(8..=24), rng.usize(..3));
        let layout = random::layout(rng, widgets, rules);
        let (size, layout) = (random::size(rng, widgets), maybe_decorated(rng, layout));
        assert_holds(&layout, |layout| {
            check_geometry(layout, &solve(&mut hasty_solver_for(layout), size))
                .map_err(|fault| format!("at {size:?}, {fault}"))
        });
    });
}

/// The search for the least misfit must pay for all that it lets give way, or it would find none to name.
#[test]
fn a_layout_that_does_not_fit_names_what_gives_way() {
    let (mut tried, misfits) = (0, Cell::new(0));
    for_seeds(600, |rng| {
        let (widgets, rules) = (rng.usize(2..=6), rng.usize(1..=3));
        let layout =
            if rng.bool() { random::layout(rng, widgets, rules) } else { random::held_in_a_band(rng) };
        let (size, layout) = (random::size(rng, widgets), maybe_decorated(rng, layout));
        tried += 1;
        assert_holds(&layout, |layout| {
            let solution = solve(&mut hasty_solver_for(layout), size);
            misfits.update(|count| count + u32::from(!solution.fits()));
            match solution.conflicts().iter().find(|conflict| conflict.message.contains("a thousandth")) {
                Some(conflict) => Err(format!("at {size:?}, {}", conflict.message)),
                None => Ok(()),
            }
        });
    });
    println!("{} of {tried} skipped: they fit", tried - misfits.get());
    assert!(5 * misfits.get() > tried);
}

#[test]
fn a_band_does_not_shrink_the_spacing_in_it_to_meet_a_rule() {
    for inside in ["FlowAround(b(height = 25..50..))", "Row(padding_y = 20, b(height = 0..10..))"] {
        let layout = parsed(&format!(
            "FlowAround(a(width = 10, height = 30), {inside}, c) require b.top <= 20 and c.center_y >= 40"
        ));
        for &name in strategy::NAMES {
            let mut solver = solver_for(&layout);
            solver.set_strategy(strategy::named(name).unwrap());
            let solution = solve(&mut solver, (110, 220));
            let rect = solution.rect(layout.find("b").unwrap()).unwrap();
            assert!(rect.y >= 30.0 - SLACK, "{name} puts `b` at {rect:?} in {inside}");
            assert!(matches!(solution.conflicts(), [only] if only.rule.is_some()), "{name}: {inside}");
        }
    }
}

/// Makes a random edit, which the solver may refuse, and says what it was.
fn edit(solver: &mut Solver, rng: &mut Rng, step: u32) -> Result<String, Error> {
    let (before, choice, index) = (solver.layout().clone(), rng.u8(..8), rng.usize(..4));
    let family = *rng.choice(Family::ALL).unwrap();
    let rarer = Some(options::setting(rng, family)).filter(|_| rng.u8(..3) == 0);
    let mut generator = Generator::new(rng, 1000 * (step + 1));
    let [node, other] = [(); 2].map(|()| generator.node_in(&before, |_| true).unwrap());
    let [name, other_name] = [node, other].map(|node| before.name(node).unwrap_or("a place"));
    match choice {
        0 => solver.edit(|layout| layout.remove(node)).map(|()| format!("remove {name}")),
        1 => solver
            .edit(|layout| layout.move_to(node, other, index))
            .map(|()| format!("move {name} into {other_name}")),
        2 => {
            let tree = generator.tree(index, 2);
            solver.edit(|layout| layout.insert(node, index, tree)).map(|_| format!("insert into {name}"))
        }
        3 => {
            let rule = generator.rule(&before);
            solver.edit(|layout| Ok(layout.add_rule(rule.clone()))).map(|_| format!("add {rule}"))
        }
        4 if before.rules().count() > 0 => {
            let (id, rule) = before.rules().next().unwrap();
            solver.edit(|layout| Ok(layout.remove_rule(id))).map(|_| format!("remove {rule}"))
        }
        _ => {
            let setting = rarer.unwrap_or_else(|| generator.setting());
            solver.set(node, setting.clone()).map(|()| format!("set {setting} on {name}"))
        }
    }
    .inspect(|_| crate::support::measure_texts(solver, |node| before.kind(node) != Some(Kind::Widget)))
    .inspect_err(|_| assert_eq!(solver.layout(), &before, "a refused edit changed the layout"))
}

fn compare_warm_with_cold(seeds: u64, with_edits: bool) {
    for_seeds(seeds, |rng| {
        let (widgets, rules) = (rng.usize(2..=10), rng.usize(..5).saturating_sub(2));
        let layout = random::layout(rng, widgets, rules);
        let layout = maybe_decorated(rng, layout);
        assert_holds(&layout, |layout| {
            let (rng, mut history) = (&mut rng.clone(), Vec::new());
            let (mut solver, mut size) = (hasty_solver_for(layout), random::size(rng, widgets));
            let edited = |solver: &Solver| match solver.layout() {
                now if now == layout => String::new(),
                now => format!(", which made\n{now}from"),
            };
            for step in 0..10 {
                match rng.u8(..if with_edits { 8 } else { 4 }) {
                    0 => size = random::size(rng, widgets),
                    1 => size = (size.1, size.0),
                    2 => size.0 += f64::from(rng.i8(-9..10)),
                    3 => size.1 += f64::from(rng.i8(-9..10)),
                    _ => history.extend(edit(&mut solver, rng, step)),
                }
                let height = if rng.u8(..10) == 0 { Extent::Auto } else { size.1.into() };
                let viewport = Viewport::new(size.0, height);
                history.push(format!("{}x{height:?}", size.0));
                let cold = solve(&mut hasty_solver_for(solver.layout()), viewport);
                let warm = solve(&mut solver, viewport);
                check_same(solver.layout(), &warm, &cold)
                    .map_err(|fault| format!("{fault}\nafter {history:?}{}", edited(&solver)))?;
            }
            Ok(())
        });
    });
}

#[test]
fn the_least_width_is_that_of_the_least_window_and_leaves_the_solution_alone() {
    let (mut compared, mut tried) = (0, 0);
    for_seeds(200, |rng| {
        let (widgets, rules) = (rng.usize(2..=8), rng.usize(..4).saturating_sub(2));
        let layout = random::layout(rng, widgets, rules);
        let (size, layout) = (random::size(rng, widgets), maybe_decorated(rng, layout));
        assert_holds(&layout, |layout| {
            let mut solver = hasty_solver_for(layout);
            let before = solve(&mut solver, size);
            solver.least_width(Some(&mut shapes_for(layout)));
            check_same(layout, solver.solution(), &before)?;
            check_same(layout, &solve(&mut solver, size), &before)
                .map_err(|fault| format!("at {size:?}, {fault}"))
        });
        let mut solver = hasty_solver_for(&layout);
        solve(&mut solver, size);
        let width = solver.least_width(Some(&mut shapes_for(&layout)));

        let least = Viewport::new(Extent::AtLeast(0.0), Extent::AtLeast(0.0));
        let least = solve(&mut hasty_solver_for(&layout), least);
        tried += 1;
        if least.optimal() && least.fits() {
            compared += 1;
            assert!((width - least.size().0).abs() < 0.01, "{width}, not {:?}, for\n{layout}", least.size());
        }
    });
    println!("{} of {tried} skipped: no proved fit", tried - compared);
    assert!(2 * compared > tried);
}

#[test]
fn warm_equals_cold_after_any_sizes() {
    compare_warm_with_cold(300, false);
}

#[test]
fn warm_equals_cold_after_any_edits() {
    compare_warm_with_cold(300, true);
}

#[test]
fn spare_room_under_rules_goes_the_same_way_warm_and_cold() {
    let cases = [
        (
            &[(300, 260), (300, 262), (299, 262), (262, 299), (262, 291)][..],
            "HorizontalFlow(
              HorizontalFlow(gap = 10, t(width = 150, height = 20, stretch = 0), a(width = 100, height = 20..40.., stretch = 0)),
              b(width = 15..30..80, height = 50..50..100, stretch = 0), c(width = 50..100.., height = 15..30..30),
              d(width = 25..50.., height = 20..20.., stretch = 0))
            require b.center_x == 2 * d.right + 10 and c.width == 0.5 * t.height cost 100 or c.bottom >= 100 cost 100
              or b.center_y == 0.5 * d.bottom or window.height == t.width",
        ),
        (
            &[(130, 435), (134, 435)],
            "HorizontalFlow(a, b, Column(c(width = 25..50..60, grow_x = 2)), Grid(columns = 2, d(width = 37.5..50.., column_span = 2)))
            require b.height >= 40 or c.width >= b.height + 10 or a.height == 40",
        ),
        (
            &[(558, 238), (435, 382)],
            "Column(gap = 10,
              HorizontalFlow(align = baseline, a(height = 40..40..), b(height = 22.5..30..30, weight = 0.5, grow = 1)),
              c(height = 22.5..30..), d(height = 30..60.., weight = 0.001), e(height = 0..60..70), f(height = 30..60..),
              g(height = 0..40..50), h(height = 0..40..), page)
            require c.height >= b.height and a.center_x <= f.center_x",
        ),
    ];
    for (sizes, text) in cases {
        let layout = parsed(text);
        let mut solver = solver_for(&layout);
        for &size in sizes {
            let (warm, cold) = (solve(&mut solver, size), solve(&mut solver_for(&layout), size));
            assert!(warm.optimal() && cold.optimal());
            check_same(&layout, &warm, &cold).unwrap_or_else(|fault| panic!("{fault} at {size:?}\n{text}"));
        }
    }
}

/// A rule or a lack of height sends a layout from the closed forms to a program, which must not move anything by itself.
#[test]
fn a_program_shares_spare_room_as_the_closed_forms_do() {
    let (mut tried, compared) = (0, Cell::new(0));
    for_seeds(400, |rng| {
        let widgets = rng.usize(2..=6);
        let layout = random::layout(rng, widgets, 0);
        let ((width, height), layout) =
            (random::size(rng, widgets), decorated(rng, layout, Family::ABSOLUTE));
        let viewport = Viewport::new(width, if rng.u8(..4) == 0 { Extent::Auto } else { height.into() });
        tried += 1;
        assert_holds(&layout, |layout| {
            let [closed, program] = ["orc", "qp"].map(|name| {
                let mut solver = solver_for(layout);
                solver.set_strategy(strategy::named(name).unwrap());
                solve(&mut solver, viewport)
            });
            if !(closed.fits() && closed.stats().qp_solves == 0 && closed.optimal() && program.optimal()) {
                return Ok(());
            }
            compared.update(|count| count + 1);
            check_same(layout, &closed, &program).map_err(|fault| format!("in {viewport:?}, {fault}"))
        });
    });
    println!("{} of {tried} skipped: no proved fit in closed form", tried - compared.get());
    assert!(2 * compared.get() > tried);
}

#[test]
fn printing_and_parsing_gives_the_same_layout() {
    for_seeds(500, |rng| {
        let (widgets, rules) = (rng.usize(1..=20), rng.usize(..4));
        let layout = random::layout(rng, widgets, rules);
        assert_holds(&maybe_decorated(rng, layout), |layout| {
            let again = parsed(&layout.to_string());
            if again == *layout { Ok(()) } else { Err(format!("it comes back as\n{again}")) }
        });
    });
}

#[test]
fn auto_finds_the_preferred_size_of_a_box_that_pays_for_stretching() {
    let layout = parsed(
        "Pivot(height = 73..146.., Row(width = 200,
          VerticalFlow(Row(width = 100..100.., page), a(width = 15..30..40, height = 50..50..60)), FlowAround(b, c)))",
    );
    let solution = solve(&mut solver_for(&layout), (Extent::Auto, Extent::Auto));
    assert_eq!((solution.size(), solution.loss()), ((200.0, 146.0), 0.0));
}

#[test]
fn no_blank_opens_between_the_tracks_of_a_spanning_child() {
    for stretch in [0, 1] {
        let layout = parsed(&format!(
            "Grid(columns = 2, a(height = 45..60.., row_span = 2, stretch = {stretch}), b(height = 40, stretch = {stretch}),
              c(height = 75..100.., row_span = 2, stretch = {stretch}), d(height = 80, stretch = 0), e)"
        ));
        let solution = solve(&mut solver_for(&layout), (124, 248));
        let tops = ["c", "d", "e"].map(|name| solution.rect(layout.find(name).unwrap()).unwrap().y);
        assert!(near(&tops, &[40.0, 60.0, 140.0], SLACK), "{tops:?} with a stretch of {stretch}");
    }
}

#[test]
fn a_band_that_shows_nothing_earns_no_wrap_back() {
    let layout = parsed("FlowAround(wrap = 500, a, Free(b(height = 20, optional = 100)))");
    let solution = solve(&mut solver_for(&layout), (300, Extent::Auto));
    assert_eq!((solution.size(), solution.loss()), ((300.0, 20.0), 0.0));
}
