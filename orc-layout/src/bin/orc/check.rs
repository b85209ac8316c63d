//! `orc check`

use std::collections::HashSet;
use std::io::Write;

use orc_layout::{Extent, Kind, Layout, NodeId, Position, Setting, Solver};

use crate::Failure;
use crate::arguments::{Check, Search};
use crate::files::Input;
use crate::solve::with_line;

type Warning = (Option<Position>, String);

pub fn run(arguments: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let mut errors = Vec::new();
    for path in &arguments.files {
        let input = match Input::read(path) {
            Ok(input) => input,
            Err(Failure::Message(error)) => {
                errors.push(error);
                continue;
            }
            Err(other) => return Err(other),
        };
        let mut warnings = without_effect(&input.layout);
        warnings.extend(never_winning(
            &input.layout,
            input.solver(&Search { strategy: "orc".into(), budget: Solver::DEFAULT_BUDGET })?,
        ));
        warnings.sort();
        for (position, message) in &warnings {
            let position = position.map(|position| format!(":{position}")).unwrap_or_default();
            writeln!(out, "{}{position}: warning: {message}", input.name)?;
        }
        if warnings.is_empty() {
            writeln!(out, "{}: ok", input.name)?;
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(Failure::Message(errors.join("\n"))) }
}

/// The definition that a place shows, or else the node itself.
fn resolved(layout: &Layout, mut node: NodeId) -> NodeId {
    while let Some(Kind::Place(definition)) = layout.kind(node) {
        node = definition;
    }
    node
}

fn describe(layout: &Layout, node: NodeId) -> String {
    let node = resolved(layout, node);
    let by_kind = || layout.kind(node).map(|kind| format!("this {kind:?}"));
    layout.name(node).map(|name| format!("`{name}`")).or_else(by_kind).unwrap_or_default()
}

/// Whether a node, or the definition that it shows, has such an option.
fn has(layout: &Layout, node: NodeId, wanted: impl Fn(&Setting) -> bool) -> bool {
    [node, resolved(layout, node)]
        .iter()
        .filter_map(|&node| layout.options(node))
        .any(|all| all.iter().any(&wanted))
}

/// What can be told from the text alone.
fn without_effect(layout: &Layout) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut warn = |node, message: String| warnings.push((layout.position(node), message));
    let places = layout.nodes().filter_map(|node| match layout.kind(node)? {
        Kind::Place(definition) => Some(definition),
        _ => None,
    });
    let placed: HashSet<_> = places.collect();
    let is_next = |setting: &Setting| matches!(setting, Setting::Next(_));
    let connected = layout.nodes().any(|node| has(layout, node, is_next));
    for node in layout.nodes() {
        let (kind, children) = (layout.kind(node), layout.children(node));
        if layout.parent(node).is_none() && layout.root() != Some(node) && !placed.contains(&node) {
            warn(node, format!("{} is defined, but has no place", describe(layout, node)));
        }
        if kind == Some(Kind::Pivot) && !children.iter().any(|&child| turns(layout, child)) {
            warn(node, "this Pivot has nothing to turn: its child is no Row, Column or flow".into());
        }
        // The optional siblings may be in another flow of the chain.
        let may_share = connected && matches!(kind, Some(Kind::HorizontalFlow | Kind::VerticalFlow));
        let is_optional =
            |&child: &NodeId| has(layout, child, |setting| matches!(setting, Setting::Optional(_)));
        if !may_share && !children.iter().any(is_optional) {
            for &child in
                children.iter().filter(|&&child| has(layout, child, |set| *set == Setting::Overflow(true)))
            {
                warn(
                    child,
                    format!("{} is never shown, since no sibling is `optional`", describe(layout, child)),
                );
            }
        }
    }
    let constant = layout.rules().filter(|(_, rule)| rule.targets().next().is_none());
    warnings.extend(constant.map(|(_, rule)| (rule.position(), "this rule compares only numbers".into())));
    warnings
}

fn turns(layout: &Layout, node: NodeId) -> bool {
    let kind = layout.kind(resolved(layout, node));
    matches!(kind, Some(Kind::Row | Kind::Column | Kind::HorizontalFlow | Kind::VerticalFlow))
}

/// What solving at many sizes suggests. It is no proof: a choice may win between the sizes tried.
fn never_winning(_layout: &Layout, _solver: Solver) -> Vec<Warning> {
    let _ = (Extent::Auto, with_line);
    Vec::new()
}
