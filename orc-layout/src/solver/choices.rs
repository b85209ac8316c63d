//! The choices of an answer, in words.

use std::fmt;

use rustc_hash::FxHashMap;

use super::conflicts::{called, list};
use crate::geometry::Breaking;
use crate::qp::Answer;
use crate::search::Ban;
use crate::strategy::Search;
use crate::tree::{Choice, ChoiceKind, Cursor, ItemId};
use crate::{Kind, NodeId, Position, RuleId, Solution};

/// One choice that the solver made. It displays as a phrase, such as "`tools` has 2 lines (5 + 3)".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// What was decided.
    pub kind: ChoiceKind,
    /// The container or definition whose choice it is. A rule's branch has none.
    pub node: Option<NodeId>,
    /// The rule whose branch it is.
    pub rule: Option<RuleId>,
    /// The alternative or the place that was taken, as its parent names it.
    pub taken: Option<NodeId>,
    /// Where the node or rule is written, if the layout came from text.
    pub position: Option<Position>,
    /// Whose choice it is, such as "`tools`" or "the Pivot".
    pub subject: String,
    /// What was chosen, such as "is turned".
    pub chosen: String,
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.subject, self.chosen)
    }
}

fn lines(count: usize, breaks: &[(Choice, u32)], children: usize, balanced: bool) -> String {
    if count == 1 {
        return "has 1 line".into();
    }
    if count > 8 || balanced {
        return format!("has {count} lines");
    }
    // A line with only one possible length has no pick, and then neither have those after it.
    let mut lengths: Vec<_> =
        breaks.iter().map(|(choice, fewer)| choice.values.len() - *fewer as usize).collect();
    lengths.resize(count - 1, 1);
    lengths.push(children - lengths.iter().sum::<usize>());
    format!("has {count} lines ({})", lengths.iter().map(usize::to_string).collect::<Vec<_>>().join(" + "))
}

