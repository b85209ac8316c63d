//! Puts dividing lines where the user has dragged them.
//!
//! An offset is a preference, so minimums hold, and it returns after a squeeze. But it must not decide whether the line
//! shows or which way it runs. So a first solve without it decides those, and a second has a `prefer` rule for that
//! direction. If the rule is then met by hiding or turning the line, it is eased toward where the line was by itself.

use orc_layout::{Anchor, NodeId, Rule, RuleId, Solver, prefer};

use crate::base::{Form, Leaf};
use crate::tree::{Pane, Widgets, rect_of};

/// Far above the weight of any widget, so that the line follows the pointer.
const WEIGHT: f64 = 1e5;
const EASINGS: usize = 5;

/// A line's node, and its offset across and down.
pub(super) type Wish = (NodeId, [Option<f64>; 2]);

pub(super) fn wishes(pane: &Pane, widgets: &Widgets) -> Vec<Wish> {
    let node = |widget| pane.built.nodes.get(&Leaf { widget, form: Form::Full }).copied();
    widgets.offsets.iter().filter_map(|(&widget, &offsets)| Some((node(widget)?, offsets))).collect()
}

/// A line that has a wish for the direction that it runs in.
struct Line {
    node: NodeId,
    container: NodeId,
    axis: usize,
    natural: f64,
    wanted: f64,
}

/// `rules` are those that the last call left in the layout.
pub(super) fn solve(
    solver: &mut Solver,
    rules: &mut Vec<RuleId>,
    wishes: &[Wish],
    mut solve: impl FnMut(&mut Solver),
) {
    set_rules(solver, rules, Vec::new());
    solve(solver);
    let lines: Vec<Line> = wishes.iter().filter_map(|&wish| line(solver, wish)).collect();
    if lines.is_empty() {
        return;
    }
    let mut holds_at = |share: f64| {
        set_rules(solver, rules, lines.iter().map(|line| rule(line, share)).collect());
        solve(solver);
        lines.iter().all(|line| axis_of(solver, line.node) == Some(line.axis))
    };
    if holds_at(1.0) {
        return;
    }
    let (mut good, mut bad, mut is_current) = (0.0, 1.0, false);
    for _ in 0..EASINGS {
        let share = f64::midpoint(good, bad);
        is_current = holds_at(share);
        *if is_current { &mut good } else { &mut bad } = share;
    }
    if !is_current {
        holds_at(good);
    }
}

fn set_rules(solver: &mut Solver, rules: &mut Vec<RuleId>, new: Vec<Rule>) {
    if rules.is_empty() && new.is_empty() {
        return;
    }
    let edited = solver.edit(|layout| {
        rules.iter().for_each(|&rule| _ = layout.remove_rule(rule));
        Ok(new.into_iter().map(|rule| layout.add_rule(rule)).collect())
    });
    // The layout may have as many rules as it can, and then the line stays where it is.
    if let Ok(added) = edited {
        *rules = added;
    }
}

/// The axis along which a shown line can move.
fn axis_of(solver: &Solver, node: NodeId) -> Option<usize> {
    let index = solver.solution().shown().iter().position(|&shown| shown == node)?;
    let thickness = rect_of(solver.solution(), node)?.size().min_side();
    let line = super::separators::line_at(solver, index, thickness)?;
    Some(usize::from(line.width() > line.height()))
}

fn line(solver: &Solver, (node, offsets): Wish) -> Option<Line> {
    let (axis, container) = (axis_of(solver, node)?, solver.shown_in(node)?);
    let (own, all) = (rect_of(solver.solution(), node)?, rect_of(solver.solution(), container)?);
    let [before, after] = match axis {
        0 if solver.solution().is_right_to_left() => [all.x1 - own.x1, own.x0 - all.x0],
        0 => [own.x0 - all.x0, all.x1 - own.x1],
        _ => [own.y0 - all.y0, all.y1 - own.y1],
    };
    let wanted = offsets[axis]?;
    let natural = if wanted.is_sign_negative() { -after } else { before };
    Some(Line { node, container, axis, natural, wanted: wanted.abs().min(before + after).copysign(wanted) })
}

/// The rule for `share` of the way from where the line is by itself to where it is wanted.
fn rule(&Line { node, container, axis, natural, wanted }: &Line, share: f64) -> Rule {
    let (own, edge) = match (axis, wanted.is_sign_negative()) {
        (0, false) => (node.left(), container.left()),
        (0, true) => (node.right(), container.right()),
        (_, false) => (node.top(), container.top()),
        (_, true) => (node.bottom(), container.bottom()),
    };
    prefer(WEIGHT, own.equals(edge + (natural + share * (wanted - natural))))
}
