//! What a search knows of a flow's children: the variants of each, and a sketch of every variant.

use std::ops::Range;
use std::sync::Arc;

use super::sketch::{Sketch, Spacing};
use crate::math::{FAR, MARGIN, Spring};
use crate::search::variants::{Variant, Variants, kept_variants, variants_within};
use crate::search::{Engine, Outside};
use crate::tree::{Facts, ItemId, Members, NONE, Presence, Revision, Shift};

/// By the index of a child among the flow's members.
#[derive(Debug)]
pub(in crate::search) struct Sketches {
    pub(super) spacing: Spacing,
    /// A sketch under all of a child's variants.
    bounds: Vec<Sketch>,
    /// Both are empty if no child has choices.
    variants: Vec<Variants>,
    options: Vec<Box<[Sketch]>>,
    roomy: bool,
    /// What each of `options` was made from, if they are kept. After a change to one child, the others' still hold.
    sources: Vec<(ItemId, Revision)>,
}

/// Some children in a row.
#[derive(Clone, Copy)]
pub(super) struct Children<'a> {
    /// A sketch under all of each child's options.
    pub bounds: &'a [&'a Sketch],
    /// The sketch of each variant of each child. Empty if `bounds` says it all.
    pub options: &'a [&'a [Sketch]],
    /// No child pays for room beyond what it prefers.
    pub roomy: bool,
}

/// The shown children of a flow.
#[derive(Clone)]
pub(super) struct Flow<'a> {
    pub item: ItemId,
    pub spacing: Spacing,
    pub items: &'a [ItemId],
    /// Empty if no child has choices.
    pub variants: Vec<&'a [Variant]>,
    pub bounds: Vec<&'a Sketch>,
    /// By position in the graph of its lines. Empty if there is just one before each child, and one at the end.
    pub stops: Vec<Stop>,
    options: Vec<&'a [Sketch]>,
    roomy: bool,
}

/// Where one line ends, and where the next starts. A separator between the two is on neither.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub end: usize,
    pub start: usize,
}

impl<'a> Children<'a> {
    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    pub fn have_options(&self) -> bool {
        !self.options.is_empty()
    }

    pub fn options_of(&self, child: usize) -> &'a [Sketch] {
        self.options.get(child).copied().unwrap_or(std::slice::from_ref(self.bounds[child]))
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self { bounds: &self.bounds[range.clone()], options: self.options.get(range).unwrap_or(&[]), ..self }
    }

    /// No line is thinner.
    pub fn thinnest(&self) -> Spring {
        self.bounds.iter().map(|bound| bound.across()).reduce(Spring::or).unwrap_or_default()
    }

    /// The thickness of every line, if they all have one and no child minds more.
    pub fn one_thickness(&self) -> Option<f64> {
        let thickness = self.bounds.first().filter(|_| self.roomy)?.across().min;
        let mut all = (0..self.len()).flat_map(|child| self.options_of(child));
        all.all(|option| option.shown && option.across() == Spring::rigid(thickness)).then_some(thickness)
    }
}

impl Flow<'_> {
    pub fn children(&self) -> Children<'_> {
        Children { bounds: &self.bounds, options: &self.options, roomy: self.roomy }
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    #[inline]
    pub fn stop(&self, position: usize) -> Stop {
        self.stops.get(position).copied().unwrap_or(Stop { end: position, start: position })
    }

    /// Whether no child has choices.
    pub fn is_fixed(&self) -> bool {
        self.variants.is_empty()
    }

    /// With just the option at the `chosen` index for each child.
    pub fn with_only(&self, chosen: &[usize]) -> Self {
        let bounds = self.options.iter().zip(chosen).map(|(options, &index)| &options[index]).collect();
        let variants = self.variants.iter().zip(chosen).map(|(all, &index)| &all[index..=index]).collect();
        Self { bounds, variants, options: Vec::new(), stops: self.stops.clone(), ..*self }
    }

    /// With the last child first. That serves only for bounds.
    pub fn reversed(mut self) -> Self {
        self.bounds.reverse();
        self.options.reverse();
        self
    }
}

