//! `orc check`

use std::collections::HashSet;
use std::io::Write;

use orc_layout::{Kind, Layout, NodeId, Position, Setting, Solver, strategy};

use crate::Failure;
use crate::arguments::{Check, Search};
use crate::files::Input;
use crate::flicker::Flicker;
use crate::trial::Trial;

pub type Warning = (Option<Position>, String);

pub fn run(arguments: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let (mut errors, mut warned) = (Vec::new(), 0);
    for path in &arguments.files {
        let input = match Input::read(path) {
            Ok(input) => input,
            Err(Failure::Message(error)) => {
                errors.push(error);
                continue;
            }
            Err(other) => return Err(other),
        };
        let layout = &input.layout;
        let certain = without_effect(layout);
        let search = Search { strategy: strategy::NAMES[0].into(), budget: Solver::DEFAULT_BUDGET / 4 };
        let mut likely = Trial::run(input.solver(&search)?).warnings(layout);
        let explained: HashSet<_> = certain.iter().map(|warning| warning.0).collect();
        likely.retain(|warning| !explained.contains(&warning.0));
        let flicker = Flicker::find(input.solver(&search)?);
        likely.extend(flicker.warnings);
        let caveat = !likely.is_empty() && layout.nodes().any(|node| lacks_size(layout, node));
        let mut warnings = [certain, likely].concat();
        warnings.sort();
        for (position, message) in &warnings {
            let position = position.map(|position| format!(":{position}")).unwrap_or_default();
            writeln!(out, "{}{position}: warning: {message}", input.name)?;
        }
        if caveat {
            writeln!(
                out,
                "note: some widgets have no size here. If an app measures them, it may choose otherwise"
            )?;
        }
        flicker.notes.iter().try_for_each(|note| writeln!(out, "note: {note}"))?;
        warned += warnings.len();
        if warnings.is_empty() {
            writeln!(out, "{}: ok", input.name)?;
        }
    }
    if arguments.strict && warned > 0 {
        let plural = if warned == 1 { "" } else { "s" };
        errors.push(format!("error: {warned} warning{plural}, and `--strict` allows none"));
    }
    if errors.is_empty() { Ok(()) } else { Err(Failure::Message(errors.join("\n"))) }
}

/// The definition that a place shows, or else the node itself.
pub fn resolved(layout: &Layout, mut node: NodeId) -> NodeId {
    while let Some(Kind::Place(definition)) = layout.kind(node) {
        node = definition;
    }
    node
}

pub fn describe(layout: &Layout, node: NodeId) -> String {
    let node = resolved(layout, node);
    let by_kind = || layout.kind(node).map(|kind| format!("this {kind:?}"));
    layout.name(node).map(|name| format!("`{name}`")).or_else(by_kind).unwrap_or_default()
}

/// Whether a node, or the definition that it shows, has such an option.
pub fn has(layout: &Layout, node: NodeId, wanted: impl Fn(&Setting) -> bool) -> bool {
    [node, resolved(layout, node)]
        .iter()
        .filter_map(|&node| layout.options(node))
        .any(|all| all.iter().any(&wanted))
}

pub fn lets_hide(setting: &Setting) -> bool {
    matches!(setting, Setting::Optional(_) | Setting::HideStage(_))
}

fn lacks_size(layout: &Layout, node: NodeId) -> bool {
    let has_size = |setting: &Setting| matches!(setting.name(), "width" | "height");
    layout.kind(node) == Some(Kind::Widget) && !has(layout, node, has_size)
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
        let is_optional = |&child: &NodeId| has(layout, child, lets_hide);
        if !may_share && !children.iter().any(is_optional) {
            for &child in
                children.iter().filter(|&&child| has(layout, child, |set| *set == Setting::Overflow(true)))
            {
                let name = describe(layout, child);
                warn(
                    child,
                    format!("{name} is never shown, since no sibling is `optional` or has a `hide_stage`"),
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
