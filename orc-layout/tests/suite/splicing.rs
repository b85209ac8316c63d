//! Replacing some of a container's children.

use fastrand::Rng;
use orc_layout::{
    Configure, Error, Extent, Kind, Layout, Node, NodeId, Solver, Viewport, column, place, widget,
};

use crate::support::options::{self, Family, maybe_decorated};
use crate::support::random::{self, Generator};
use crate::support::shrink::assert_holds;
use crate::support::{check_same, for_seeds, measure_texts, parsed, solve, solver_for};

/// A tree with any option on it, or a place of a definition. It need not be sound.
fn new_node(rng: &mut Rng, layout: &Layout, names: u32) -> Node {
    let definitions =
        layout.nodes().filter(|&node| layout.parent(node).is_none() && layout.root() != Some(node));
    let (definition, widgets) = (rng.choice(definitions.collect::<Vec<_>>()), rng.usize(1..4));
    let mut node = match definition.filter(|_| rng.u8(..4) == 0) {
        Some(definition) => place(definition),
        None => Generator::new(rng, names).tree(widgets, 2),
    };
    if rng.u8(..3) == 0 {
        let family = *rng.choice(Family::ALL).unwrap();
        node.options_mut().set(options::setting(rng, family));
    }
    node
}

/// Makes a random splice, and checks it against the same through `edit`. Returns whether it was sound.
fn splice(solver: &mut Solver, rng: &mut Rng, step: u32) -> Result<bool, String> {
    let before = solver.layout().clone();
    let is_container = |kind| !matches!(kind, Kind::Widget | Kind::Place(_));
    let Some(parent) = Generator::new(rng, 0).node_in(&before, is_container) else { return Ok(false) };
    let old = before.children(parent);
    let start = rng.usize(..=old.len());
    let range = start..old.len().min(start + rng.usize(..3));
    let nodes: Vec<_> =
        (0..rng.u32(..3)).map(|at| new_node(rng, &before, 1000 * (step + 1) + 100 * at)).collect();

    let mut twin = Solver::new(before.clone()).unwrap();
    let edited = twin.edit(|layout| {
        for (at, node) in (range.end..).zip(nodes.clone()) {
            layout.insert(parent, at, node)?;
        }
        old[range.clone()].iter().try_for_each(|&child| layout.remove(child))
    });
    let spliced = solver.splice(parent, range.clone(), nodes);
    if spliced.is_ok() != edited.is_ok() || solver.layout() != twin.layout() {
        return Err(format!("the splice gives {spliced:?} and the edit {edited:?}"));
    }
    let Ok(added) = spliced else { return Ok(false) };
    assert_eq!(solver.layout().children(parent), [&old[..start], &added, &old[range.end..]].concat());
    assert!(old[range].iter().all(|&gone| solver.layout().kind(gone).is_none()));
    measure_texts(solver, |node| before.kind(node).is_none());
    Ok(true)
}

#[test]
fn a_spliced_solver_answers_as_a_new_one() {
    let sound = std::cell::Cell::new(0);
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(2..=10), rng.usize(..5).saturating_sub(2));
        let layout = random::layout(rng, widgets, rules);
        assert_holds(&maybe_decorated(rng, layout), |layout| {
            let hasty = |layout: &Layout| {
                let mut solver = solver_for(layout);
                solver.set_budget(Solver::FRAME_BUDGET);
                solver
            };
            let (rng, mut solver) = (&mut rng.clone(), hasty(layout));
            let size = random::size(rng, widgets);
            for step in 0..8 {
                let viewport = match rng.u8(..6) {
                    0 => Viewport::new(Extent::AtLeast(size.0), Extent::Auto),
                    _ => size.into(),
                };
                if rng.u8(..5) > 0 {
                    let kept = Generator::new(rng, 0).node_in(solver.layout(), |kind| kind == Kind::Widget);
                    let (kept, mut cold) = (kept.filter(|_| rng.u8(..4) == 0), hasty(solver.layout()));
                    [&mut solver, &mut cold].into_iter().for_each(|solver| solver.keep_shown(kept));
                    let (warm, cold) = (solve(&mut solver, viewport), solve(&mut cold, viewport));
                    check_same(solver.layout(), &warm, &cold)
                        .map_err(|fault| format!("{fault} at {viewport:?} in\n{}from", solver.layout()))?;
                }
                sound.set(sound.get() + u32::from(splice(&mut solver, rng, step)?));
            }
            Ok(())
        });
    });
    assert!(sound.get() > 500, "only {sound:?} splices were sound");
}

