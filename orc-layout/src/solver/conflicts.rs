//! Names the minimums and rules that gave way. Least squares spreads a clash over just those that are in it.

use std::collections::BTreeMap;

use super::phases::Found;
use crate::error::sentence_list;
use crate::geometry::Mode;
use crate::math::{X, Y};
use crate::tree::{ItemId, LinearRule, Tree};
use crate::{Conflict, Kind, Layout, NodeId, Solution, Target};

const MOST_CONFLICTS: usize = 6;
const MOST_NAMES: usize = 4;
pub(super) const SIDES: [&str; 2] = ["width", "height"];
const BY_A_HAIR: &str = "the minimums and rules miss by less than a thousandth of a pixel";

/// A node, its min, and by how much it is under that.
type Shortfall = (NodeId, f64, f64);

pub(super) fn pixels(length: f64) -> String {
    let digits = if length < 0.095 { 4 } else { 1 };
    format!("{} px", format!("{length:.digits$}").trim_end_matches('0').trim_end_matches('.'))
}

/// "`a`, `b` and `c`", or the first few and how many more.
pub(super) fn list(layout: &Layout, nodes: &[NodeId]) -> String {
    let described: Vec<_> = nodes.iter().take(MOST_NAMES).map(|&node| layout.describe(node)).collect();
    // Nameless nodes of one kind are counted: "2 Columns".
    let counted =
        |(index, name): (usize, &String)| match described.iter().filter(|other| *other == name).count() {
            _ if described[..index].contains(name) => None,
            count @ 2.. if let Some(kind) = name.strip_prefix("the ").or(name.strip_prefix("a ")) => {
                Some(format!("{count} {kind}s"))
            }
            _ => Some(name.clone()),
        };
    let mut names: Vec<_> = described.iter().enumerate().filter_map(counted).collect();
    names.extend((nodes.len() > MOST_NAMES).then(|| format!("{} more", nodes.len() - MOST_NAMES)));
    sentence_list(names, usize::MAX)
}

/// A rule as it is written, in backticks.
pub(super) fn rule_text(layout: &Layout, rule: &LinearRule) -> Option<String> {
    let (_, rule) = layout.rules().find(|(id, _)| *id == rule.id)?;
    Some(format!("`{}`", rule.written(|target| called(layout, target))))
}

pub(super) fn called<'a>(layout: &'a Layout, target: &'a Target) -> &'a str {
    match target {
        Target::Window => "window",
        Target::Name(name) => name,
        Target::Node(node) => layout.name(*node).unwrap_or("unnamed"),
    }
}

/// It does not fit, but nothing gives way by enough to be named.
pub(super) fn misses_by_a_hair(solution: &Solution) -> bool {
    matches!(&solution.conflicts[..], [only] if only.message == BY_A_HAIR)
}

/// `outcomes` has each rule's index, branch, cost and squared violation.
pub(super) fn conflicts(
    layout: &Layout,
    tree: &Tree,
    solution: &Solution,
    found: &Found,
    outcomes: &[(usize, usize, f64, f64)],
) -> Vec<Conflict> {
    // If a fit was only not found, what the large price of violations leaves over is no violation.
    let noise = if found.misfit { 1e-5 } else { 1e-3 };
    let mut short: BTreeMap<(ItemId, usize), Vec<Shortfall>> = BTreeMap::new();
    let mut conflicts: Vec<(f64, Conflict)> = Vec::new();
    for &node in &solution.order {
        let placement = &solution.placements[node.index as usize];
        let item = &tree[placement.item];
        for axis in [X, Y] {
            let min = if item.props.wraps {
                f64::from(placement.shape[axis]) - 1e-3
            } else {
                item.props.limits[axis].min
            };
            if placement.length[axis] < min - noise {
                short.entry((item.parent, axis)).or_default().push((node, min, min - placement.length[axis]));
            }
            let (max, over) =
                (item.props.limits[axis].max, placement.length[axis] - item.props.limits[axis].max);
            if item.kind != Kind::Widget && over > noise {
                let message = format!(
                    "padding, gaps and offsets take {} more than the max {} of {}, which is {}",
                    pixels(over),
                    SIDES[axis],
                    layout.describe(node),
                    pixels(max)
                );
                conflicts.push((
                    over,
                    Conflict { message, position: layout.position(node), nodes: vec![node], rule: None },
                ));
            }
        }
    }
    for ((_, axis), short) in short {
        let nodes: Vec<_> = short.iter().map(|short| short.0).collect();
        let (names, side, worst) =
            (list(layout, &nodes), SIDES[axis], short.iter().map(|short| short.2).fold(0.0, f64::max));
        let message = match short[..] {
            [(_, min, _)] => {
                format!("{names} is {} short of its min {side} of {}", pixels(worst), pixels(min))
            }
            _ => format!("{names} are up to {} short of their min {side}s", pixels(worst)),
        };
        conflicts.push((worst, Conflict { message, position: layout.position(nodes[0]), nodes, rule: None }));
    }
    let rules: BTreeMap<_, _> = layout.rules().collect();
    for &(index, _, _, missed) in
        outcomes.iter().filter(|outcome| tree.rules[outcome.0].weight.is_none() && outcome.3.sqrt() > noise)
    {
        if let Some((&id, rule)) = rules.get_key_value(&tree.rules[index].id) {
            let message = format!(
                "`{}` is off by {}",
                rule.written(|target| called(layout, target)),
                pixels(missed.sqrt())
            );
            conflicts.push((
                missed.sqrt(),
                Conflict { message, nodes: Vec::new(), rule: Some(id), position: rule.position() },
            ));
        }
    }
    if found.mode == Mode::Bare || (conflicts.is_empty() && found.misfit) {
        let root = tree[Tree::ROOT].node;
        let cause = match (found.mode, found.misfit) {
            (Mode::Bare, true) => "padding, gaps and offsets alone take more room than there is",
            (Mode::Bare, false) => "the search found no arrangement that meets the minimums and rules",
            _ => BY_A_HAIR,
        };
        conflicts.push((
            f64::INFINITY,
            Conflict {
                message: cause.into(),
                nodes: vec![root],
                rule: None,
                position: layout.position(root),
            },
        ));
    }
    conflicts.sort_by(|a, b| (b.0 * 100.0).round().total_cmp(&(a.0 * 100.0).round()));
    let worst = conflicts.iter().map(|conflict| conflict.0).find(|worst| worst.is_finite()).unwrap_or(0.0);
    // Beside a true clash, a minimum that a strong preference presses on gives way by a hair.
    conflicts
        .into_iter()
        .filter(|conflict| conflict.0 >= worst.min(0.01))
        .take(MOST_CONFLICTS)
        .map(|conflict| conflict.1)
        .collect()
}
