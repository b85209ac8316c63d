//! Flattens a view, with the groups that it names, into the plan of a layout.
//!
//! This runs over the whole view after each change, so it borrows all that it can and makes no names.

use std::borrow::Cow;

use orc_layout::{Kind, Options, Rule, Setting, Target};
use rustc_hash::{FxHashMap, FxHashSet};

use super::options::{adjust, override_with, take_outward};
use crate::base::{Form, Leaf};
use crate::tree::{Branch, Definition, Entry, Item, Name, Part, Plan, Step, Widgets, is_separator};
use crate::{Error, Group, WidgetId};

/// All that a view names, shown or not. A change to any of it needs a new plan.
#[derive(Default)]
pub(crate) struct Sources {
    pub widgets: Vec<WidgetId>,
    /// Each after those that it names.
    pub groups: Vec<Group>,
    pub follows_text_size: bool,
}

pub(super) struct Planner<'a> {
    widgets: &'a Widgets,
    root: &'a Definition,
    pub sources: Sources,
    named: FxHashSet<Item>,
    /// What has several places, or a `show_stage` at a place. That stays a place while the others are left out.
    shared: Vec<Item>,
    is_shared: FxHashSet<Item>,
    /// Those of them that are there to be shown.
    defined: FxHashSet<Item>,
}

/// A definition that is being written out.
struct Open<'a> {
    definition: &'a Definition,
    /// The group that it is the view of, and the options at that group's place.
    group: Option<(Group, Option<&'a Options>)>,
    /// For each entry so far, how many steps there were when its turn came.
    starts: Vec<usize>,
}

impl<'a> Planner<'a> {
    /// Finds what a view names, and how often.
    pub fn survey(root: &'a Definition, widgets: &'a Widgets, expected: usize) -> Result<Self, Error> {
        let (sources, shared, is_shared, defined) = Default::default();
        let named = FxHashSet::with_capacity_and_hasher(expected, Default::default());
        let mut planner = Self { widgets, root, sources, named, shared, is_shared, defined };
        let mut open = FxHashSet::default();
        let mut stack = vec![(None, root, root.entries())];
        while let Some((group, definition, entries)) = stack.last_mut() {
            let Some(&Entry { item, ref options, backdrop, .. }) = entries.next() else {
                planner.sources.follows_text_size |= definition.follows_text_size;
                planner.sources.groups.extend(group.inspect(|group| _ = open.remove(group)));
                stack.pop();
                continue;
            };
            if matches!(item, Item::Container(_)) {
                planner.sources.widgets.extend(backdrop);
                continue;
            }
            let is_first = planner.named.insert(item);
            // An inline widget can have no other place, so there the option is a mistake for the solver to report.
            let is_staged = options.iter().any(|setting| matches!(setting, Setting::ShowStage(_)))
                && !matches!(item, Item::Leaf(leaf) if definition.owned.contains(&leaf.widget));
            if (is_staged || !is_first) && planner.is_shared.insert(item) {
                planner.shared.push(item);
            }
            match item {
                Item::Group(group) if open.contains(&group) => {
                    return Err(Error::Layout(format!("`{}` contains itself", group.name())));
                }
                Item::Group(group) if is_first => {
                    if let Some(definition) = widgets.groups.get(&group) {
                        open.insert(group);
                        stack.push((Some(group), definition, definition.entries()));
                    }
                }
                Item::Leaf(leaf) if is_first => planner.sources.widgets.push(leaf.widget),
                _ => {}
            }
        }
        Ok(planner)
    }

    /// The plan, and the rules that it has the numbers of.
    pub fn plan(&mut self, text_scale: f64) -> Result<(Plan<'a>, Vec<&'a Rule>), Error> {
        let mut branches = Vec::new();
        for &item in &self.shared {
            if let Item::Leaf(leaf) = item
                && self.is_visible(leaf)
            {
                let steps = vec![step(Part::Widget(leaf), Cow::default())];
                branches.push(Branch { defines: Some(item), steps, nodes: Vec::new() });
                self.defined.insert(item);
            }
        }
        for &group in self.sources.groups.iter().filter(|&&it| self.is_shared.contains(&Item::Group(it))) {
            let steps = self.write(&self.widgets.groups[&group], Some(group))?;
            if !steps.is_empty() {
                branches.push(Branch { defines: Some(Item::Group(group)), steps, nodes: Vec::new() });
                self.defined.insert(Item::Group(group));
            }
        }
        let mut steps = self.write(self.root, None)?;
        if steps.is_empty() {
            steps.push(nothing());
        }
        branches.push(Branch { defines: None, steps, nodes: Vec::new() });
        let text_scale = self.sources.follows_text_size.then_some(text_scale);
        branches.iter_mut().for_each(|branch| self.finish(&mut branch.steps, text_scale));
        let (serials, rules) = self.rules(&branches).into_iter().unzip();
        Ok((Plan { branches, rules: serials }, rules))
    }

    fn is_visible(&self, leaf: Leaf) -> bool {
        self.widgets.slot(leaf.widget).is_some_and(|slot| slot.visible)
    }

