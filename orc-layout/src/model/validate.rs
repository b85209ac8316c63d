//! Checks of all that the solver relies on, the same for builders and text.

use rustc_hash::FxHashMap;

use super::layout::Entry;
use super::{Kind, Layout, NodeId, Rule, Setting, Target, limits};
use crate::Error;
use crate::error::quoted;

impl Layout {
    /// Checks all that the solver relies on.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let root = self.root().ok_or_else(|| Error::new("the layout has no root"))?;
        let mut validator = Validator {
            layout: self,
            names: FxHashMap::with_capacity_and_hasher(self.capacity(), Default::default()),
            chain_of: FxHashMap::default(),
            chains: Vec::new(),
            definitions: FxHashMap::default(),
        };
        let (definitions, links) = validator.survey()?;
        validator.link(&links)?;
        let mut extent = validator.visit(root, 0)?;
        validator.check_role(root, &extent, "the root cannot be hidden")?;
        validator.check_overhang(&extent)?;
        for definition in definitions {
            // One that is never placed is still stored.
            if !validator.definitions.contains_key(&definition) {
                let unplaced = validator.definition(definition, definition, 0)?;
                extent.add(&unplaced).map_err(|error| error.at(self.position(definition)))?;
            }
        }
        validator.check_rules()
    }

    pub(super) fn fault(&self, node: NodeId, message: impl Into<String>) -> Error {
        Error::new(message).at(self.position(node))
    }
}

/// What a parent needs to know of a subtree, with places resolved.
#[derive(Clone, Copy)]
struct Extent {
    kind: Kind,
    nodes: u64,
    copies: u64,
    depth: u32,
    /// `optional` or `hide_stage`, if it has one.
    hides: Option<&'static str>,
    overflow: bool,
    separator: bool,
    /// The node and the option of a negative margin that reaches out of it.
    overhang: Option<(NodeId, &'static str)>,
    column_span: u32,
    widest_child_span: u32,
}

impl Extent {
    const EMPTY: Self = Self {
        kind: Kind::Widget,
        nodes: 0,
        copies: 0,
        depth: 0,
        hides: None,
        overflow: false,
        separator: false,
        overhang: None,
        column_span: 1,
        widest_child_span: 1,
    };

    fn add(&mut self, part: &Self) -> Result<(), Error> {
        self.nodes += part.nodes;
        self.copies += part.copies;
        self.depth = self.depth.max(part.depth);
        self.widest_child_span = self.widest_child_span.max(part.column_span);
        self.check()
    }

    fn check(&self) -> Result<(), Error> {
        if self.nodes > limits::NODES {
            return Err(limits::too_many_nodes());
        }
        if self.copies > limits::COPIES { Err(limits::too_many_copies()) } else { Ok(()) }
    }
}

/// Flows joined by `next`.
enum Chain {
    Unvisited(Vec<NodeId>),
    Visiting,
    /// All its items together.
    Visited(Extent),
}

struct Validator<'a> {
    layout: &'a Layout,
    names: FxHashMap<&'a str, NodeId>,
    /// For each connected flow, its chain and the count of nodes written in it.
    chain_of: FxHashMap<NodeId, (usize, u64)>,
    chains: Vec<Chain>,
    /// `None` while the definition is being visited.
    definitions: FxHashMap<NodeId, Option<Extent>>,
}

/// A flow and the name that its `next` gives.
type Link<'a> = (NodeId, &'a str);

impl<'a> Validator<'a> {
    /// Gathers the names, and returns the definitions and the flows with a `next`.
    fn survey(&mut self) -> Result<(Vec<NodeId>, Vec<Link<'a>>), Error> {
        let layout = self.layout;
        let (mut definitions, mut links) = (Vec::new(), Vec::new());
        for (node, entry) in layout.entries() {
            if let Some(name) = &entry.name {
                if matches!(entry.kind, Kind::Place(_)) {
                    return Err(
                        layout.fault(node, format!("a place cannot have a name, but is {}", quoted(name)))
                    );
                }
                self.declare(name, node)?;
            }
            if entry.parent.is_none() && layout.root() != Some(node) {
                definitions.push(node);
            }
            if entry.kind.is_flow() {
                links.extend(entry.options.iter().find_map(|setting| match setting {
                    Setting::Next(name) => Some((node, &**name)),
                    _ => None,
                }));
            }
        }
        layout.aliases().try_for_each(|(name, node)| self.declare(name, node))?;
        Ok((definitions, links))
    }

