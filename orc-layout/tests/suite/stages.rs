//! Stages, and a node that is kept on screen.

use orc_layout::{Extent, Kind, Solver};

use crate::enumerator::{Enumerator, Tally, tolerance};
use crate::support::options::{Family, decorated};
use crate::support::shrink::assert_holds;
use crate::support::{assert_drawn, check_geometry, for_seeds, parsed, random, solve, solver_for};

#[test]
fn a_price_holds_a_stage_back_until_squeezing_costs_more() {
    let text = "Row(page(width = 100..200.., grow = 1), extra(width = 50, stretch = 0, hide_stage = 7, optional = 400))";
    assert_eq!(assert_drawn(text, (230, 9), &[("extra", &[180.0, 0.0, 50.0, 9.0])]).stage(), 0, "a tie");
    let narrower = assert_drawn(text, (229, 9), &[("extra", &[])]);
    assert_eq!((narrower.stage(), narrower.loss()), (7, 400.0));
}

#[test]
fn a_price_inside_what_is_hidden_is_not_paid() {
    let text = "Row(page(width = 100..100.., grow = 1),
        Row(hide_stage = 2, optional = 100, a(width = 50, hide_stage = 1, optional = 10), b(width = 50)))";
    for (width, loss) in [(200, 0.0), (150, 10.0), (100, 100.0)] {
        assert_eq!(assert_drawn(text, (width, 9), &[]).loss(), loss);
    }
}

#[test]
fn a_pivot_that_a_stage_empties_does_not_pay_for_turning() {
    let text = "Row(Pivot(turn_stage = 1, turned = 50, Row(a(width = 100, hide_stage = 1))), b(width = 60))";
    let solution = assert_drawn(text, (60, 9), &[("a", &[])]);
    assert_eq!((solution.stage(), solution.loss()), (1, 0.0));
}

#[test]
fn what_a_stage_has_emptied_is_paid_for_once_whichever_line_it_was_in_before() {
    let layout = parsed(
        "HorizontalFlow(a, b(height = 0..50.., optional = 0),
           Row(c(width = 50, height = 75..100..110, optional = 100, hide_stage = 2)))",
    );
    assert_eq!(solve(&mut solver_for(&layout), (190, 310)).loss(), 100.0);
}

#[test]
fn an_overflow_child_may_take_a_definition_before_it_is_known_what_the_stage_hides() {
    let layout = parsed(
        "let a = a(hide_stage = 1)
         let b = b
         Column(b(show_stage = 3), a, Free(overflow = true, a, b))",
    );
    assert_eq!(solve(&mut solver_for(&layout), (300, 380)).stage(), 1);
}

#[test]
fn an_overflow_child_stands_for_what_a_stage_hides() {
    let layout =
        parsed("Row(a(width = 50), b(width = 50, hide_stage = 1), more(width = 10, overflow = true))");
    let [b, more] = ["b", "more"].map(|name| layout.find(name).unwrap());
    assert_eq!(Solver::new(layout).unwrap().solve((60, 9)).overflowed(more), [b]);
}

#[test]
fn a_definition_leaves_a_place_that_the_stage_hides() {
    let text = "let tools = tools(width = 20, height = 20, stretch = 0)
        Column(tools, Row(Column(hide_stage = 2, tools(show_stage = 1)), page(width = 90..90.., height = 50..50.., grow = 1)),
          Row(hide_stage = 2, status(width = 100, height = 0, stretch = 0)))";
    assert_eq!(assert_drawn(text, (200, 55), &[("page", &[20.0, 0.0, 180.0, 55.0])]).stage(), 1);
    assert_eq!(assert_drawn(text, (95, 100), &[("tools", &[0.0, 0.0, 20.0, 20.0])]).stage(), 2);
}

#[test]
fn the_first_stage_that_fits_is_found_among_very_many_on_a_frame_budget() {
    let tool = |index| format!("t{index}(width = 10, stretch = 0, hide_stage = {}),", 2000 - index);
    let mut solver =
        Solver::new(parsed(&format!("Row({})", (0..2000).map(tool).collect::<String>()))).unwrap();
    solver.set_budget(Solver::FRAME_BUDGET);
    for (width, stage) in [(1234, 1877), (19_999, 1), (5, 2000)] {
        assert_eq!(solver.solve((width, 9)).stage(), stage);
    }
}

#[test]
fn a_kept_node_stays_if_anything_that_shows_it_fits() {
    let layout = parsed(
        "Either(Row(list(width = 100), Either(reader(width = 200))), small(width = 100, cost = 5), big(width = 150, cost = 9))",
    );
    let [small, big] = ["small", "big"].map(|name| layout.find(name).unwrap());
    let mut solver = Solver::new(layout).unwrap();
    for width in [Extent::Fixed(150.0), Extent::AtLeast(150.0)] {
        solver.keep_shown(Some(small));
        assert!(solver.solve((width, 9)).rect(small).is_some());
    }
    solver.keep_shown(Some(big));
    let too_narrow = solver.solve((Extent::AtLeast(100.0), 9));
    assert!(too_narrow.fits() && too_narrow.rect(small).is_some() && too_narrow.size().0 == 100.0);
}

