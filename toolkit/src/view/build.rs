//! Brings a pane's solver in line with its view.
//!
//! The new plan is compared with the last. Where they differ in one run of siblings, that run is spliced into the
//! solver, which keeps what it knows of all other widgets. Otherwise the pane gets a new solver.

use std::ops::Range;

use orc_layout::{Configure, Kind, Layout, Node, NodeId, Rule, Solver};
use rustc_hash::FxHashMap;

use super::file;
use super::plan::{Planner, Sources};
use crate::Error;
use crate::base::{Leaf, node_name};
use crate::tree::{Branch, Built, Definition, Item, Name, Part, Plan, Step, Widgets, differing};

/// What became of the solver, with the widgets that are new to it and have yet to be measured for it.
pub(crate) enum Change {
    Spliced(Vec<(NodeId, Leaf)>),
    Rebuilt(Vec<(NodeId, Leaf)>),
}

/// Returns what the view names, if that could be found out. After an error `built` is still a good layout.
pub(crate) fn build(
    built: &mut Built,
    definition: &Definition,
    widgets: &Widgets,
    text_scale: f64,
) -> (Option<Sources>, Result<Change, Error>) {
    if let Some(file) = &definition.file {
        let follows_text_size = definition.follows_text_size;
        let bound = file.bindings.iter().map(|binding| binding.leaf.widget).collect();
        let result = file::instantiate(file, widgets, follows_text_size.then_some(text_scale))
            .and_then(|(layout, leaves)| replace(built, layout, leaves, Plan::default()));
        return (Some(Sources { widgets: bound, groups: Vec::new(), follows_text_size }), result);
    }
    let mut planner = match Planner::survey(definition, widgets, built.leaves.len() + 8) {
        Ok(planner) => planner,
        Err(error) => return (None, Err(error)),
    };
    let result = planner.plan(text_scale).and_then(|(plan, rules)| match splice(built, &plan, widgets) {
        Some(added) => Ok(Change::Spliced(added)),
        None => rebuild(built, &plan, &rules, widgets),
    });
    if result.is_ok() {
        let steps = built.plan.branches.iter().flat_map(|branch| branch.steps.iter().zip(&branch.nodes));
        built.backdrops = steps.filter_map(|(step, &node)| Some((node, step.backdrop?))).collect();
    }
    (Some(planner.sources), result)
}

fn replace(
    built: &mut Built,
    layout: Layout,
    leaves: Vec<(NodeId, Leaf)>,
    plan: Plan<'static>,
) -> Result<Change, Error> {
    let (leaves, behind): (Vec<_>, Vec<_>) =
        leaves.into_iter().partition(|&(node, _)| layout.kind(node) == Some(Kind::Widget));
    let backdrops = behind.into_iter().map(|(node, leaf)| (node, leaf.widget)).collect();
    let solver = Some(Solver::new(layout).map_err(|error| Error::Layout(error.to_string()))?);
    let nodes = leaves.iter().map(|&(node, leaf)| (leaf, node)).collect();
    *built = Built {
        solver,
        leaves: leaves.iter().copied().collect(),
        nodes,
        plan,
        backdrops,
        offset_rules: Vec::new(),
    };
    Ok(Change::Rebuilt(leaves))
}

fn rebuild(built: &mut Built, plan: &Plan, rules: &[&Rule], widgets: &Widgets) -> Result<Change, Error> {
    let (mut layout, mut leaves, mut defined) = (Layout::default(), Vec::new(), FxHashMap::default());
    let mut kept = Plan { branches: Vec::new(), rules: plan.rules.clone() };
    for Branch { defines, steps, .. } in &plan.branches {
        let Some(node) = to_nodes(steps, &defined, widgets).pop() else { continue };
        let root = if defines.is_some() { layout.define(node) } else { layout.set_root(node) };
        defined.extend(defines.map(|item| (item, root)));
        let nodes = children_first(&layout, &[root]);
        leaves.extend(leaves_of(steps, &nodes));
        kept.branches.push(Branch {
            defines: *defines,
            steps: steps.iter().map(Step::to_kept).collect(),
            nodes,
        });
    }
    rules.iter().for_each(|&rule| _ = layout.add_rule(rule.clone()));
    replace(built, layout, leaves, kept)
}

