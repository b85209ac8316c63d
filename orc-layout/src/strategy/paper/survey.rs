//! Two passes over what is decided so far: up for sizes and loss, and down for each open choice's room.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::elastic::{Elastic, Estimate, Room};
use crate::Kind;
use crate::geometry::{Bands, Builder, grid_cells};
use crate::math::{X, Y};
use crate::strategy::plan::{Lines, Plan};
use crate::tree::{Alternative, ItemId, Members, Presence, Tree};

/// A choice that is still to be made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pending {
    pub item: ItemId,
    pub turned: bool,
    /// The room inside its padding.
    pub room: [Room; 2],
}

/// The local choices made so far.
#[derive(Debug, Default)]
pub(super) struct Decisions {
    /// Alternatives, numbers of hidden children, and shapes.
    pub values: FxHashMap<ItemId, u32>,
    /// Each flow's lines, and their length if that is firm.
    pub lines: FxHashMap<ItemId, (Lines, Option<f64>)>,
}

impl Plan for Decisions {
    fn value(&self, item: ItemId) -> u32 {
        self.values.get(&item).copied().unwrap_or(0)
    }

    fn hidden(&self, item: ItemId, _: &Members) -> u32 {
        self.value(item)
    }

    fn lines(&self, item: ItemId, _: &[ItemId]) -> Lines {
        self.lines.get(&item).map(|lines| lines.0.clone()).unwrap_or_default()
    }
}

pub(super) struct Survey {
    pub decisions: Decisions,
    /// By item, as of the last pass up.
    estimates: Vec<Estimate>,
    /// By item: the estimate holds whatever is decided.
    settled: Vec<bool>,
}

/// What is decided of a container.
enum Contents {
    Open,
    One(Alternative),
    Many { hidden: u32 },
}

/// Each line with its band: the children in it, and where those right of the fixed child start.
fn each_line(lines: &Lines) -> impl Iterator<Item = (usize, Range<usize>, usize)> {
    let ends = (0..3).flat_map(|band| lines.ends[band].iter().enumerate().map(move |end| (band, end)));
    ends.scan(0, |from, (band, (line, &end))| {
        Some((band, std::mem::replace(from, end)..end, if band == 1 { end - lines.right[line] } else { end }))
    })
}

impl Survey {
    pub fn new(tree: &Tree) -> Self {
        let (estimates, settled) = (vec![Estimate::ABSENT; tree.len()], vec![false; tree.len()]);
        Self { decisions: Decisions::default(), estimates, settled }
    }

    /// The global choices have changed, and with them what containers hold.
    pub fn regate(&mut self, tree: &Tree) {
        (0..).zip(&mut self.settled).for_each(|(item, settled)| *settled &= tree[item].kind == Kind::Widget);
    }

    fn contents(&self, tree: &mut Tree, item: ItemId, members: &Members) -> Contents {
        let (kind, value) = (tree[item].kind, self.decisions.values.get(&item).copied());
        if matches!(kind, Kind::Either | Kind::Pivot) {
            let all = tree.alternatives(item, members);
            let taken = all.iter().find(|taken| all.len() == 1 || Some(taken.value) == value);
            return taken.map_or(Contents::Open, |taken| Contents::One(*taken));
        }
        let breaks = kind == Kind::FlowAround || (kind.is_flow() && members.all.len() > 1);
        match value.or((members.hidden.len() <= 1).then_some(members.hidden.start)) {
            Some(hidden) if !breaks || self.decisions.lines.contains_key(&item) => Contents::Many { hidden },
            _ => Contents::Open,
        }
    }

    /// The pass up. What is open counts by its lower bound.
    pub fn estimate(&mut self, builder: &mut Builder<'_>, item: ItemId, turned: bool) -> Estimate {
        let (facts, index) = (builder.tree.facts(item), item as usize);
        let estimate = if facts.impossible || facts.presence == Presence::Never {
            self.settled[index] = false;
            Estimate { cost: if facts.impossible { f64::INFINITY } else { 0.0 }, axes: None }
        } else if self.settled[index] && !turned {
            return self.estimates[index];
        } else {
            self.settled[index] = !facts.dynamic && !turned;
            match builder.tree[item].kind {
                Kind::Widget => with_margin(builder, item, self.widget(builder, item)),
                _ => crate::deeper(|| self.container(builder, item, turned)),
            }
        };
        self.estimates[index] = estimate;
        estimate
    }

    fn widget(&self, builder: &Builder<'_>, item: ItemId) -> Estimate {
        let props = &builder.tree[item].props;
        let value = props.wraps.then(|| self.decisions.values.get(&item)).flatten();
        let shape = value.and_then(|&value| builder.known_shape(item, value));
        let (limits, open) = (props.limits_in(shape), props.wraps && shape.is_none());
        let on = |axis: usize| match open {
            true => Elastic::new(limits[axis], 0.0, 0.0),
            false if builder.needs_box(item, axis) => Elastic::new(limits[axis], props.weight, 0.0),
            false => Elastic::new(limits[axis], props.weight, props.stretch[axis]),
        };
        Estimate { cost: props.cost + shape.map_or(0.0, |shape| shape.cost), axes: Some([on(X), on(Y)]) }
    }