#[test]
fn a_refused_splice_changes_nothing() {
    let layout = parsed("Column(gone, a, turns: Pivot(Row(b, c)), text_40_40)\nrequire a.width == b.width");
    let [root, a, gone, turns] =
        [layout.root(), layout.find("a"), layout.find("gone"), layout.find("turns")].map(Option::unwrap);
    let [mut solver, mut spared] = [(); 2].map(|()| {
        let mut solver = solver_for(&layout);
        solver.splice(root, 0..1, Vec::new()).unwrap();
        solve(&mut solver, (60, 200));
        solver
    });
    let deep = (0..1000).fold(widget("deep"), |inner, _| column([inner]));
    let refusals: [(NodeId, usize, usize, Vec<Node>, &str); 9] = [
        (gone, 0, 0, vec![], "not in this layout"),
        (a, 0, 0, vec![widget("d")], "takes no children"),
        (root, 2, 4, vec![], "does not include 2..4"),
        (root, 2, 1, vec![], "does not include 2..1"),
        (root, 1, 2, vec![], "unknown name `b`"),
        (root, 2, 3, vec![widget("d"), widget("c")], "used twice"),
        (root, 0, 0, vec![widget("d").gap(4)], "an option of a container"),
        (turns, 0, 0, vec![widget("d")], "exactly one child"),
        (root, 0, 0, vec![deep], "1,000 levels"),
    ];
    for (parent, start, end, nodes, message) in refusals {
        let error: Error = solver.splice(parent, start..end, nodes).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(
            format!("{solver:?}").split("solution").next(),
            format!("{spared:?}").split("solution").next()
        );
    }
    let [own, other] = [&mut solver, &mut spared].map(|solver| solve(solver, (60, 200)).stats());
    assert_eq!((own.work, own.shape_calls), (other.work, 0));
}

#[test]
fn a_rule_follows_a_name_to_the_node_that_replaces_it() {
    let mut solver = solver_for(&parsed("Row(a, b)\nrequire a.width == 30"));
    let root = solver.layout().root().unwrap();
    solver.solve((100, 10));
    let added = solver.splice(root, 0..1, vec![widget("c"), widget("a")]).unwrap();
    assert!((solver.solve((100, 10)).rect(added[1]).unwrap().width - 30.0).abs() < 0.01);
}

#[test]
fn a_flow_after_the_splice_still_has_the_containers_in_it() {
    let cells: String =
        (0..8).map(|index| format!("Row(w{index}(width = 30..40.., height = 20)),")).collect();
    let mut solver = solver_for(&parsed(&format!("Column(first(height = 9), HorizontalFlow({cells}))")));
    let root = solver.layout().root().unwrap();
    for size in [(100, 30), (100, 200)] {
        solver.solve(size);
        solver.splice(root, 0..1, vec![widget("first").height(9)]).unwrap();
        let cold = solve(&mut solver_for(solver.layout()), size);
        let warm = solve(&mut solver, size);
        assert!(warm.optimal() && cold.optimal());
        check_same(solver.layout(), &warm, &cold).unwrap();
    }
}

#[test]
fn other_widgets_keep_their_shapes() {
    let mut solver = solver_for(&parsed("Column(text1_40_40_40, text2_50_30_20)"));
    let root = solver.layout().root().unwrap();
    assert!(solve(&mut solver, (90, Extent::Auto)).stats().shape_calls > 0);
    solver.splice(root, 1..1, vec![widget("new").height(10)]).unwrap();
    let solution = solve(&mut solver, (90, Extent::Auto));
    assert_eq!((solution.size().1, solution.stats().shape_calls), (90.0, 0));
}

#[test]
fn the_widgets_after_a_splice_are_not_built_again() {
    let widgets: Vec<_> =
        (0..200).map(|index| format!("w{index}(width = 50, height = 10, margin = 1)")).collect();
    let mut solver = solver_for(&parsed(&format!("Column({})", widgets.join(", "))));
    let root = solver.layout().root().unwrap();
    let cold = solve(&mut solver, (100, 3000)).stats().work;
    solver.splice(root, 0..0, vec![widget("new").height(10)]).unwrap();
    let spliced = solve(&mut solver, (100, 3000));
    assert!(4 * spliced.stats().work < cold, "{} of {cold}", spliced.stats().work);
    check_same(solver.layout(), &spliced, &solve(&mut solver_for(solver.layout()), (100, 3000))).unwrap();
}
