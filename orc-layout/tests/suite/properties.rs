//! The model's promises, on random layouts.

use std::cell::Cell;

use fastrand::Rng;
use orc_layout::{Error, Extent, Kind, Layout, Solution, Solver, Viewport, strategy};

use crate::enumerator::{Enumerator, tolerance};
use crate::support::random::{self, Generator};
use crate::support::shrink::assert_holds;
use crate::support::{SLACK, check_geometry, for_seeds, near, numbers, parsed, solve, solver_for};

const MOST_ARRANGEMENTS: usize = 600;

/// A solver that gives up early on the hardest layouts, which keeps the tests quick. Its answers must still be valid.
fn hasty_solver_for(layout: &Layout) -> Solver {
    let mut solver = solver_for(layout);
    solver.set_budget(Solver::DEFAULT_BUDGET / 200);
    solver
}

/// Checks that a solution is the one that the enumerator finds at its size. True if that one fits.
fn check_best(enumerator: &Enumerator<'_>, solution: &Solution) -> Result<bool, String> {
    let (width, height) = solution.size();
    let got = format!("at {width}x{height}, fits is {} and the loss {}", solution.fits(), solution.loss());
    match enumerator.best([Some(width), Some(height)]) {
        None if solution.fits() => Err(format!("{got}, but nothing fits")),
        None => Ok(false),
        Some(best) if !solution.fits() || (solution.loss() - best.loss).abs() > tolerance(best.loss) => {
            Err(format!("{got}, but the least is {}", best.loss))
        }
        Some(_) if !solution.optimal() => Err(format!("{got}, which is not proved optimal")),
        Some(best) => {
            let drawing = best.arrangement.map(|first| enumerator.check_drawing(first, solution, best.loss));
            drawing.unwrap_or(Ok(())).map(|()| true).map_err(|fault| format!("{got}, but {fault}"))
        }
    }
}

fn compare_with_enumerator(seeds: u64, most_rules: usize, prepare: fn(&mut Solver)) {
    let compared = Cell::new(0);
    for_seeds(seeds, |rng| {
        let (widgets, rules) = (rng.usize(2..=7), rng.usize(most_rules.min(1)..=most_rules));
        let layout = random::layout(rng, widgets, rules);
        let sizes = [(); 2].map(|()| random::size(rng, widgets));
        assert_holds(&layout, |layout| {
            let Some(enumerator) = Enumerator::new(layout, MOST_ARRANGEMENTS >> rules) else { return Ok(()) };
            sizes.iter().try_for_each(|&size| {
                let mut solver = solver_for(layout);
                prepare(&mut solver);
                let solution = solve(&mut solver, size);
                compared.set(compared.get() + u64::from(check_best(&enumerator, &solution)?));
                check_geometry(layout, &solution).map_err(|fault| format!("at {size:?}, {fault}"))
            })
        });
    });
    assert!(compared.get() > seeds / 2, "only {} answers that fit were compared", compared.get());
}

#[test]
fn the_answer_is_the_enumerators() {
    compare_with_enumerator(600, 0, |_| {});
}

#[test]
fn the_answer_with_rules_is_the_enumerators() {
    compare_with_enumerator(400, 3, |_| {});
}

#[test]
fn the_answer_of_qp_is_the_enumerators() {
    compare_with_enumerator(150, 1, |solver| solver.set_strategy(strategy::named("qp").unwrap()));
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
        if let Err(fault) = check_best(&enumerator, &solve(&mut solver_for(&layout), (size[0], size[1]))) {
            panic!("{fault}\n{text}");
        }
    });
}

