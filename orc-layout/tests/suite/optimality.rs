//! The solver's answers to random layouts, against the enumerator's.

use fastrand::Rng;
use orc_layout::{Extent, Layout, Solver, strategy};

use crate::enumerator::{Enumerator, Tally, tolerance};
use crate::support::options::{Family, decorated};
use crate::support::shrink::assert_holds;
use crate::support::{check_geometry, for_seeds, parsed, random, screens, solve, solver_for};

const MOST_ARRANGEMENTS: usize = 3000;

/// A layout, and the windows to solve it in.
type Case = (Layout, [(f64, f64); 2]);

fn compare(seeds: u64, draw: impl Fn(&mut Rng) -> Case, prepare: fn(&mut Solver)) {
    let tally = Tally::default();
    for_seeds(seeds, |rng| {
        let (layout, sizes) = draw(rng);
        assert_holds(&layout, |layout| {
            let solutions = sizes.map(|size| {
                let mut solver = solver_for(layout);
                prepare(&mut solver);
                solve(&mut solver, size)
            });
            let enumerator = Enumerator::new(layout, MOST_ARRANGEMENTS);
            tally.add(solutions.iter().filter(|it| it.fits()).count(), enumerator.as_ref().err().copied());
            solutions.iter().try_for_each(|solution| {
                enumerator.iter().try_for_each(|enumerator| enumerator.check(solution))?;
                check_geometry(layout, solution).map_err(|fault| format!("at {:?}, {fault}", solution.size()))
            })
        });
    });
    tally.assert_enough();
}

fn any_layout(rng: &mut Rng, most_rules: usize) -> Case {
    let (widgets, rules) = (rng.usize(2..=7), rng.usize(most_rules.min(1)..=most_rules));
    (random::layout(rng, widgets, rules), [(); 2].map(|()| random::size(rng, widgets)))
}

#[test]
fn the_answer_is_the_enumerators() {
    compare(600, |rng| any_layout(rng, 0), |_| {});
}

#[test]
fn the_answer_with_rules_is_the_enumerators() {
    compare(400, |rng| any_layout(rng, 3), |_| {});
}

#[test]
fn the_answer_of_qp_is_the_enumerators() {
    compare(150, |rng| any_layout(rng, 1), |solver| solver.set_strategy(strategy::named("qp").unwrap()));
}

#[test]
fn the_answer_for_small_screens_is_the_enumerators() {
    let draw = |rng: &mut Rng| (screens::screen(rng), [(); 2].map(|()| screens::size(rng)));
    compare(150, draw, |_| {});
}

#[test]
fn the_answer_for_tangled_places_and_flows_is_the_enumerators() {
    compare(300, |rng| (random::tangle(rng), [(); 2].map(|()| random::size(rng, 4))), |_| {});
}

fn with_options(rng: &mut Rng, (layout, sizes): Case, families: &[Family]) -> Case {
    (decorated(rng, layout, families), sizes)
}

#[test]
fn the_answer_with_space_proportions_and_stages_is_the_enumerators() {
    let draw = |rng: &mut Rng| {
        let case = if rng.u8(..5) == 0 {
            (screens::screen(rng), [(); 2].map(|()| screens::size(rng)))
        } else {
            any_layout(rng, 0)
        };
        with_options(rng, case, Family::EXACT)
    };
    compare(600, draw, |_| {});
}

#[test]
fn the_answer_with_those_and_rules_is_the_enumerators() {
    let draw = |rng: &mut Rng| {
        let case = any_layout(rng, 2);
        with_options(rng, case, Family::EXACT)
    };
    compare(300, draw, |_| {});
}

#[test]
fn the_answer_for_stages_among_places_and_flows_is_the_enumerators() {
    let draw = |rng: &mut Rng| {
        let case = (random::tangle(rng), [(); 2].map(|()| random::size(rng, 4)));
        with_options(rng, case, &[Family::Stages, Family::Stages, Family::Lines])
    };
    compare(200, draw, |_| {});
}