/// Returns the widgets that it added, or `None` if only a new solver will do.
fn splice(built: &mut Built, plan: &Plan, widgets: &Widgets) -> Option<Vec<(NodeId, Leaf)>> {
    let Built { solver: Some(solver), leaves, nodes, plan: old, .. } = built else { return None };
    let defines = |branch: &Branch| branch.defines;
    if old.rules != plan.rules || !old.branches.iter().map(defines).eq(plan.branches.iter().map(defines)) {
        return None;
    }
    let roots = old.branches.iter().filter_map(|branch| branch.defines.zip(branch.nodes.last().copied()));
    let (defined, mut added) = (roots.collect(), Vec::new());
    for (old, new) in old.branches.iter_mut().zip(&plan.branches) {
        let (gone, come) = differing(&old.steps, &new.steps);
        if gone.is_empty() && come.is_empty() {
            continue;
        }
        let (gone, come, depth) = whole_siblings(&old.steps, &new.steps, gone, come)?;
        let parent = gone.end + old.steps[gone.end..].iter().position(|step| step.depth < depth)?;
        let siblings = |steps: &mut dyn Iterator<Item = &Step>| steps.filter(|it| it.depth == depth).count();
        let first = siblings(&mut old.steps[..gone.start].iter().rev().take_while(|it| it.depth >= depth));
        let children = first..first + siblings(&mut old.steps[gone.clone()].iter());
        let steps = &new.steps[come];
        let roots = solver.splice(old.nodes[parent], children, to_nodes(steps, &defined, widgets)).ok()?;

        let ids = children_first(solver.layout(), &roots);
        for (node, leaf) in leaves_of(&old.steps[gone.clone()], &old.nodes[gone.clone()]) {
            leaves.remove(&node);
            nodes.remove(&leaf);
        }
        for (node, leaf) in leaves_of(steps, &ids) {
            leaves.insert(node, leaf);
            nodes.insert(leaf, node);
            added.push((node, leaf));
        }
        old.steps.splice(gone.clone(), steps.iter().map(Step::to_kept));
        old.nodes.splice(gone, ids);
    }
    Some(added)
}

/// Widens two ranges, outside which the lists agree, until each holds whole children of one parent. Returns them
/// with those children's depth, or `None` if that would take in the root.
fn whole_siblings(
    old: &[Step],
    new: &[Step],
    mut gone: Range<usize>,
    mut come: Range<usize>,
) -> Option<(Range<usize>, Range<usize>, usize)> {
    let mut depth = old[gone.clone()].iter().chain(&new[come.clone()]).map(|step| step.depth).min()?;
    while depth > 0 {
        while gone.start > 0 && old[gone.start - 1].depth > depth {
            (gone.start, come.start) = (gone.start - 1, come.start - 1);
        }
        // A child's own step comes last.
        let is_whole = |steps: &[Step]| steps.last().is_none_or(|last| last.depth == depth);
        if is_whole(&old[gone.clone()]) && is_whole(&new[come.clone()]) {
            return Some((gone, come, depth));
        }
        depth = depth.min(old.get(gone.end)?.depth);
        (gone.end, come.end) = (gone.end + 1, come.end + 1);
    }
    None
}

/// The nodes for a run of whole siblings.
fn to_nodes(steps: &[Step], defined: &FxHashMap<Item, NodeId>, widgets: &Widgets) -> Vec<Node> {
    let mut done: Vec<(usize, Node)> = Vec::new();
    for Step { depth, part, name, options, .. } in steps {
        let mut node = match (*part, name) {
            (Part::Container(kind), _) => {
                let first = done.partition_point(|(own, _)| own <= depth);
                Node::new(kind, done.drain(first..).map(|(_, child)| child))
            }
            (Part::Widget(_), Name::Given(name)) => orc_layout::widget(name),
            (Part::Widget(Leaf { widget, form }), _) => {
                let type_name = widgets.slot(widget).map_or("", |slot| slot.type_name);
                orc_layout::widget(node_name(type_name, widget.0, form))
            }
            (Part::Place(item), _) => orc_layout::place(defined[&item]),
        };
        node.options_mut().clone_from(options);
        done.push(match (part, name) {
            (Part::Container(_), Name::Given(name)) => (*depth, node.name(&**name)),
            (_, Name::Group(group)) => (*depth, node.name(group.name())),
            _ => (*depth, node),
        });
    }
    done.into_iter().map(|(_, node)| node).collect()
}

/// All nodes from `roots` down, in the order of a plan's steps.
fn children_first(layout: &Layout, roots: &[NodeId]) -> Vec<NodeId> {
    let (mut pending, mut nodes) = (roots.to_vec(), Vec::new());
    while let Some(node) = pending.pop() {
        nodes.push(node);
        pending.extend(layout.children(node));
    }
    nodes.reverse();
    nodes
}

fn leaves_of(steps: &[Step], nodes: &[NodeId]) -> impl Iterator<Item = (NodeId, Leaf)> {
    let pairs = steps.iter().zip(nodes);
    pairs.filter_map(
        |(step, &node)| if let Part::Widget(leaf) = step.part { Some((node, leaf)) } else { None },
    )
}