/// Corners of the model that random layouts seldom reach.
#[test]
fn the_answer_in_rare_corners_is_the_enumerators() {
    let cases = [
        (
            (156, 120),
            "VerticalFlow(text1_35_60_60, text2_60_60_60) require text2_60_60_60.right <= text1_35_60_60.center_x",
        ),
        ((200, 200), "let d = d(cost = 3000) Row(Column(overflow = true, d), d)"),
        ((200, 200), "Row(f: VerticalFlow(), HorizontalFlow(overflow = true, next = f, page))"),
        ((410, 60), "Either(width = 60, HorizontalFlow(next = f, text1_20_60_60), f: VerticalFlow(), page)"),
        ((200, 200), "let d = d Column(Either(x, d), d)"),
        ((200, 200), "let d = d Column(d(cost = 10), f: HorizontalFlow(), VerticalFlow(next = f, d))"),
        ((200, 200), "let d = d Row(f: VerticalFlow(), HorizontalFlow(next = f, d, d))"),
        (
            (200, 200),
            "Grid(columns = 3, Grid(columns = 3, height = 60, row_span = 2, a(height = 100..100..)))",
        ),
        (
            (110, 135),
            "Grid(columns = 3, HorizontalFlow(padding = 5, column_span = 2, a))
            prefer(0.1) a.height == 2 * window.height + 10",
        ),
        (
            (264, 330),
            "let d = d Row(HorizontalFlow(next = f, a(height = 75..100..100), b), d, f: VerticalFlow(d))",
        ),
        (
            (110, 135),
            "Grid(columns = 3, HorizontalFlow(padding = 5, column_span = 2, a), b) require b.right >= a.left cost 10",
        ),
        ((200, 200), "let f = VerticalFlow(next = g, a(cost = 100)) Either(f, g: HorizontalFlow(), f)"),
        (
            (200, 200),
            "let f = VerticalFlow(next = g, a(cost = 100)) Row(Either(f, x), g: HorizontalFlow(cost = 9), Either(y, f))",
        ),
        (
            (290, 100),
            "Column(HorizontalFlow(next = g, VerticalFlow(next = f, a), f: VerticalFlow()), g: VerticalFlow())",
        ),
        (
            (60, 180),
            "let d = d let e = e(width = 25..50..50, stretch = 0) HorizontalFlow(Column(d, a(width = 20, stretch = 0)), e, d)",
        ),
        (
            (417, 408),
            "Row(FlowAround(a(height = 100), Column(b(height = 0..30.., optional = 500))), c(height = 20))",
        ),
        ((417, 408), "FlowAround(a(width = 10), Column(b(height = 0..30.., optional = 500)))"),
        (
            (260, 160),
            "let d = d Column(a(cost = 100, optional = 100), HorizontalFlow(overflow = true, d), d)",
        ),
        (
            (130, 70),
            "Free(a(height = 100, optional = 10), Row(overflow = true, HorizontalFlow(next = f, b), f: VerticalFlow()))",
        ),
        ((125, 408), "let d = d Column(Row(cost = 3000, HorizontalFlow(next = f, d)), d, f: VerticalFlow())"),
        ((120, 244), "let d = Either(a, e) let e = e Column(d(cost = 3000), d, e)"),
        (
            (80, 76),
            "let e = e(height = 50) let d = Free(e) VerticalFlow(e, HorizontalFlow(a, d), HorizontalFlow(d, b(height = 30, stretch = 0)))",
        ),
        (
            (70, 170),
            "let d = d FlowAround(a, b(height = 100..100.., optional = 0), VerticalFlow(overflow = true, d, c, d))",
        ),
        (
            (120, 419),
            "Grid(columns = 2, a(height = 100), b(height = 30..40..), c, d(width = 60), e) require e.height <= c.width",
        ),
        ((385, 430), "FlowAround(a, VerticalFlow(next = f, b), Row(c, f: VerticalFlow()))"),
        ((385, 430), "let d = d FlowAround(a, Row(d), Row(c, d))"),
        ((385, 430), "let d = d Column(Free(FlowAround(y = 50, a, Row(d)), Row(c, d)))"),
        ((390, 269), "FlowAround(x = 40, a(height = 100), Free(b(width = 40, stretch = 0, optional = 0)))"),
        ((60, 330), "let d = d Either(Row(d, a(height = 20)), Either(b, d))"),
        (
            (120, 210),
            "Either(Row(HorizontalFlow(next = f, a), b(width = 0..50..)), Either(c, f: VerticalFlow()))",
        ),
        (
            (190, 462),
            "Row(height = 90..120.., grow = 1, page, Grid(columns = 1, a(height = 100), b(height = 50..50.., row_span = 2)))",
        ),
        (
            (190, 462),
            "Column(height = 90..120.., grow = 1, a(height = 100), Free(Grid(columns = 1, b(height = 50..50.., row_span = 2))))",
        ),
        ((210, 220), "Row(HorizontalFlow(a(height = 73), b, c), d(height = 60..60..))"),
    ];
    for (size, text) in cases {
        let layout = parsed(text);
        let enumerator = Enumerator::new(&layout, MOST_ARRANGEMENTS).unwrap();
        if let Err(fault) = check_best(&enumerator, &solve(&mut solver_for(&layout), size)) {
            panic!("{fault}\n{text}");
        }
    }
}

#[test]
fn a_line_that_is_a_hair_too_long_ties() {
    let page = "page(width = 0..100.., grow = 1)";
    // Squeezing by the first loses less than the tie tolerance, and by the second more.
    for (hair, shares_a_line) in [(0.0005, true), (0.01, false)] {
        let [a, b, rigid] = [("a", 10.0, 50.0), ("b", 10.0, 50.0 + hair), ("b", 50.0 + hair, 50.0 + hair)]
            .map(|(name, min, width)| format!("{name}(width = {min}..{width}.., height = 20, stretch = 0)"));
        let cases = [
            (100, format!("HorizontalFlow({a}, {b})")),
            (200, format!("Row(HorizontalFlow({a}, {b}), {page})")),
            (200, format!("Row(HorizontalFlow(a(width = 50, height = 20, stretch = 0), {rigid}), {page})")),
            (100, format!("FlowAround(y = 60, photo(width = 90, height = 10), {a}, {b})")),
            (100, format!("FlowAround(photo(width = 90, height = 10), {a}, {b})")),
            (120, format!("FlowAround(photo(width = 20, height = 60), {a}, {b})")),
        ];
        for (width, text) in cases {
            let layout = parsed(&text);
            let solution = solve(&mut solver_for(&layout), (width, 200));
            let [a, b] = ["a", "b"].map(|name| solution.rect(layout.find(name).unwrap()).unwrap());
            assert_eq!(a.y == b.y, shares_a_line, "{text}");
        }
    }
}