impl Sketches {
    /// The flow `item`, which shows `items` when `hidden` of its `members` are hidden.
    pub(super) fn flow<'a>(
        &'a self,
        item: ItemId,
        items: &'a [ItemId],
        members: &Members,
        hidden: u32,
    ) -> Flow<'a> {
        self.flow_of(item, items, |index| members.is_shown(index, hidden))
    }

    fn flow_of<'a>(
        &'a self,
        item: ItemId,
        items: &'a [ItemId],
        is_shown: impl Fn(usize) -> bool,
    ) -> Flow<'a> {
        fn shown<T>(all: impl ExactSizeIterator<Item = T>, is_shown: impl Fn(usize) -> bool) -> Vec<T> {
            let mut shown = Vec::with_capacity(all.len());
            shown.extend(all.enumerate().filter(|(index, _)| is_shown(*index)).map(|pair| pair.1));
            shown
        }
        let mut options = shown(self.options.iter().map(|options| &options[..]), &is_shown);
        if options.iter().all(|options| matches!(options, [only] if only.shown)) {
            options.clear();
        }
        let variants = shown(self.variants.iter().map(|variants| &variants[..]), &is_shown);
        let bounds = shown(self.bounds.iter(), &is_shown);
        Flow {
            item,
            spacing: self.spacing,
            items,
            variants,
            bounds,
            stops: Vec::new(),
            options,
            roomy: self.roomy,
        }
    }

    /// The flow `item`, which shows `items`. These are the sketches of just those.
    pub(super) fn whole_flow<'a>(&'a self, item: ItemId, items: &'a [ItemId]) -> Flow<'a> {
        self.flow_of(item, items, |_| true)
    }

    /// The sketches of the member at `index`: one under all its options, and those.
    pub(super) fn member(&self, index: usize) -> (&Sketch, &[Sketch]) {
        let bound = &self.bounds[index];
        (bound, self.options.get(index).map_or(std::slice::from_ref(bound), |options| options))
    }

    pub(super) fn is_fixed(&self) -> bool {
        self.variants.is_empty()
    }

    fn new(spacing: Spacing, count: usize) -> Self {
        let (variants, options, sources) = Default::default();
        Self { spacing, bounds: Vec::with_capacity(count), variants, options, roomy: true, sources }
    }

    /// Takes up a splice.
    pub(in crate::search) fn shift(&mut self, shift: Shift) {
        self.sources.iter_mut().for_each(|source| source.0 = shift.of(source.0).unwrap_or(NONE));
    }

    /// Adds a child. `offered` is the most room that it may get, along the line and across.
    fn push(&mut self, engine: &mut Engine, variants: Variants, offered: [f64; 2]) {
        let (spacing, axis) = (self.spacing, self.spacing.axis);
        let sketch = |Variant { candidate, .. }: &Variant| {
            if candidate.absent {
                return Sketch::absent(candidate.cost);
            }
            let curves = [&candidate.curves[axis], &candidate.curves[1 - axis]];
            let (sketch, roomy) = Sketch::new(
                candidate.cost,
                curves,
                curves.map(|curve| engine.child_spring(curve)),
                spacing,
                offered,
            );
            self.roomy &= roomy;
            sketch
        };
        let options: Box<[_]> = variants.iter().map(sketch).collect();
        let bound = options.iter().copied().reduce(|a, b| a.or(&b)).unwrap_or(Sketch::IMPOSSIBLE);
        self.push_sketched(engine, variants, (bound, options));
    }

    fn push_sketched(
        &mut self,
        engine: &mut Engine,
        variants: Variants,
        (bound, options): (Sketch, Box<[Sketch]>),
    ) {
        engine.meter.spend(1 + options.len() as u64);
        self.bounds.push(bound);
        self.variants.push(variants);
        self.options.push(options);
    }
}

pub(super) fn spacing(engine: &Engine, item: ItemId, axis: usize) -> Spacing {
    Spacing {
        axis,
        gap: engine.gap(item, axis),
        line_gap: engine.gap(item, 1 - axis),
        wrap: engine.tree[item].props.inside().wrap,
    }
}

