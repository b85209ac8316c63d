//! Translates a view, with the groups that it names, into a layout for the solver.

use orc_layout::{Configure, Kind, Layout, Node, NodeId, Options, Setting, Target};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::{Definition, Entry};
use super::options::{add_defaults, is_separator, scale_sizes, take_outward};
use super::{Form, Group, Item, Leaf, node_name};
use crate::tree::Tree;
use crate::widgets::Separator;
use crate::{Error, WidgetId};

/// A layout, and what it was made from.
#[derive(Default)]
pub(crate) struct Built {
    pub layout: Layout,
    pub leaves: Vec<(NodeId, Leaf)>,
    /// Every widget and group that is named, shown or not: a change to one needs a new layout.
    pub widgets: Vec<WidgetId>,
    pub groups: Vec<Group>,
    /// A change of the text scale needs a new layout too.
    pub follows_text_size: bool,
}

struct Builder<'a> {
    tree: &'a Tree,
    built: Built,
    /// How many places each widget and group has.
    places: FxHashMap<Item, usize>,
    /// Those with a `show_stage` at a place. It stays a place while the others are left out of the view.
    staged: FxHashSet<Item>,
    /// Those with several places are definitions. A group with one waits here to be put in.
    defined: FxHashMap<Item, NodeId>,
    waiting: FxHashMap<Group, Node>,
    names: FxHashMap<String, Leaf>,
}

impl Tree {
    pub fn build(&self, root: &Definition) -> Result<Built, Error> {
        let mut built = match &root.file {
            Some(file) => self.build_file(file)?,
            None => self.build_entries(root)?,
        };
        let groups = built.groups.iter().filter_map(|group| self.groups.get(group));
        built.follows_text_size = groups.chain([root]).any(|definition| definition.follows_text_size);
        if built.follows_text_size {
            scale_sizes(&mut built.layout, self.environment.text_scale);
        }
        // A line that parts a toolbar takes its length from its neighbours, and must not make the toolbar grow.
        for &(node, leaf) in &built.leaves {
            if is_separator(built.layout.options(node)) && self.get::<Separator>(leaf.widget).is_some() {
                add_defaults(&mut built.layout, node, [&Setting::Grow(0.0)])
                    .map_err(|error| Error::Layout(error.to_string()))?;
            }
        }
        Ok(built)
    }

    fn build_entries(&self, root: &Definition) -> Result<Built, Error> {
        let (built, places, staged, defined, waiting, names) = Default::default();
        let mut builder = Builder { tree: self, built, places, staged, defined, waiting, names };
        builder.built.groups = builder.survey(root)?;
        for group in builder.built.groups.clone() {
            let Some(definition) = self.groups.get(&group) else { continue };
            let Some(mut node) = builder.convert(definition)? else { continue };
            // Only a widget can be a separator, so its group goes without a node.
            if !is_separator(Some(node.options_mut())) {
                // A node has one name, and a widget's own is in use.
                if !matches!(definition.root.item, Item::Container(_)) || definition.root.name.is_some() {
                    let outward = take_outward(node.options_mut());
                    node = with_options(orc_layout::either([node]), &outward);
                }
                node = node.name(group.name());
            }
            if builder.is_defined(Item::Group(group)) {
                builder.defined.insert(Item::Group(group), builder.built.layout.define(node));
            } else {
                builder.waiting.insert(group, node);
            }
        }
        let node = builder.convert(root)?.unwrap_or_else(nothing);
        builder.built.layout.set_root(node);
        builder.finish(root)
    }
}

fn nothing() -> Node {
    orc_layout::row([])
}