#[test]
fn auto_is_the_least_size_with_the_least_loss() {
    for_seeds(150, |rng| {
        let (widgets, rules) = (rng.usize(2..=5), usize::from(rng.u8(..4) == 0));
        let layout = random::layout(rng, widgets, rules);
        let (width, height) = random::size(rng, widgets);
        let window = rng.choice([[Some(width), None], [None, Some(height)], [None, None]]).unwrap();
        let [width, height] = window.map(|length| length.map_or(Extent::Auto, Extent::Fixed));
        assert_holds(&layout, |layout| {
            let Some(enumerator) = Enumerator::new(layout, MOST_ARRANGEMENTS / 4) else { return Ok(()) };
            let Some(best) = enumerator.best(window) else { return Ok(()) };
            let solution = solve(&mut solver_for(layout), (width, height));
            let got = format!("{window:?} gives {:?} with loss {}", solution.size(), solution.loss());
            if !solution.fits() || (solution.loss() - best.loss).abs() > tolerance(best.loss) {
                return Err(format!("{got} and fits {}, but the least is {}", solution.fits(), best.loss));
            }
            // The height is settled first, so a lower window may have any width.
            let (width, height) = solution.size();
            let smaller = [[Some(width - 2.0), Some(height)], [window[0], Some(height - 2.0)]];
            let is_as_good =
                |smaller| enumerator.best(smaller).is_some_and(|other| other.loss < best.loss + 1e-5);
            match (0..2).find(|&axis| window[axis].is_none() && is_as_good(smaller[axis])) {
                Some(axis) => Err(format!("{got}, but {:?} is as good", smaller[axis])),
                None => Ok(()),
            }
        });
    });
}

#[test]
fn nothing_leaves_the_window_or_overlaps() {
    for_seeds(150, |rng| {
        let (widgets, rules) = (rng.usize(8..=24), rng.usize(..3));
        let layout = random::layout(rng, widgets, rules);
        let size = random::size(rng, widgets);
        assert_holds(&layout, |layout| {
            check_geometry(layout, &solve(&mut hasty_solver_for(layout), size))
                .map_err(|fault| format!("at {size:?}, {fault}"))
        });
    });
}

fn check_same(layout: &Layout, warm: &Solution, cold: &Solution) -> Result<(), String> {
    if !warm.optimal() || !cold.optimal() {
        return Ok(());
    }
    let sizes = [warm, cold].map(|solution| <[f64; 2]>::from(solution.size()));
    let same_loss = (warm.loss() - cold.loss()).abs() <= tolerance(cold.loss());
    if warm.fits() != cold.fits() || !same_loss || !near(&sizes[0], &sizes[1], SLACK) {
        let [warm, cold] = [warm, cold].map(|solution| (solution.size(), solution.fits(), solution.loss()));
        return Err(format!("size, fits and loss are {warm:?} warm and {cold:?} cold"));
    }
    for node in layout.nodes() {
        let [warm, cold] = [warm, cold].map(|solution| solution.rect(node).map(numbers));
        if !near(warm.as_slice().as_flattened(), cold.as_slice().as_flattened(), SLACK) {
            return Err(format!("{:?} is {warm:?} warm and {cold:?} cold", layout.name(node)));
        }
    }
    if warm.shown() == cold.shown() { Ok(()) } else { Err("the reading order differs".into()) }
}

/// Makes a random edit, which the solver may refuse, and says what it was.
fn edit(solver: &mut Solver, rng: &mut Rng, step: u32) -> Result<String, Error> {
    let (before, choice, index) = (solver.layout().clone(), rng.u8(..8), rng.usize(..4));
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
            let setting = generator.setting();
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
fn warm_equals_cold_after_any_sizes() {
    compare_warm_with_cold(150, false);
}

#[test]
fn warm_equals_cold_after_any_edits() {
    compare_warm_with_cold(150, true);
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

#[test]
fn printing_and_parsing_gives_the_same_layout() {
    for_seeds(500, |rng| {
        let (widgets, rules) = (rng.usize(1..=20), rng.usize(..4));
        assert_holds(&random::layout(rng, widgets, rules), |layout| {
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
