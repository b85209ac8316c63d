//! States flows as the paper does: each child follows the one before in its line, or starts the next.

use z3::ast::{Bool, Real};

use super::problem::{Edges, Problem, Stated, equal, number, unknown};
use crate::Balance;
use crate::math::{X, Y};
use crate::tree::ItemId;

/// Where a child of a flow goes.
#[derive(Clone)]
pub(super) struct Seat {
    pub present: Bool,
    /// It starts a line.
    pub breaks: Bool,
    /// It lies past a FlowAround's first band, and past its second.
    pub past: [Bool; 2],
    /// It lies right of the fixed child.
    pub right: Bool,
}

/// The last child that is present so far.
struct Last {
    seat: Seat,
    cell: Edges,
    /// The band, or the side of it, that it lies in.
    lane: Edges,
}

impl Last {
    /// `self` if it is present, and else `before`.
    fn or(self, before: &Self) -> Self {
        let present = &self.seat.present;
        let edges = |own: &Edges, old: &Edges| {
            [X, Y].map(|axis| [0, 1].map(|end| present.ite(&own[axis][end], &old[axis][end])))
        };
        let seat = Seat {
            present: present | &before.seat.present,
            breaks: self.seat.breaks.clone(),
            past: [0, 1].map(|band| present.ite(&self.seat.past[band], &before.seat.past[band])),
            right: present.ite(&self.seat.right, &before.seat.right),
        };
        Self { seat, cell: edges(&self.cell, &before.cell), lane: edges(&self.lane, &before.lane) }
    }

    fn reaches_end(&self, axis: usize) -> Bool {
        self.cell[axis][1].eq(&self.lane[axis][1])
    }
}

impl Problem<'_, '_> {
    pub fn flow(&mut self, item: ItemId, axis: usize, when: &Bool, inner: &Edges, children: &[Stated]) {
        let never = Bool::from_bool(false);
        let mut seated = Vec::new();
        for Stated { item, present, cell } in children {
            let past = [never.clone(), never.clone()];
            let seat = || Seat { present: present.clone(), breaks: unknown(), past, right: never.clone() };
            let seat = self.variables.seats.entry(*item).or_insert_with(seat).clone();
            seated.push(Last { seat, cell: cell.clone(), lane: inner.clone() });
        }
        if let Some(balance) = self.builder.tree[item].props.inside().balance {
            self.balance(balance, when, &seated);
        }
        self.follow(item, axis, when, seated);
    }

    pub fn around(&mut self, item: ItemId, when: &Bool, inner: &Edges, fixed: &Stated, children: &[Stated]) {
        let bands = self.builder.bands(item);
        let at = |axis: usize, offset: f64| &inner[axis][0] + number(offset);
        for axis in [X, Y] {
            let cell = [at(axis, bands.offset[axis]), at(axis, bands.end(axis))];
            self.require(when, cell[1].le(&inner[axis][1]));
            self.require(&fixed.present, equal(&fixed.cell[axis], &cell));
        }
        let mut seated = Vec::new();
        for Stated { item, present, cell } in children {
            let (past, right) = ([unknown(), unknown()], unknown());
            let beside = &past[0] & past[1].not();
            self.require(&past[1], past[0].clone());
            self.require(&right, beside.clone());
            let by_band = |edges: [Real; 3]| past[1].ite(&edges[2], &past[0].ite(&edges[1], &edges[0]));
            let across = [
                right.ite(&at(X, bands.end(X) + bands.gap[X]), &inner[X][0]),
                (beside & right.not()).ite(&at(X, bands.before(X)), &inner[X][1]),
            ];
            let down = [
                by_band([at(Y, 0.0), at(Y, bands.offset[Y]), at(Y, bands.end(Y) + bands.gap[Y])]),
                by_band([at(Y, bands.before(Y)), at(Y, bands.end(Y)), inner[Y][1].clone()]),
            ];
            let seat = Seat { present: present.clone(), breaks: unknown(), past, right };
            self.variables.seats.insert(*item, seat.clone());
            seated.push(Last { seat, cell: cell.clone(), lane: [across, down] });
        }
        self.follow(item, X, when, seated);
    }

    fn follow(&self, item: ItemId, along: usize, when: &Bool, children: Vec<Last>) {
        let (across, gap) = (1 - along, [X, Y].map(|axis| number(self.builder.gap(item, axis))));
        let mut last: Option<Last> = None;
        for child in children {
            let (Last { seat, cell, lane }, here) = (&child, when & &child.seat.present);
            let starts = |axis: usize| cell[axis][0].eq(&lane[axis][0]);
            let first = seat.breaks.not() & starts(along) & starts(across);
            let Some(before) = last else {
                self.require(&here, first);
                last = Some(child);
                continue;
            };
            let follows = |axis: usize| cell[axis][0].eq(&before.cell[axis][1] + &gap[axis]);
            let same_band = seat.past[0].eq(&before.seat.past[0]) & seat.past[1].eq(&before.seat.past[1]);
            let next_row = before.reaches_end(along) & starts(along);
            let same_line = &same_band
                & equal(&cell[across], &before.cell[across])
                & seat.right.eq(&before.seat.right).ite(&follows(along), &(&seat.right & &next_row));
            let later_band =
                before.seat.past[0].implies(&seat.past[0]) & before.seat.past[1].implies(&seat.past[1]);
            let next_band = later_band & before.reaches_end(across) & starts(across);
            let next_line = next_row & same_band.ite(&follows(across), &next_band);
            self.require(&here, before.seat.present.ite(&seat.breaks.ite(&next_line, &same_line), &first));
            self.charge(&(here & &seat.breaks & same_band), self.builder.tree[item].props.inside().wrap);
            last = Some(child.or(&before));
        }
        if let Some(last) = last {
            self.require(&(when & &last.seat.present), last.reaches_end(along) & last.reaches_end(across));
        }
    }

    /// Each line has the count of the one before or, once and if `balance` allows, one less.
    fn balance(&self, balance: Balance, when: &Bool, children: &[Last]) {
        let (one, longest) = (number(1.0), Real::fresh_const("x"));
        let shortest = if balance == Balance::Equal { longest.clone() } else { &longest - &one };
        let (mut count, mut before) = (number(0.0), longest.clone());
        for Last { seat, .. } in children {
            let ends = &seat.present & &seat.breaks;
            self.require(&(when & &ends), count.le(&before) & count.ge(&shortest));
            before = ends.ite(&count, &before);
            count = ends.ite(&one, &seat.present.ite(&(&count + &one), &count));
        }
        self.require(when, count.le(&before) & count.ge(&shortest));
    }
}
