//! A lower bound for a subtree, whatever its choices.

use super::{Builder, Mode};
use crate::Kind;
use crate::math::{Bound, Curve, FAR, Limits, MARGIN, Spring, X, Y, by_axis, first_fit};
use crate::tree::{Alternative, ItemId, Members, Presence};

/// For each axis, the length of a cell if it is known.
pub(crate) type Firm = [Option<f64>; 2];

impl Builder<'_> {
    /// What is known of a container's inner box, given what is known of its cell.
    pub fn firm_inside(&self, item: ItemId, firm: Firm) -> Firm {
        let props = &self.tree[item].props;
        [X, Y].map(|axis| {
            let inside = |length| length - self.margin(item, axis) - self.padding(item, axis);
            firm[axis].filter(|_| !props.is_box(axis)).map(inside)
        })
    }

    pub fn spring(&self, curve: &Curve) -> Spring {
        // Where minimums may give way, only what that costs is worth bounding.
        Spring::under(curve, if self.mode == Mode::Strict { 0.0 } else { -0.01 * self.tree.violation })
    }

    /// A bound for what has these curves. The loss on a firm axis goes into its cost.
    pub fn bound_of(&self, cost: f64, curves: [&Curve; 2], firm: Firm) -> Bound {
        let on = |axis: usize| match firm[axis] {
            Some(length) => (curves[axis].loss_at(length), Spring::default()),
            None => (curves[axis].least(), self.spring(curves[axis])),
        };
        let (x, y) = (on(X), on(Y));
        Bound { cost: cost + x.0 + y.0, springs: [x.1, y.1] }
    }

    /// A bound for `item`, which is zero unless it is sure to be there.
    pub fn bound(&mut self, item: ItemId, turned: bool, firm: Firm) -> Bound {
        self.bound_within(item, turned, firm, firm[X].unwrap_or(FAR))
    }

    /// The same in a cell no wider than `widest`, where text may have to wrap.
    fn bound_within(&mut self, item: ItemId, turned: bool, firm: Firm, widest: f64) -> Bound {
        let facts = self.tree.facts(item);
        if facts.presence != Presence::Always {
            return Bound::default();
        }
        let widest = if facts.wraps && self.mode == Mode::Strict { widest } else { FAR };
        let key = (item, [turned, firm[X].is_some(), firm[Y].is_some(), widest < FAR]);
        let (widget, revision) = (self.tree[item].kind == Kind::Widget, self.tree.revision(item));
        if !widget
            && let Some(&(.., bound)) =
                self.memo().bounds.get(key, revision).filter(|known| (known.0, known.1) == (firm, widest))
        {
            return bound;
        }
        self.meter.spend(1);
        let mut bound = if let Some(bound) = widget.then(|| self.plain_bound(item, firm, widest)).flatten() {
            bound
        } else if !facts.dynamic {
            let block = self.fixed(item, turned);
            block.spans().map_or(Bound::default(), |spans| {
                self.bound_of(block.cost, [&spans[X].curve(), &spans[Y].curve()], firm)
            })
        } else if widget {
            self.wrapping_bound(item, widest)
        } else {
            crate::deeper(|| self.container_bound(item, turned, firm, widest))
        };
        for axis in [X, Y] {
            if let Some(length) = firm[axis] {
                bound.cost += std::mem::take(&mut bound.springs[axis]).loss_at(length);
            }
        }
        if !widget {
            self.memo_mut().bounds.insert(key, revision, (firm, widest, bound));
        }
        bound
    }

    /// The bound of a widget that has nothing around it, in closed form.
    fn plain_bound(&mut self, item: ItemId, firm: Firm, widest: f64) -> Option<Bound> {
        if self.mode != Mode::Strict || self.tree[item].props.has_extras() {
            return None;
        }
        let props = &self.tree[item].props;
        if props.wraps {
            let (least, cost) = (props.limits[X].min, props.cost);
            let (height, wrapping) = match !props.sized[X] && widest >= props.limits[X].preferred {
                true => (props.limits[Y].preferred, 0.0),
                false => {
                    let shape = self.shape_within(item, widest);
                    (shape.height, shape.cost)
                }
            };
            return Some(Bound { cost: cost + wrapping, springs: [least, height].map(Spring::rigid) });
        }
        let [x, y] = [X, Y].map(|axis| {
            let sizing = props.sizing(axis, props.limits[axis]);
            firm[axis]
                .map_or_else(|| (0.0, sizing.spring()), |length| (sizing.loss_at(length), Spring::default()))
        });
        Some(Bound { cost: props.cost + x.0 + y.0, springs: [x.1, y.1] })
    }

    fn wrapping_bound(&mut self, item: ItemId, widest: f64) -> Bound {
        let shape = self.shape_within(item, widest - self.margin(item, X));
        let limits = [self.tree[item].props.limits[X].min, shape.height].map(|min| Limits {
            min,
            preferred: min,
            max: FAR,
        });
        let spring =
            |axis| self.spring(&self.size_curve(item, axis, limits[axis])).longer(self.margin(item, axis));
        let springs = [X, Y].map(spring);
        Bound { cost: self.tree[item].props.cost + shape.cost, springs }
    }

    fn container_bound(&mut self, item: ItemId, turned: bool, firm: Firm, widest: f64) -> Bound {
        let widest = if widest < FAR { widest - self.margin(item, X) } else { FAR };
        let widest = if self.tree[item].props.is_box(X) && self.mode == Mode::Strict {
            widest.min(self.tree[item].props.limits[X].max)
        } else {
            widest
        };
        let widest = if widest < FAR { widest - self.padding(item, X) } else { FAR };
        let (members, firm) = (self.tree.members(item), self.firm_inside(item, firm));
        let kind = self.tree[item].kind;
        let mut bound = match (kind, self.tree.along(item, turned)) {
            (Kind::Either | Kind::Pivot, _) => {
                let alternatives = self.tree.alternatives(item, &members).into_iter();
                alternatives.fold(Bound::IMPOSSIBLE, |best, Alternative { child, turned, cost, .. }| {
                    best.or(self.bound_within(child, turned, firm, widest).costing(cost))
                })
            }
            (_, Some(axis)) if kind.is_flow() => self.flow_bound(item, axis, &members, firm[axis]),
            (_, along) => {
                let gap = self.gap_along(item, along);
                let shares = |axis| along != Some(axis) && !matches!(kind, Kind::Grid | Kind::FlowAround);
                let firm = [X, Y].map(|axis| firm[axis].filter(|_| shares(axis)));
                let mut widest = (widest, false);
                if along == Some(X) && widest.0 < FAR {
                    let sure = self.sure_bounds(&members, turned, firm, (FAR, false));
                    widest = (
                        widest.0 + gap - sure.iter().map(|child| child.springs[X].min + gap).sum::<f64>(),
                        true,
                    );
                }
                let sure = self.sure_bounds(&members, turned, firm, widest);
                sure.into_iter()
                    .reduce(|total, child| total.join(child.longer(along, gap), along))
                    .unwrap_or_default()
            }
        };
        bound.cost += self.tree[item].props.cost + members.hiding_cost(members.hidden.start);
        for axis in [X, Y] {
            bound.springs[axis] = bound.springs[axis].longer(self.padding(item, axis));
            if let Some(own) = self.box_curve(item, axis) {
                bound.springs[axis] = bound.springs[axis].beside(self.spring(&own));
            }
            bound.springs[axis] = bound.springs[axis].longer(self.margin(item, axis));
        }
        bound
    }

    /// The bounds of the children that are sure to be shown, each no wider than `widest`. If that is `spare`,
    /// it is what is left beyond their mins.
    fn sure_bounds(
        &mut self,
        members: &Members,
        turned: bool,
        firm: Firm,
        (widest, spare): (f64, bool),
    ) -> Vec<Bound> {
        let mut bounds = Vec::new();
        for (index, &child) in members.all.iter().enumerate() {
            if members.stays(index) && self.tree.facts(child).presence == Presence::Always {
                let turned = self.tree.turns(child, turned);
                let min =
                    if spare { self.bound_within(child, turned, firm, FAR).springs[X].min } else { 0.0 };
                bounds.push(self.bound_within(child, turned, firm, widest + min));
            }
        }
        bounds
    }

    fn flow_bound(&mut self, item: ItemId, axis: usize, members: &Members, length: Option<f64>) -> Bound {
        let (children, gap) =
            (self.sure_bounds(members, false, [None; 2], (FAR, false)), self.gap(item, axis));
        let mins = children.iter().map(|child| child.springs[axis].min + gap);
        let lines = length.map_or(1, |length| first_fit(mins, length + gap + MARGIN).len());
        if lines > self.tree[item].props.inside().max_lines as usize {
            return Bound::IMPOSSIBLE;
        }
        let further_lines = lines.saturating_sub(1) as f64;
        let cost = children.iter().map(|child| child.cost).sum::<f64>()
            + further_lines * self.tree[item].props.inside().wrap;
        let on = |axis: usize| children.iter().map(move |child| child.springs[axis]);
        let across = Spring::across_lines(on(1 - axis), further_lines, self.gap(item, 1 - axis));
        Bound { cost, springs: by_axis(axis, Spring::greatest(on(axis)), across) }
    }
}