    fn container(&mut self, builder: &mut Builder<'_>, item: ItemId, turned: bool) -> Estimate {
        let members = builder.tree.members(item);
        builder.meter.spend(1 + members.all.len() as u64 / 2);
        let mut estimate = match self.contents(builder.tree, item, &members) {
            Contents::Open if builder.tree.facts(item).presence != Presence::Always => {
                return Estimate::ABSENT;
            }
            Contents::Open => return builder.bound(item, turned, [None; 2]).into(),
            Contents::One(Alternative { child, turned, cost, .. }) => {
                let inner = self.estimate(builder, child, turned);
                Estimate { cost: inner.cost + cost, ..inner }
            }
            Contents::Many { hidden } => {
                let shown = members.shown(hidden);
                for &child in shown.iter() {
                    self.estimate(builder, child, builder.tree.turns(child, turned));
                }
                let inner = self.children(builder, item, turned, &shown);
                Estimate { cost: inner.cost + members.hiding_cost(hidden), ..inner }
            }
        };
        let props = &builder.tree[item].props;
        let Some(axes) = &mut estimate.axes else { return estimate };
        for (axis, elastic) in axes.iter_mut().enumerate() {
            *elastic = elastic.longer(builder.padding(item, axis));
            if props.is_box(axis) {
                let own = Elastic::new(props.limits[axis], props.weight, props.stretch[axis]);
                estimate.cost +=
                    if elastic.min > props.limits[axis].max + 1e-7 { f64::INFINITY } else { 0.0 };
                *elastic = elastic.beside(own).boxed();
            }
        }
        with_margin(builder, item, Estimate { cost: estimate.cost + props.cost, ..estimate })
    }

    fn line(&self, children: &[ItemId], along: Option<usize>, gap: f64) -> Estimate {
        children
            .iter()
            .fold(Estimate::ABSENT, |line, &child| line.join(self.estimates[child as usize], along, gap))
    }

    fn children(
        &mut self,
        builder: &mut Builder<'_>,
        item: ItemId,
        turned: bool,
        shown: &[ItemId],
    ) -> Estimate {
        let along = builder.tree.along(item, turned);
        let gap = builder.gap_along(item, along);
        let wrap = builder.tree[item].props.inside().wrap;
        match (builder.tree[item].kind, self.decisions.lines.get(&item), along) {
            (Kind::Grid, ..) => {
                let cost = shown.iter().map(|&child| self.estimates[child as usize].cost).sum();
                let [x, y] = [X, Y].map(|axis| self.tracks(builder.tree, item, shown, axis).0);
                Estimate { cost, axes: x.zip(y).map(<[Elastic; 2]>::from) }
            }
            (Kind::FlowAround, ..) => {
                let fixed = self.estimate(builder, builder.tree[item].children[0], false);
                let inner = self.bands(&builder.bands(item), item, shown, wrap);
                Estimate { cost: inner.cost + fixed.cost, ..inner }
            }
            (_, Some((lines, length)), Some(axis)) => {
                let all =
                    each_line(lines).map(|line| self.line(&shown[line.1], along, gap).firm(axis, *length));
                let all = all.fold(Estimate::ABSENT, |all, line| {
                    all.join(line, Some(1 - axis), builder.gap(item, 1 - axis))
                });
                Estimate { cost: all.cost + wrap * lines.ends[0].len().saturating_sub(1) as f64, ..all }
            }
            _ => self.line(shown, along, gap),
        }
    }

    /// A grid's whole length, and for each child the tracks that it covers. A child that spans adds to none.
    fn tracks(
        &self,
        tree: &Tree,
        item: ItemId,
        shown: &[ItemId],
        axis: usize,
    ) -> (Option<Elastic>, Vec<Elastic>) {
        let (inside, cells) = (tree[item].props.inside(), grid_cells(tree, item, shown));
        let mut tracks = vec![Elastic::BLANK; cells.iter().map(|cell| cell[axis].1 + 1).max().unwrap_or(0)];
        let mut alone = vec![None; tracks.len()];
        for (cell, &child) in cells.iter().zip(shown).filter(|(cell, _)| cell[axis].0 == cell[axis].1) {
            let Some(own) = self.estimates[child as usize].on(axis) else { continue };
            let track = &mut alone[cell[axis].0];
            tracks[cell[axis].0] = *track.insert(track.map_or(own, |track: Elastic| track.beside(own)));
        }
        let join =
            |tracks: &[Elastic]| tracks.iter().copied().reduce(|a, b| a.longer(inside.gap[axis]).then(b));
        (join(&tracks), cells.iter().filter_map(|cell| join(&tracks[cell[axis].0..=cell[axis].1])).collect())
    }