#[test]
fn the_answer_that_keeps_a_node_is_the_best_that_shows_it() {
    let tally = Tally::default();
    for_seeds(300, |rng| {
        let widgets = rng.usize(2..=6);
        let layout = random::layout(rng, widgets, 0);
        let (layout, size) = (decorated(rng, layout, &[Family::Stages]), random::size(rng, widgets));
        assert_holds(&layout, |layout| {
            let (mut solver, enumerator) = (solver_for(layout), Enumerator::new(layout, 3000));
            let free = solve(&mut solver, size);
            tally.add(free.fits().into(), enumerator.as_ref().err().copied());
            let Some(enumerator) = enumerator.ok().filter(|_| free.fits()) else { return Ok(()) };
            for node in layout
                .nodes()
                .filter(|&node| layout.kind(node) == Some(Kind::Widget) && free.rect(node).is_none())
            {
                solver.keep_shown(Some(node));
                let (kept, name) = (solve(&mut solver, size), layout.name(node).unwrap());
                check_geometry(layout, &kept)?;
                let least = enumerator.showing(node).best([Some(size.0), Some(size.1)]).map(|best| best.loss);
                let loss = least.unwrap_or(free.loss());
                if kept.rect(node).is_some() != least.is_some()
                    || (kept.loss() - loss).abs() > tolerance(loss)
                {
                    return Err(format!(
                        "at {size:?}, {name} is at {:?} for {}, and the least is {least:?}",
                        kept.rect(node),
                        kept.loss()
                    ));
                }
            }
            solver.keep_shown(None);
            enumerator.check(&solve(&mut solver, size))
        });
    });
    tally.assert_enough();
}

#[test]
fn a_definition_with_nothing_to_show_cannot_be_hidden_to_bring_an_overflow_child() {
    for text in [
        "let d = Column(optional = 10)  Column(more(overflow = true), d, d)",
        "let d = Column()  Column(more(overflow = true), Row(optional = 10, d), Row(optional = 10, d))",
        "let w = w()  let d = Row(optional = 10, w)  Column(more(overflow = true), d, d, w)",
        "let w = w()  let d = Row(w)  Column(more(overflow = true), Row(optional = 10, d), Row(optional = 1, d), w)",
    ] {
        let layout = parsed(text);
        let (mut solver, more) = (solver_for(&layout), layout.find("more").unwrap());
        solver.keep_shown(Some(more));
        let kept = solve(&mut solver, (100, 100));
        assert_eq!((kept.rect(more), kept.loss()), (None, 0.0), "{text}");
    }
}

#[test]
fn a_definition_goes_with_the_one_that_holds_its_places_wherever_that_is_hidden() {
    for hides in ["hide_stage = 1", "optional = 0"] {
        let text = format!("let w = w(height = 0..40..)\nlet pair = Row(w, w)\nRow(pair({hides}), pair)");
        let layout = parsed(&text);
        let solution = solve(&mut solver_for(&layout), (100, 30));
        assert_eq!((solution.loss(), solution.rect(layout.find("w").unwrap())), (0.0, None), "{hides}");
    }
}

#[test]
fn a_stage_costs_nothing_in_connected_flows_that_are_hidden() {
    let layout = parsed(
        "Row(
            Row(optional = 100,
                HorizontalFlow(next = rest, a(width = 50), b(optional = 10, hide_stage = 1)),
                rest: VerticalFlow(),
            ),
            c(width = 30, hide_stage = 2),
            d(width = 40),
        )",
    );
    let solution = solve(&mut solver_for(&layout), (40, 0));
    assert_eq!((solution.stage(), solution.loss()), (2, 100.0));
}

#[test]
fn an_alternative_does_not_come_early_by_taking_the_definition_of_the_one_before_it() {
    for third_place in ["", ", w(cost = 500)"] {
        let text = format!("let w = w\nRow(Either(Row(w, show_stage = 1), w(cost = 100)){third_place})");
        let solution = solve(&mut solver_for(&parsed(&text)), (100, 30));
        assert_eq!((solution.stage(), solution.loss()), (1, 0.0), "{text}");
    }
}

#[test]
fn what_was_worked_out_for_one_kept_node_is_not_used_for_another() {
    let layout = parsed(
        "Grid(columns = 2,
            top(column_span = 2),
            Row(width = 120..120.., hide_stage = 1, a(width = 100..100..150, optional = 3000), more(overflow = true)),
        )",
    );
    let mut solver = solver_for(&layout);
    for (name, loss) in [("a", 400.0), ("more", 3000.0)] {
        solver.keep_shown(layout.find(name));
        assert!((solve(&mut solver, (210, 300)).loss() - loss).abs() < 0.01, "{name}");
    }
}