impl Search<'_> {
    /// The decisions of `answer`, each with the ban that forces another.
    pub(super) fn decisions(&mut self, answer: &Answer) -> Vec<(Decision, Ban)> {
        let (_, cursor) =
            self.context.build(&answer.arrangement, Cursor { log: Some(Vec::new()), ..Cursor::default() });
        let mut decisions = self.global_decisions(&answer.arrangement.globals);
        for picks in cursor.log.unwrap_or_default().chunk_by(|a, b| a.0.item == b.0.item) {
            for (ordinal, (choice, value)) in picks.iter().enumerate() {
                if let Some(decision) = self.local_decision(picks, ordinal) {
                    decisions.push((decision, Ban::Local { item: choice.item, ordinal, value: *value }));
                }
            }
        }
        let rules: FxHashMap<_, _> = self.layout.rules().collect();
        for (index, branch, ..) in self.context.pricer().rule_outcomes(answer) {
            let (id, count) = (
                self.context.builder.tree.rules[index].id,
                self.context.builder.tree.rules[index].branches.len(),
            );
            let Some(rule) = rules.get(&id).filter(|_| count > 1) else {
                continue;
            };
            let subject = format!("`{}`", rule.written(|target| called(self.layout, target)));
            let chosen = format!("takes branch {} of {count}", branch + 1);
            let decision = Decision {
                kind: ChoiceKind::Branch,
                node: None,
                rule: Some(id),
                taken: None,
                position: rule.position(),
                subject,
                chosen,
            };
            decisions.push((decision, Ban::Branch { rule: index, branch }));
        }
        decisions
    }

    /// The decisions of `answer`, less the global ones that lie in what its `solution` does not show.
    pub(super) fn shown_decisions(&mut self, answer: &Answer, solution: &Solution) -> Vec<(Decision, Ban)> {
        let mut decisions = self.decisions(answer);
        let tree = &self.context.builder.tree;
        decisions.retain(|(decision, ban)| match ban {
            Ban::Global { index, .. } if decision.kind != ChoiceKind::Stage => {
                solution.rect(tree[tree.globals.top(*index)].node).is_some()
            }
            _ => true,
        });
        decisions
    }

    pub(super) fn decision(
        &self,
        item: ItemId,
        kind: ChoiceKind,
        chosen: String,
        taken: Option<ItemId>,
    ) -> Decision {
        let tree = &self.context.builder.tree;
        let (node, taken) = (tree[item].node, taken.map(|taken| tree[taken].written));
        Decision {
            kind,
            node: Some(node),
            rule: None,
            taken,
            position: self.layout.position(node),
            subject: self.layout.describe(node),
            chosen,
        }
    }

    /// What an Either has chosen, if it is this alternative.
    pub(super) fn shows(&self, alternative: ItemId) -> String {
        let tree = &self.context.builder.tree;
        let (index, count) =
            (tree.index_in_parent(alternative), tree[tree[alternative].parent].children.len());
        match self.layout.name(tree[alternative].node) {
            Some(name) => format!("shows `{name}`"),
            None => format!("shows alternative {} of {count}", index + 1),
        }
    }

    fn hides(&self, hidden: impl Iterator<Item = ItemId>) -> String {
        let mut hidden: Vec<_> = hidden.collect();
        hidden.sort_unstable();
        let nodes: Vec<_> = hidden.into_iter().map(|item| self.context.builder.tree[item].node).collect();
        if nodes.is_empty() { "hides nothing".into() } else { format!("hides {}", list(self.layout, &nodes)) }
    }

    fn global_decisions(&self, picks: &[u32]) -> Vec<(Decision, Ban)> {
        let tree = &self.context.builder.tree;
        let decision = |(index, &value): (usize, &u32)| {
            let Choice { item, kind, values } =
                tree.globals.next(&picks[..index]).filter(|choice| choice.values.len() > 1)?;
            let places = tree.globals.places(index);
            let place = places.get(value as usize).copied();
            let chosen = match (kind, place) {
                (ChoiceKind::Stage, _) => format!("is at stage {}", tree.globals.stages.all[value as usize]),
                (ChoiceKind::Hidden, _) => self.hides(tree.globals.hidden(index, value)),
                (ChoiceKind::Split, _) => {
                    format!("takes {} and passes on {value}", values.len() - 1 - value as usize)
                }
                (_, Some(_)) => format!("is at place {} of {}", value + 1, places.len()),
                (_, None) => "is at none of its places".into(),
            };
            let mut decision = self.decision(item, kind, chosen, place);
            if kind == ChoiceKind::Stage {
                decision.subject = "the layout".into();
            }
            Some((decision, Ban::Global { index, value }))
        };
        picks.iter().enumerate().filter_map(decision).collect()
    }

    /// The decision that starts at one of a container's `picks`, if one does.
    fn local_decision(&mut self, picks: &[(Choice, u32)], ordinal: usize) -> Option<Decision> {
        let (Choice { item, kind, values }, value) = &picks[ordinal];
        let (item, value, later) = (*item, *value as usize, &picks[ordinal + 1..]);
        let members = (*kind != ChoiceKind::Shape).then(|| self.context.builder.tree.members(item))?;
        let tree = &self.context.builder.tree;
        let taken = (*kind == ChoiceKind::Alternative).then(|| tree[item].children[value]);
        let chosen = match (kind, taken) {
            (_, Some(child)) => self.shows(child),
            (ChoiceKind::Turn, _) => ["is as written", "is turned"][value].into(),
            (ChoiceKind::Hidden, _) => {
                self.hides(members.hiding[..value].iter().map(|&index| members.all[index as usize]))
            }
            (ChoiceKind::Lines, _) if tree[item].kind != Kind::FlowAround => {
                let hidden = if ordinal > 0 { picks[0].1 } else { members.hidden.start };
                let (children, breaking) =
                    (members.shown(hidden).len(), Breaking::of(tree[item].props.inside()));
                match lines(breaking.lines(children, value)?, later, children, breaking.is_regular()) {
                    lines if breaking.equal => format!("{lines} of {}", breaking.ends(children, value)[0]),
                    lines => lines,
                }
            }
            (ChoiceKind::Band, _) if picks[..ordinal].iter().all(|pick| pick.0.kind != ChoiceKind::Band) => {
                let below = later
                    .first()
                    .filter(|pick| pick.0.kind == ChoiceKind::Band)
                    .map_or(0, |pick| pick.1 as usize);
                format!(
                    "has {} above, {} beside and {below} below",
                    values[values.len() - 1] as usize - value,
                    value - below
                )
            }
            _ => return None,
        };
        Some(self.decision(item, *kind, chosen, taken))
    }
}