    fn bands(&self, bands: &Bands, item: ItemId, shown: &[ItemId], wrap: f64) -> Estimate {
        let ((lines, width), gap) = (&self.decisions.lines[&item], bands.gap);
        let mut all = [Estimate::ABSENT; 3];
        for (band, range, side) in each_line(lines) {
            let mut line = self.line(&shown[range.start..side], Some(X), gap[X]);
            if band == 1 {
                let mut right = self.line(&shown[side..range.end], Some(X), gap[X]);
                right.axes.iter_mut().for_each(|axes| axes[X] = axes[X].longer(bands.end(X) + gap[X]));
                line = line.firm(X, Some(bands.before(X))).join(right.firm(X, *width), None, 0.0);
            }
            line.cost += if all[band].axes.is_some() { wrap } else { 0.0 };
            all[band] = all[band].join(line.firm(X, *width), Some(Y), gap[Y]);
        }
        let [top, middle, mut bottom] = all;
        bottom.axes.iter_mut().for_each(|axes| axes[Y] = axes[Y].longer(bands.end(Y) + gap[Y]));
        let fixed =
            Estimate { cost: 0.0, axes: Some([X, Y].map(|axis| Elastic::BLANK.longer(bands.end(axis)))) };
        let parts = [top.firm(Y, Some(bands.before(Y))), middle.firm(Y, Some(bands.fixed[Y])), bottom];
        parts.into_iter().fold(fixed, |all, band| all.join(band, None, 0.0))
    }

    /// The pass down, which must follow one up. It lists the open choices whose parents are decided.
    pub fn pending(&self, builder: &mut Builder<'_>, mut at: Pending, found: &mut Vec<Pending>) {
        let item = at.item;
        if !builder.tree.facts(item).dynamic {
            return;
        }
        let (props, kind) = (&builder.tree[item].props, builder.tree[item].kind);
        if kind == Kind::Widget {
            return found.push(at);
        }
        for (axis, room) in at.room.iter_mut().enumerate() {
            *room = room.less(builder.margin(item, axis));
            if let limits = props.limits[axis]
                && props.sized[axis]
            {
                let (likely, most) = (room.likely.min(limits.preferred), room.most.min(limits.max));
                *room = Room { likely, most, firm: limits.min == limits.max };
            }
            *room = room.less(builder.padding(item, axis));
        }
        let members = builder.tree.members(item);
        let children = match self.contents(builder.tree, item, &members) {
            Contents::Open => return found.push(at),
            Contents::One(Alternative { child, turned, .. }) => vec![Pending { item: child, turned, ..at }],
            Contents::Many { hidden } => self.rooms(builder, at, &members.shown(hidden)),
        };
        children.into_iter().for_each(|child| crate::deeper(|| self.pending(builder, child, found)));
    }

    /// The rooms of the children of `at` that have choices.
    fn rooms(&self, builder: &mut Builder<'_>, at: Pending, shown: &[ItemId]) -> Vec<Pending> {
        let Pending { item, turned, room } = at;
        let (kind, mut rooms) = (builder.tree[item].kind, Vec::new());
        let bands = (kind == Kind::FlowAround).then(|| builder.bands(item));
        if let Some(bands) = bands {
            let item = builder.tree[item].children[0];
            rooms.push(Pending { item, turned: false, room: bands.fixed.map(Room::firm) });
        }
        if !shown.iter().any(|&child| builder.tree.facts(child).dynamic) {
            return rooms;
        }
        let tree = &*builder.tree;
        if kind == Kind::Grid {
            let tracks = [X, Y].map(|axis| self.tracks(tree, item, shown, axis));
            let share = |axis: usize, index: usize| {
                room[axis].share(tracks[axis].0.unwrap_or(Elastic::BLANK), tracks[axis].1[index])
            };
            let child =
                |(index, &item)| Pending { item, turned: false, room: [share(X, index), share(Y, index)] };
            return shown.iter().enumerate().map(child).collect();
        }
        let along = tree.along(item, turned).or(bands.map(|_| X));
        let gap = builder.gap_along(item, along);
        let mut line = |children: &[ItemId], room: [Room; 2]| {
            let whole = self.line(children, along, gap);
            rooms.extend(children.iter().map(|&child| {
                let share = |axis| match (whole.on(axis), self.estimates[child as usize].on(axis)) {
                    _ if along != Some(axis) => room[axis],
                    (Some(whole), Some(own)) => room[axis].share(whole, own),
                    _ => Room { firm: false, ..room[axis] },
                };
                Pending { item: child, turned: tree.turns(child, turned), room: [share(X), share(Y)] }
            }));
        };
        let Some((lines, _)) = self.decisions.lines.get(&item) else {
            line(shown, room);
            return rooms;
        };
        let room = [X, Y].map(|axis| Room { firm: room[axis].firm && along == Some(axis), ..room[axis] });
        for (band, range, side) in each_line(lines) {
            if let Some(bands) = bands.filter(|_| band == 1) {
                line(&shown[range.start..side], [Room::firm(bands.before(X)), room[Y]]);
                line(&shown[side..range.end], [room[X].less(bands.end(X) + gap), room[Y]]);
            } else {
                line(&shown[range], room);
            }
        }
        rooms
    }
}

fn with_margin(builder: &Builder<'_>, item: ItemId, estimate: Estimate) -> Estimate {
    let axes = estimate.axes.map(|axes| [X, Y].map(|axis| axes[axis].longer(builder.margin(item, axis))));
    Estimate { axes, ..estimate }
}