    /// The steps of a view, with the groups that have one place put in. None if nothing in it is there. Until
    /// [`finish`](Self::finish), a step's `depth` counts its descendants.
    fn write(&self, root: &'a Definition, group: Option<Group>) -> Result<Vec<Step<'a>>, Error> {
        let mut steps = Vec::with_capacity(if group.is_none() { self.named.len() + 8 } else { 0 });
        let mut stack =
            vec![Open { definition: root, group: group.map(|it| (it, None)), starts: Vec::new() }];
        while let Some(open) = stack.last_mut() {
            let (definition, index) = (open.definition, open.starts.len());
            let Some(entry) = definition.entry(index) else {
                if let Some((group, options)) = open.group.filter(|_| steps.len() > open.starts[0]) {
                    close_group(&mut steps, group, &definition.root, options);
                }
                stack.pop();
                continue;
            };
            open.starts.push(steps.len());
            let (options, name) = (Cow::Borrowed(&entry.options), entry.name.as_deref());
            let named = name.map_or(Name::Plain, |name| Name::Given(name.into()));
            match (entry.item, name) {
                (Item::Container(kind), _) => {
                    let start = open.starts[index - entry.descendants];
                    let fixed =
                        (kind == Kind::FlowAround).then(|| definition.children_backward(index).last());
                    if fixed.flatten().is_some_and(|(_, own)| open.starts[own + 1] == start) {
                        steps.insert(start, nothing());
                    }
                    if steps.len() > start || !matches!(kind, Kind::Pivot | Kind::Either) {
                        let depth = steps.len() - start;
                        let backdrop = entry
                            .backdrop
                            .filter(|&widget| self.is_visible(Leaf { widget, form: Form::Full }));
                        steps.push(Step {
                            depth,
                            name: named,
                            backdrop,
                            ..step(Part::Container(kind), options)
                        });
                    }
                }
                (item, Some(name)) if !matches!(item, Item::Leaf(it) if definition.owned.contains(&it.widget)) =>
                {
                    return Err(Error::Layout(format!("`{name}` has a handle, so use that and not a name")));
                }
                (item, _) if self.is_shared.contains(&item) => {
                    steps.extend(self.defined.contains(&item).then(|| step(Part::Place(item), options)));
                }
                (Item::Leaf(leaf), _) if self.is_visible(leaf) => {
                    steps.push(Step { name: named, ..step(Part::Widget(leaf), options) });
                }
                (Item::Leaf(_), _) => {}
                (Item::Group(group), _) => stack.extend(self.widgets.groups.get(&group).map(|definition| {
                    Open { definition, group: Some((group, Some(&entry.options))), starts: Vec::new() }
                })),
            }
        }
        Ok(steps)
    }

    /// Turns the counts of descendants into depths, which adding a child does not change, and adjusts the options.
    fn finish(&self, steps: &mut [Step], text_scale: Option<f64>) {
        // Where each of the containers around a step starts.
        let mut around: Vec<usize> = Vec::new();
        for (index, step) in steps.iter_mut().enumerate().rev() {
            while around.pop_if(|start| *start > index).is_some() {}
            let descendants = std::mem::replace(&mut step.depth, around.len());
            around.extend((descendants > 0).then_some(index - descendants));
            let part = step.part;
            let widget =
                || if let Part::Widget(leaf) = part { self.widgets.widget(leaf.widget) } else { None };
            for setting in adjust(&step.options, widget, text_scale) {
                step.options.to_mut().set(setting);
            }
        }
    }

    /// A handle that is not in the layout is hidden or removed, which drops its rules. Any other name is a mistake,
    /// and its rule stays for the solver to report.
    fn rules(&self, branches: &[Branch]) -> Vec<(u64, &'a Rule)> {
        let definitions = self.sources.groups.iter().map(|group| &self.widgets.groups[group]);
        let mut rules: Vec<_> = definitions.chain([self.root]).flat_map(|it| &it.rules).collect();
        if rules.is_empty() {
            return Vec::new();
        }
        let (mut given, mut groups) = (FxHashSet::default(), FxHashSet::default());
        for step in branches.iter().flat_map(|branch| &branch.steps) {
            match &step.name {
                Name::Plain => {}
                Name::Given(name) => _ = given.insert(&**name),
                Name::Group(group) => _ = groups.insert(group.0),
            }
        }
        let mut verdicts = FxHashMap::default();
        let is_hidden = |name: &str| {
            let Some(id) = name.rsplit_once('_').and_then(|(_, id)| id.parse().ok()) else { return false };
            let form = if self.widgets.has_had(name, id, Form::Full) { Form::Full } else { Form::Compact };
            let leaf = Leaf { widget: WidgetId(id), form };
            let is_there =
                groups.contains(&id) || (self.named.contains(&Item::Leaf(leaf)) && self.is_visible(leaf));
            !is_there && !given.contains(name) && self.widgets.has_had(name, id, form)
        };
        rules.retain(|(_, rule)| {
            !rule.targets().any(|target| match target {
                Target::Name(name) => *verdicts.entry(name.clone()).or_insert_with(|| is_hidden(name)),
                _ => false,
            })
        });
        rules.into_iter().map(|(serial, rule)| (*serial, rule)).collect()
    }
}

fn step(part: Part, options: Cow<Options>) -> Step {
    Step { depth: 0, part, name: Name::Plain, options, backdrop: None }
}

fn nothing<'a>() -> Step<'a> {
    step(Part::Container(Kind::Row), Cow::default())
}

/// Names the last step for its group, whose view has this `root`, and gives it the options at the group's place.
fn close_group(steps: &mut Vec<Step>, group: Group, root: &Entry, outer: Option<&Options>) {
    let Some(last) = steps.last_mut() else { return };
    // Only a widget can be a separator, so its group goes without a node.
    if !is_separator(&last.options) {
        if matches!(root.item, Item::Container(_)) && root.name.is_none() {
            last.name = Name::Group(group);
        } else {
            // A node has one name, and this one's is in use.
            let (depth, outward) = (last.depth + 1, Cow::Owned(take_outward(last.options.to_mut())));
            steps.push(Step {
                depth,
                name: Name::Group(group),
                ..step(Part::Container(Kind::Either), outward)
            });
        }
    }
    if let Some((last, outer)) = steps.last_mut().zip(outer.filter(|outer| outer.iter().next().is_some())) {
        override_with(last.options.to_mut(), outer);
    }
}
