//! States how each kind of container cuts its box into cells.

use z3::ast::{Bool, Real};

use super::problem::{Edges, Problem, Stated, equal, inset, number, unknown};
use crate::Kind;
use crate::geometry::grid_cells;
use crate::math::{X, Y};
use crate::tree::{Hiding, ItemId, Members};

impl Problem<'_, '_> {
    /// States the container `item` in the box `own`, and returns whether anything in it is shown.
    pub fn container(&mut self, item: ItemId, on: &Bool, turned: &Bool, own: &Edges) -> Bool {
        let kind = self.builder.tree[item].kind;
        let inner = [X, Y].map(|axis| inset(&own[axis], self.builder.padding_sides(item, axis)));
        let children = match kind {
            Kind::Either | Kind::Pivot => self.alternatives(item, on),
            _ => self.members(item, on, turned),
        };
        let mut present = Bool::or(&children.iter().map(|child| &child.present).collect::<Vec<_>>());
        if kind == Kind::FlowAround {
            let fixed = self.child(self.builder.tree[item].children[0], on, &Bool::from_bool(true), turned);
            self.around(item, on, &inner, &fixed, &children);
            present = on.clone();
        } else if kind == Kind::Grid {
            self.grid(item, &present, &inner, &children);
        } else if let Some(axis) = self.builder.tree.along(item, false) {
            let may_turn = turned.as_bool() != Some(false);
            for (axis, when) in
                [(axis, turned.not()), (1 - axis, turned.clone())].iter().take(1 + usize::from(may_turn))
            {
                match kind.is_flow() {
                    true => self.flow(item, *axis, &(when & &present), &inner, &children),
                    false => self.line(item, *axis, &(when & &present), &inner, &children),
                }
            }
        } else {
            for Stated { present, cell, .. } in &children {
                self.require(present, equal(&cell[X], &inner[X]) & equal(&cell[Y], &inner[Y]));
            }
        }
        present
    }

    fn child(&mut self, child: ItemId, reached: &Bool, shown: &Bool, turned: &Bool) -> Stated {
        self.reached.insert(child, reached.clone());
        let on = self.given.get(&child).map_or(reached & shown, |given| reached & shown & given);
        self.node(child, &on, turned)
    }

    fn alternatives(&mut self, item: ItemId, on: &Bool) -> Vec<Stated> {
        let (tree, (always, never)) = (&*self.builder.tree, (Bool::from_bool(true), Bool::from_bool(false)));
        let children = tree[item].children.to_vec();
        if tree[item].kind == Kind::Pivot {
            let turned = if tree.along(children[0], false).is_some() { unknown() } else { never };
            self.charge(&(on & &turned), tree[item].props.inside().turned);
            self.variables.options.insert(item, vec![(1, turned.clone())]);
            return vec![self.child(children[0], on, &always, &turned)];
        }
        let taken = self.one_of(children.len());
        self.variables.options.insert(item, (0..).zip(taken.iter().cloned()).collect());
        let alternative = |(child, taken): (ItemId, Bool)| {
            let reached = on & taken;
            self.given.get(&child).into_iter().for_each(|given| self.require(&reached, given.clone()));
            self.child(child, &reached, &always, &never)
        };
        children.into_iter().zip(taken).map(alternative).collect()
    }

    fn members(&mut self, item: ItemId, on: &Bool, turned: &Bool) -> Vec<Stated> {
        let tree = &*self.builder.tree;
        let children = tree[item].children[usize::from(tree[item].kind == Kind::FlowAround)..].to_vec();
        let members =
            Members::new(tree, children, if tree[item].chained { Hiding::Nothing } else { Hiding::Any });
        let ladder = self.ladder(members.hiding.len());
        for (&index, hidden) in members.hiding.iter().zip(&ladder) {
            let child = members.all[index as usize];
            let pays = self.given.get(&child).map_or(on & hidden, |given| on & hidden & given);
            self.charge(&pays, tree[child].props.optional.unwrap_or(0.0));
            self.variables.hidden.insert(child, hidden.clone());
        }
        let (shown, never) = (self.shown(&members, &ladder), Bool::from_bool(false));
        let is_line = matches!(tree[item].kind, Kind::Row | Kind::Column);
        let member = |(&child, shown): (&ItemId, Bool)| {
            self.child(
                child,
                on,
                &shown,
                if self.builder.tree.turns(child, is_line) { turned } else { &never },
            )
        };
        members.all.iter().zip(shown).map(member).collect()
    }

    fn line(&self, item: ItemId, axis: usize, when: &Bool, inner: &Edges, children: &[Stated]) {
        let (gap, mut next) = (number(self.builder.gap(item, axis)), inner[axis][0].clone());
        for Stated { present, cell, .. } in children {
            self.require(
                &(when & present),
                cell[axis][0].eq(&next) & equal(&cell[1 - axis], &inner[1 - axis]),
            );
            next = present.ite(&(&cell[axis][1] + &gap), &next);
        }
        self.require(when, next.eq(&inner[axis][1] + &gap));
    }

    /// The cells for each number of hidden children, since those give up their slots.
    fn grid(&mut self, item: ItemId, present: &Bool, inner: &Edges, children: &[Stated]) {
        let tree = &*self.builder.tree;
        let members = Members::new(tree, children.iter().map(|child| child.item).collect(), Hiding::Any);
        let is_hidden = |rank: u32| match members.hiding.get(rank as usize) {
            Some(&index) => self.variables.hidden[&members.all[index as usize]].clone(),
            None => Bool::from_bool(false),
        };
        for hidden in members
            .hidden
            .clone()
            .take_while(|_| self.builder.meter.spend(100 * children.len() as u64))
            .collect::<Vec<_>>()
        {
            let when = hidden.checked_sub(1).map_or(present.clone(), |last| present & is_hidden(last))
                & is_hidden(hidden).not();
            let cells = grid_cells(tree, item, &members.shown(hidden));
            for axis in [X, Y] {
                let gap = number(self.builder.gap(item, axis));
                let tracks = cells.iter().map(|cell| cell[axis].1 + 1).max().unwrap_or(0);
                let mut starts = vec![inner[axis][0].clone()];
                starts.extend((1..tracks).map(|_| Real::fresh_const("x")).chain([&inner[axis][1] + &gap]));
                starts.windows(2).for_each(|pair| self.require(&when, pair[1].ge(&pair[0])));
                let shown = children.iter().enumerate().filter(|(index, _)| members.is_shown(*index, hidden));
                for ((_, child), cell) in shown.zip(&cells) {
                    let covered = [starts[cell[axis].0].clone(), &starts[cell[axis].1 + 1] - &gap];
                    self.require(&(&when & &child.present), equal(&child.cell[axis], &covered));
                }
            }
        }
    }
}