    fn declare(&mut self, name: &'a str, node: NodeId) -> Result<(), Error> {
        if name == "window" {
            return Err(self.layout.fault(node, "`window` is the window's name, so no node can have it"));
        }
        let Some(other) = self.names.insert(name, node) else { return Ok(()) };
        let [one, other] = [node, other].map(|node| self.layout.position(node));
        let first = one.min(other).map(|first| format!(", first at {first}")).unwrap_or_default();
        Err(Error::new(format!("the name {} is used twice{first}", quoted(name)))
            .with_help("to offer one node several places, define it with `let`")
            .at(one.max(other)))
    }

    fn resolve(&self, name: &str) -> Result<NodeId, Error> {
        self.names.get(name).copied().ok_or_else(|| {
            Error::new(format!("unknown name {}", quoted(name)))
                .suggest(name, self.names.keys().copied().chain(["window"]))
        })
    }

    /// Joins flows into chains.
    fn link(&mut self, links: &[Link<'_>]) -> Result<(), Error> {
        let layout = self.layout;
        let (mut next, mut previous) = (FxHashMap::default(), FxHashMap::default());
        for &(flow, name) in links {
            let at_next = |error: Error| error.at(layout.position(flow)).about("next");
            let target = self.resolve(name).map_err(at_next)?;
            if !layout.kind(target).is_some_and(Kind::is_flow) {
                return Err(at_next(Error::new(format!(
                    "`next` names {}, which is not a flow",
                    quoted(name)
                ))));
            }
            if previous.insert(target, flow).is_some() {
                return Err(at_next(Error::new(format!("{} is the `next` of two flows", quoted(name)))));
            }
            next.insert(flow, target);
        }
        for &(head, _) in links.iter().filter(|(flow, _)| !previous.contains_key(flow)) {
            let flows: Vec<_> = std::iter::successors(Some(head), |flow| next.get(flow).copied()).collect();
            self.chain_of.extend(flows.iter().map(|&flow| (flow, (self.chains.len(), 0))));
            self.chains.push(Chain::Unvisited(flows));
        }
        match links.iter().find(|(flow, _)| !self.chain_of.contains_key(flow)) {
            Some(&(flow, _)) => {
                let message = format!("`next` leads in a cycle back to {}", layout.describe(flow));
                Err(layout.fault(flow, message).about("next"))
            }
            None => Ok(()),
        }
    }

    /// Checks a node that has `above` containers around it, and all in it.
    fn visit(&mut self, node: NodeId, above: u32) -> Result<Extent, Error> {
        let layout = self.layout;
        let entry = layout.entry(node).ok_or_else(|| Error::new("the node is not in this layout"))?;
        // A `let` that is only a place of another counts as a level, or such chains would have no limit.
        let level = match entry.kind {
            Kind::Widget => 0,
            Kind::Place(_) => u32::from(entry.parent.is_none() && layout.root() != Some(node)),
            _ => 1,
        };
        if above + level > limits::DEPTH {
            return Err(limits::too_deep().at(entry.position));
        }
        let mut extent = match entry.kind {
            Kind::Widget | Kind::Place(_) if !entry.children.is_empty() => {
                return Err(layout.fault(node, format!("{} takes no children", layout.describe(node))));
            }
            Kind::Widget => Extent { nodes: 1, copies: 1, ..Extent::EMPTY },
            Kind::Place(definition) => crate::deeper(|| self.definition(definition, node, above + level))?,
            _ => crate::deeper(|| self.container(node, entry, above + 1))?,
        };
        extent.depth += level;
        if above + extent.depth > limits::DEPTH {
            return Err(limits::too_deep().at(entry.position));
        }
        for setting in entry.options.iter() {
            layout.check_setting(node, extent.kind, setting)?;
            self.apply(node, entry, setting, &mut extent)?;
        }
        // Each of these says when the node is shown.
        let optional = extent.hides.filter(|&option| !(extent.separator && option == "hide_stage"));
        let others = [(extent.overflow, "overflow"), (extent.separator, "separator")];
        let mut given = optional.into_iter().chain(others.into_iter().filter(|it| it.0).map(|it| it.1));
        if let Some((one, other)) = given.next().zip(given.next()) {
            let message = format!("{} cannot be both `{one}` and `{other}`", layout.describe(node));
            return Err(layout.fault(node, message).with_help("each says when it is shown").about(other));
        }
        extent.check().map_err(|error| error.at(entry.position))?;
        Ok(extent)
    }

    /// Notes an option that matters to other nodes.
    fn apply(
        &self,
        node: NodeId,
        entry: &Entry,
        setting: &Setting,
        extent: &mut Extent,
    ) -> Result<(), Error> {
        let layout = self.layout;
        let refuse = |message: String| Err(layout.fault(node, message).about(setting.name()));
        match *setting {
            Setting::Optional(_) => extent.hides = extent.hides.or(Some("optional")),
            Setting::HideStage(_) => extent.hides = Some("hide_stage"),
            Setting::Separator(separator) => extent.separator = separator,
            _ if setting.margin().is_some_and(|margin| margin < 0.0) => {
                extent.overhang = Some((node, setting.name()));
            }
            Setting::Overflow(overflow) => extent.overflow = overflow,
            Setting::Next(_) if matches!(entry.kind, Kind::Place(_)) => {
                return refuse("`next` belongs on the definition of a flow, not at a place of it".into());
            }
            Setting::ColumnSpan(span) => extent.column_span = span,
            Setting::RowSpan(span) => extent.copies += u64::from(span),
            Setting::Columns(columns) if columns < extent.widest_child_span => {
                let span = extent.widest_child_span;
                return refuse(format!(
                    "a child has `column_span = {span}`, but `columns` is only {columns}"
                ));
            }
            Setting::Columns(columns) => extent.copies += u64::from(columns),
            _ => {}
        }
        Ok(())
    }

    fn definition(&mut self, definition: NodeId, place: NodeId, above: u32) -> Result<Extent, Error> {
        let layout = self.layout;
        match self.definitions.get(&definition) {
            Some(Some(extent)) => return Ok(*extent),
            Some(None) => {
                let name = layout.describe(definition);
                return Err(layout.fault(place, format!("a `let` cycle: {name} is placed inside itself")));
            }
            None => {}
        }
        let subject = || layout.describe(definition);
        if layout.entry(definition).is_none_or(|entry| entry.parent.is_some())
            || layout.root() == Some(definition)
        {
            let error =
                layout.fault(place, format!("a place shows {}, which is not a definition", subject()));
            return Err(error.with_help("only what `Layout::define` returns can be placed"));
        }
        self.definitions.insert(definition, None);
        let extent = self.visit(definition, above)?;
        self.definitions.insert(definition, Some(extent));
        Ok(extent)
    }

    fn container(&mut self, node: NodeId, entry: &Entry, above: u32) -> Result<Extent, Error> {
        let (kind, count) = (entry.kind, entry.children.len());
        let lack = match kind {
            Kind::Pivot if count != 1 => Some(format!("a Pivot takes exactly one child, but has {count}")),
            Kind::Either if count == 0 => Some("an Either needs at least one child".into()),
            Kind::FlowAround if count == 0 => Some("a FlowAround needs its fixed child".into()),
            Kind::Grid if !entry.options.iter().any(|setting| matches!(setting, Setting::Columns(_))) => {
                Some("a Grid needs `columns`, as in `Grid(columns = 2, ...)`".into())
            }
            _ => None,
        };
        if let Some(message) = lack {
            return Err(self.layout.fault(node, message));
        }
        let inside = match self.chain_of.get(&node) {
            Some(&(chain, _)) => {
                let items = self.chain(chain, node, above)?;
                Extent { nodes: self.chain_of[&node].1, ..items }
            }
            None => self.children(node, above)?,
        };
        Ok(Extent { kind, nodes: inside.nodes + 1, copies: inside.copies + 1, ..inside })
    }

    fn children(&mut self, parent: NodeId, above: u32) -> Result<Extent, Error> {
        let layout = self.layout;
        let kind = layout.kind(parent);
        let mut all = Extent::EMPTY;
        for (index, &child) in layout.children(parent).iter().enumerate() {
            let extent = self.visit(child, above)?;
            match kind {
                Some(Kind::Pivot) => {
                    self.check_role(child, &extent, "give the option to the Pivot around it")?
                }
                Some(Kind::Either) => self.check_role(child, &extent, "an Either shows exactly one child")?,
                Some(Kind::FlowAround) if index == 0 => {
                    self.check_role(child, &extent, "a FlowAround always shows its fixed child")?;
                }
                _ => {}
            }
            match kind {
                Some(Kind::Free) => {}
                Some(Kind::Pivot | Kind::Either) => all.overhang = all.overhang.or(extent.overhang),
                _ => self.check_overhang(&extent)?,
            }
            all.add(&extent).map_err(|error| error.at(layout.position(child)))?;
        }
        Ok(all)
    }

    /// Refuses a negative margin of a node that is not in a Free.
    fn check_overhang(&self, extent: &Extent) -> Result<(), Error> {
        let Some((node, option)) = extent.overhang else { return Ok(()) };
        let message =
            format!("`{option}` of {} is negative, but it is not in a Free", self.layout.describe(node));
        let help = "only the children of a Free may overlap, so put it in one with what it overhangs";
        Err(self.layout.fault(node, message).with_help(help).about(option))
    }

    /// Refuses `optional`, `hide_stage` and `overflow` on a node that cannot be hidden.
    fn check_role(&self, node: NodeId, extent: &Extent, reason: &str) -> Result<(), Error> {
        let option = match extent {
            Extent { hides: Some(option), .. } => option,
            Extent { overflow: true, .. } => "overflow",
            _ => return Ok(()),
        };
        let message = format!("{} cannot have `{option}` here", self.layout.describe(node));
        Err(self.layout.fault(node, message).with_help(reason).about(option))
    }

    /// The items of all flows of a chain, any of which `flow` may show.
    fn chain(&mut self, chain: usize, flow: NodeId, above: u32) -> Result<Extent, Error> {
        let layout = self.layout;
        let items = match std::mem::replace(&mut self.chains[chain], Chain::Visiting) {
            Chain::Visited(items) => items,
            Chain::Visiting => {
                let name = layout.describe(flow);
                return Err(
                    layout.fault(flow, format!("a `next` cycle: {name} lies among its own chain's items"))
                );
            }
            Chain::Unvisited(flows) => {
                let mut items = Extent::EMPTY;
                for flow in flows {
                    let own = self.children(flow, above)?;
                    self.chain_of.insert(flow, (chain, own.nodes));
                    items.add(&own).map_err(|error| error.at(layout.position(flow)))?;
                }
                items
            }
        };
        self.chains[chain] = Chain::Visited(items);
        Ok(items)
    }

    fn check_rules(&self) -> Result<(), Error> {
        let mut relations = 0;
        for (index, (_, rule)) in self.layout.rules().enumerate() {
            relations += rule.branches.iter().map(|branch| branch.relations.len()).sum::<usize>();
            let checked = if index >= limits::RULES {
                Err(limits::too_many_rules())
            } else if relations > limits::RELATIONS {
                Err(limits::too_many_relations())
            } else {
                self.check_rule(rule)
            };
            checked.map_err(|error| error.at(rule.position))?;
        }
        Ok(())
    }

    fn check_rule(&self, rule: &Rule) -> Result<(), Error> {
        rule.weight.map_or(Ok(()), |weight| limits::check_factor("the weight of `prefer`", weight))?;
        for branch in &rule.branches {
            limits::check_cost("the `cost` of a branch", branch.cost)?;
            for side in branch.relations.iter().flat_map(|relation| [&relation.left, &relation.right]) {
                limits::check_length("a length in a rule", side.constant.abs())?;
                side.terms
                    .iter()
                    .try_for_each(|term| limits::check_factor("a factor in a rule", term.0.abs()))?;
            }
        }
        rule.targets().try_for_each(|target| match target {
            Target::Window => Ok(()),
            Target::Name(name) => {
                self.resolve(name).and_then(|node| self.check_target(node)).map_err(|error| error.about(name))
            }
            Target::Node(node) => self.check_target(*node),
        })
    }

    fn check_target(&self, node: NodeId) -> Result<(), Error> {
        match self.layout.kind(node) {
            None => Err(Error::new("a rule names a node that is not in this layout")),
            Some(Kind::Place(definition)) => Err(Error::new("a rule names a place, which has no rectangle")
                .with_help(format!("name its definition, {}", self.layout.describe(definition)))),
            Some(_) => Ok(()),
        }
    }
}