impl Builder<'_> {
    /// Counts places, and returns the groups in use with each after those that it names.
    fn survey(&mut self, root: &Definition) -> Result<Vec<Group>, Error> {
        let (mut order, mut open) = (Vec::new(), FxHashSet::default());
        let mut stack = vec![(None, root.entries())];
        while let Some((group, entries)) = stack.last_mut() {
            let Some(&Entry { item, ref options, .. }) = entries.next() else {
                order.extend(group.inspect(|group| _ = open.remove(group)));
                stack.pop();
                continue;
            };
            if options.iter().any(|setting| matches!(setting, Setting::ShowStage(_))) {
                self.staged.insert(item);
            }
            let count = self.places.entry(item).and_modify(|count| *count += 1).or_insert(1);
            match item {
                Item::Group(group) if open.contains(&group) => {
                    return Err(Error::Layout(format!("`{}` contains itself", group.name())));
                }
                Item::Group(group) if *count == 1 => {
                    if let Some(definition) = self.tree.groups.get(&group) {
                        open.insert(group);
                        stack.push((Some(group), definition.entries()));
                    }
                }
                Item::Leaf(leaf) if *count == 1 => self.built.widgets.push(leaf.widget),
                _ => {}
            }
        }
        // An inline widget can have no other place, so there the option is a mistake for the solver to report.
        let definitions = order.iter().filter_map(|group| self.tree.groups.get(group)).chain([root]);
        for &widget in definitions.flat_map(|definition| &definition.owned) {
            self.staged.remove(&Item::Leaf(Leaf { widget, form: Form::Full }));
        }
        Ok(order)
    }

    fn is_defined(&self, item: Item) -> bool {
        self.places[&item] > 1 || self.staged.contains(&item)
    }

    /// `None` if the view is a widget or group that is removed or invisible.
    fn convert(&mut self, definition: &Definition) -> Result<Option<Node>, Error> {
        // Finished nodes, with the index of the entry that each came from.
        let mut done: Vec<(usize, Option<Node>)> = Vec::new();
        for (index, entry) in definition.entries().enumerate() {
            let mut name = entry.name.as_deref();
            let node = match entry.item {
                Item::Container(kind) => {
                    let first = done.partition_point(|(at, _)| at + entry.descendants < index);
                    container(kind, done.drain(first..).map(|(_, child)| child))
                }
                Item::Leaf(leaf) if name.is_none() || definition.owned.contains(&leaf.widget) => {
                    self.leaf(leaf, name.take())
                }
                Item::Group(group) if name.is_none() => self.waiting.remove(&group).or(self
                    .defined
                    .get(&entry.item)
                    .copied()
                    .map(orc_layout::place)),
                _ => {
                    let name = name.unwrap_or_default();
                    return Err(Error::Layout(format!("`{name}` has a handle, so use that and not a name")));
                }
            };
            let node = node.map(|node| with_options(node, &entry.options));
            done.push((index, if let Some(name) = name { node.map(|node| node.name(name)) } else { node }));
        }
        Ok(done.pop().and_then(|(_, node)| node))
    }

    fn leaf(&mut self, leaf: Leaf, name: Option<&str>) -> Option<Node> {
        let slot = self.tree.widgets.get(&leaf.widget).filter(|slot| slot.visible)?;
        let name = name.map_or_else(|| node_name(slot.type_name, leaf.widget.0, leaf.form), str::to_owned);
        let node = orc_layout::widget(&name);
        self.names.insert(name, leaf);
        if !self.is_defined(Item::Leaf(leaf)) {
            return Some(node);
        }
        let definition =
            self.defined.entry(Item::Leaf(leaf)).or_insert_with(|| self.built.layout.define(node));
        Some(orc_layout::place(*definition))
    }

    fn finish(mut self, root: &Definition) -> Result<Built, Error> {
        let layout = &mut self.built.layout;
        let mut present = FxHashSet::default();
        for (node, name) in layout.nodes().filter_map(|node| Some((node, layout.name(node)?))) {
            self.built.leaves.extend(self.names.get(name).map(|&leaf| (node, leaf)));
            present.insert(name.to_owned());
        }
        // A handle that is not here is hidden, which drops the rule. Any other name is a mistake, and
        // stays for the solver to report.
        let is_hidden = |target: &Target| match target {
            Target::Name(name) => {
                !present.contains(&**name)
                    && name.rsplit_once('_').is_some_and(|(_, id)| id.parse::<u64>().is_ok())
            }
            _ => false,
        };
        let definitions = self.built.groups.iter().filter_map(|group| self.tree.groups.get(group));
        for rule in definitions.chain([root]).flat_map(|definition| &definition.rules) {
            if !rule.targets().any(is_hidden) {
                layout.add_rule(rule.clone());
            }
        }
        Ok(self.built)
    }
}

/// A container of the children that are there.
fn container(kind: Kind, children: impl Iterator<Item = Option<Node>>) -> Option<Node> {
    let mut children = children.peekable();
    let lacks_fixed = kind == Kind::FlowAround && children.peek().is_some_and(Option::is_none);
    let children: Vec<Node> = lacks_fixed.then(nothing).into_iter().chain(children.flatten()).collect();
    (!children.is_empty() || !matches!(kind, Kind::Pivot | Kind::Either)).then(|| Node::new(kind, children))
}

/// Options at a place override the definition's, except that costs add up.
fn with_options(mut node: Node, options: &Options) -> Node {
    for setting in options.iter() {
        if let (Some(Setting::Cost(own)), Setting::Cost(added)) =
            (node.options_mut().set(setting.clone()), setting)
        {
            node = node.cost(own + added);
        }
    }
    node
}
