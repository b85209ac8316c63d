//! Calls widgets by what the user sees of them, where the solver has only a made-up name such as `button_7`.

use orc_layout::{Kind, NodeId, Reason};

use super::Explanation;
use super::subject::Subject;
use crate::base::{Form, Leaf, node_name};
use crate::frame::access;
use crate::tree::Tree;
use crate::{Role, WidgetId};

/// A longer label is cut.
const LONGEST: usize = 22;

/// The widget's type, such as `Button`.
pub(super) fn kind(tree: &Tree, id: WidgetId) -> &'static str {
    let path = tree.contents.widgets.slot(id).and_then(|slot| slot.type_name.split('<').next());
    path.and_then(|path| path.rsplit("::").next()).unwrap_or_default()
}

/// The widget's name for assistive technology, in quotes.
pub(super) fn label(tree: &mut Tree, id: WidgetId) -> Option<String> {
    let node = access::node_of(tree, id)?;
    let own = node.label().or(node.value().filter(|_| node.role() == Role::Label));
    let label = tree.contents.widgets.slot(id)?.label.as_deref().or(own)?.lines().next()?;
    Some(match label.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("“{}…”", label[..end].trim_end()),
        None => format!("“{label}”"),
    })
}

struct Namer<'a> {
    tree: &'a mut Tree,
    subject: &'a Subject,
}

impl Namer<'_> {
    fn leaf(&self, node: NodeId) -> Option<Leaf> {
        self.tree.contents.panes.get(self.subject.pane)?.built.leaves.get(&node).copied()
    }

    /// Whether the app's author gave the node its name.
    fn is_named(&self, node: NodeId) -> bool {
        let Some(name) = self.subject.layout.name(node) else { return false };
        match self.leaf(node).and_then(|leaf| Some((leaf, self.tree.contents.widgets.slot(leaf.widget)?))) {
            Some((leaf, slot)) => name != node_name(slot.type_name, leaf.widget.0, leaf.form),
            None => name.strip_prefix("group_").is_none_or(|id| id.parse::<u64>().is_err()),
        }
    }

    fn widget(&mut self, id: WidgetId) -> String {
        label(self.tree, id).unwrap_or_else(|| format!("the {}", kind(self.tree, id)))
    }

    /// The first widget in a node, or the last.
    fn outermost(&self, node: NodeId, last: bool) -> Option<WidgetId> {
        let (layout, mut pending) = (&self.subject.layout, vec![node]);
        while let Some(node) = pending.pop() {
            match layout.kind(node)? {
                Kind::Widget => return Some(self.leaf(node)?.widget),
                Kind::Place(definition) => pending.push(definition),
                _ if last => pending.extend(layout.children(node)),
                _ => pending.extend(layout.children(node).iter().rev()),
            }
        }
        None
    }

    /// `None` if the solver's own words will do.
    fn name(&mut self, node: NodeId) -> Option<String> {
        if self.is_named(node) {
            return None;
        }
        Some(match self.leaf(node) {
            Some(Leaf { widget, form: Form::Full }) => self.widget(widget),
            Some(Leaf { widget, form: Form::Compact }) => format!("compact {}", self.widget(widget)),
            None => {
                let (kind, first) = (self.subject.layout.kind(node)?, self.outermost(node, false)?);
                match self.outermost(node, true).filter(|&last| last != first) {
                    Some(last) => {
                        format!("the {kind:?} from {} to {}", self.widget(first), self.widget(last))
                    }
                    None => format!("the {kind:?} with {}", self.widget(first)),
                }
            }
        })
    }

    /// Replaces the made-up names in the solver's text, where names and rules stand in backticks.
    fn rename(&mut self, text: &str) -> String {
        let mut renamed = String::new();
        for (index, part) in text.split('`').enumerate() {
            if index % 2 == 0 {
                renamed.push_str(part);
                continue;
            }
            let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
            for piece in part.split_inclusive(is_separator) {
                let word = piece.trim_end_matches(is_separator);
                let name = self.subject.layout.find(word).and_then(|node| self.name(node));
                renamed.extend([name.as_deref().unwrap_or(word), &piece[word.len()..]]);
            }
        }
        renamed
    }
}

pub(super) fn explain(tree: &mut Tree, subject: &Subject, reason: &Reason) -> Explanation {
    let (mut namer, decision) = (Namer { tree, subject }, &reason.decision);
    let whose =
        decision.node.and_then(|node| namer.name(node)).unwrap_or_else(|| namer.rename(&decision.subject));
    let whose = whose.strip_prefix("the ").map_or(whose.clone(), |rest| format!("The {rest}"));
    let line = decision.position.map(|position| format!(" (line {})", position.line)).unwrap_or_default();
    let sentence = reason.to_string();
    Explanation {
        chosen: format!("{whose} {}{line}", namer.rename(&decision.chosen)),
        runner_up: namer.rename(sentence.strip_prefix(&format!("{decision}. ")).unwrap_or(&sentence)),
        node: decision.node.map(|node| (subject.pane, node)),
    }
}