/// The sketches of the `members` of `item` in the lines of the flow `like`, if every child is small.
pub(in crate::search) fn kept_sketches(
    engine: &mut Engine,
    item: ItemId,
    (like, axis): (ItemId, usize),
    members: &Members,
) -> Option<Arc<Sketches>> {
    let (spacing, revision) = (spacing(engine, like, axis), engine.tree.contents_revision(item));
    let key = (item, (axis, engine.keeps_mins));
    let known = engine.memory.sketches.get(key, revision);
    if let Some(known) = known.filter(|known| known.spacing == spacing) {
        return Some(Arc::clone(known));
    }
    let mut sketches = Sketches::new(spacing, members.all.len());
    let is_plain = |facts: Facts| !facts.dynamic && facts.presence == Presence::Always;
    if !members.all.iter().all(|&child| is_plain(engine.tree.facts(child))) {
        // Those that are not roomy do not say which child is the cause, so all are made anew.
        let old = engine.memory.sketches.take_outdated(key).and_then(Arc::into_inner);
        let old = old.filter(|old| old.spacing == spacing && old.roomy);
        let kept = |old: Sketches| {
            old.sources.into_iter().zip(old.variants).zip(old.bounds.into_iter().zip(old.options))
        };
        let mut old = old.map(kept).into_iter().flatten().peekable();
        sketches.sources.reserve_exact(members.all.len());
        sketches.variants.reserve_exact(members.all.len());
        sketches.options.reserve_exact(members.all.len());
        for &child in &members.all {
            let source = (child, engine.tree.revision(child));
            while old.next_if(|(((other, _), _), _)| *other < child || *other == NONE).is_some() {}
            if let Some(((_, variants), sketched)) = old.next_if(|old| old.0.0 == source) {
                sketches.push_sketched(engine, variants, sketched);
            } else {
                let variants = kept_variants(engine, child, false)?;
                sketches.push(engine, variants, [FAR / 2.0; 2]);
            }
            sketches.sources.push(source);
        }
    } else {
        for &child in &members.all {
            let block = engine.fixed(child, false);
            let curves = block.spans()?.map(|span| span.curve());
            let curves = [&*curves[axis], &*curves[1 - axis]];
            let springs = curves.map(|curve| engine.child_spring(curve));
            let (sketch, roomy) = Sketch::new(block.cost, curves, springs, spacing, [FAR / 2.0; 2]);
            sketches.bounds.push(sketch);
            sketches.roomy &= roomy;
        }
        engine.meter.spend(members.all.len() as u64);
    }
    let sketches = Arc::new(sketches);
    engine.memory.sketches.insert(key, revision, Arc::clone(&sketches));
    Some(sketches)
}

/// The sketches of the children that `item` shows, with `inside` around its inner box.
pub(super) fn sketches(
    engine: &mut Engine,
    item: ItemId,
    axis: usize,
    (members, hidden): (&Members, u32),
    inside: &Outside,
) -> Arc<Sketches> {
    kept_sketches(engine, item, (item, axis), members).unwrap_or_else(|| {
        let shown = |(index, &child): (usize, &ItemId)| members.is_shown(index, hidden).then_some(child);
        let children: Vec<_> = members.all.iter().enumerate().map(shown).collect();
        Arc::new(sketches_within(engine, spacing(engine, item, axis), &children, inside))
    })
}

/// The sketches of `children`, of which those that are `None` are not needed, for just the one `inside`.
pub(super) fn sketches_within(
    engine: &mut Engine,
    spacing: Spacing,
    children: &[Option<ItemId>],
    inside: &Outside,
) -> Sketches {
    let (mut sketches, loose) = (Sketches::new(spacing, children.len()), inside.loose());
    let offered = [spacing.axis, 1 - spacing.axis].map(|on| loose.curves[on].high() - MARGIN);
    for &child in children {
        let variants = child.map_or_else(Variants::default, |child| {
            kept_variants(engine, child, false).unwrap_or_else(|| variants_within(engine, child, &loose))
        });
        sketches.push(engine, variants, offered);
    }
    sketches
}