/// Long flows and deep nests take paths of their own through the search.
#[test]
fn the_answer_for_larger_patterns_is_the_enumerators() {
    for_seeds(16, |rng| {
        let (mut area, stretch) = (0, rng.choice(["", ", stretch = 0"]).unwrap());
        let pattern = rng.u8(..6);
        let widgets: Vec<_> = (0..[12, 12, 5, 7, 8, 9][usize::from(pattern)])
            .map(|index| {
                let (width, height, weight) =
                    (rng.u32(30..90), rng.u32(24..48), rng.choice([0.5, 1.0, 2.0]).unwrap());
                area += width * height;
                let sizes = format!("width = {}..{width}..120, height = 16..{height}..", width / 2);
                format!("w{index}({sizes}, weight = {weight}{stretch}),")
            })
            .collect();
        let (all, page) = (widgets.concat(), "page(width = 20..90.., height = 20..90.., weight = 0.1)");
        let text = match pattern {
            0 => format!("Column(HorizontalFlow(gap = 3, {all}), {page})"),
            1 => format!("Row(HorizontalFlow(wrap = 20, {all}), {page})"),
            2 => format!("FlowAround(gap = 2, x = 60, y = 40, photo(width = 40, height = 50), {all})"),
            3 => format!("Column(HorizontalFlow(next = side, {all}), Row(side: VerticalFlow(), {page}))"),
            4 => format!(
                "Column({})",
                widgets.chunks(2).map(|pair| format!("Pivot(Row({})),", pair.concat())).collect::<String>()
            ),
            _ => format!("Pivot(Row({}{page}{}", widgets.join("Pivot(Row("), "))".repeat(widgets.len())),
        };
        let side = f64::from(area + 8000).sqrt();
        let size = [(); 2].map(|()| (side * (0.8 + 0.9 * rng.f64())).round());
        let layout = parsed(&text);
        let enumerator = Enumerator::new(&layout, 20_000).expect("few enough arrangements");
        if let Err(fault) = enumerator.check(&solve(&mut solver_for(&layout), (size[0], size[1]))) {
            panic!("{fault}\n{text}");
        }
    });
}

#[test]
fn auto_is_the_least_size_with_the_least_loss() {
    let tally = Tally::default();
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(2..=5), usize::from(rng.u8(..4) == 0));
        let layout = random::layout(rng, widgets, rules);
        let (width, height) = random::size(rng, widgets);
        let window = rng.choice([[Some(width), None], [None, Some(height)], [None, None]]).unwrap();
        let [width, height] = window.map(|length| length.map_or(Extent::Auto, Extent::Fixed));
        let layout = if rng.bool() { decorated(rng, layout, Family::ABSOLUTE) } else { layout };
        assert_holds(&layout, |layout| {
            let solution = solve(&mut solver_for(layout), (width, height));
            let enumerator = Enumerator::new(layout, MOST_ARRANGEMENTS);
            tally.add(solution.fits().into(), enumerator.as_ref().err().copied());
            let Ok(enumerator) = enumerator else { return Ok(()) };
            let got = format!("{window:?} gives {:?} with loss {}", solution.size(), solution.loss());
            let Some(best) = enumerator.best(window) else {
                return if solution.fits() { Err(format!("{got}, but nothing fits")) } else { Ok(()) };
            };
            if !solution.fits() || (solution.loss() - best.loss).abs() > tolerance(best.loss) {
                return Err(format!("{got} and fits {}, but the least is {}", solution.fits(), best.loss));
            }
            // The height is settled first, so a lower window may have any width.
            let (width, height) = solution.size();
            let smaller = [[Some(width - 2.0), Some(height)], [window[0], Some(height - 2.0)]];
            let is_as_good = |smaller| enumerator.best_under(smaller, best.loss + 1e-5).is_some();
            // An `auto` height has room for all of what has an `aspect`, which is more than the least loss needs.
            let is_least =
                |axis: usize| window[axis].is_none() && (axis == 0 || !layout.to_string().contains("aspect"));
            match (0..2).find(|&axis| is_least(axis) && is_as_good(smaller[axis])) {
                Some(axis) => Err(format!("{got}, but {:?} is as good", smaller[axis])),
                None => Ok(()),
            }
        });
    });
    tally.assert_enough();
}

#[test]
fn a_child_that_connected_flows_may_empty_does_not_keep_its_dearer_sibling_from_hiding() {
    let layout = parsed(
        "let first = VerticalFlow(next = second, a)
        Row(Row(optional = 10, first), b(height = 100, optional = 100), second: VerticalFlow(), first)",
    );
    let solution = solve(&mut solver_for(&layout), (380, 78));
    let shown = ["first", "second"].map(|name| solution.rect(layout.find(name).unwrap()).is_some());
    assert_eq!((solution.loss(), shown), (100.0, [false, true]));
}

#[test]
fn an_alternative_counts_in_a_tie_though_the_stage_leaves_no_other() {
    for unwanted in ["cost = 9", "show_stage = 3"] {
        let layout = parsed(&format!(
            "let d = Either(a({unwanted}), b)
            Column(side: VerticalFlow(), HorizontalFlow(cost = 500, next = side, Row(d), HorizontalFlow(d)))"
        ));
        let enumerator = Enumerator::new(&layout, MOST_ARRANGEMENTS).unwrap();
        assert_eq!(enumerator.check(&solve(&mut solver_for(&layout), (357, 333))), Ok(()), "{unwanted}");
    }
}
