//! The least window for an arrangement, which is what an `auto` size asks for.

use rustc_hash::FxHashMap;

use super::branches::Taken;
use super::model::Model;
use super::newton::{Newton, Outcome, Point};
use super::pricer::{Answer, Pricer, Sizes, loss_beside, unruled_length};
use super::program::{HARD, Loss, Program, WINDOW, Window};
use super::settle::Settler;
use super::tolerance;
use crate::budget::Meter;
use crate::geometry::full_widths;
use crate::math::{X, Y};
use crate::tree::ItemId;

/// What a window must have room for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RoomFor {
    Minimums,
    LeastLoss,
}

/// The least lengths of a window for one arrangement. They differ only where boxes have an aspect ratio.
pub(crate) struct LeastWindow {
    /// What a price on the length is paid for. The closed forms count each such box at its least height, and a
    /// program at the least that loses no more.
    pub priced: f64,
    /// With room for each at its full width.
    pub full: f64,
    pub loss: f64,
}

impl Pricer<'_, '_> {
    /// The least window on `axis` that has that `room` for `answer`.
    pub fn least_window(&mut self, answer: &Answer, axis: usize, room: RoomFor) -> LeastWindow {
        let at_best = room == RoomFor::LeastLoss;
        let Answer { arrangement, block, .. } = answer;
        let window = self.free_window();
        let unruled = match block.parts[axis].span() {
            Some(span) if !at_best => span.curve().plus(&window[axis]).low(),
            _ => unruled_length(block, &window, axis),
        };
        let just = |length: f64, loss: f64| LeastWindow { priced: length, full: length, loss };
        let width = (at_best && axis == Y && block.has_aspect()).then(|| unruled_length(block, &window, X));
        let Some(Sizes(solved)) = &answer.sizes else {
            let heights = width.and_then(|width| self.builder.heights(block, width));
            let full = heights.map(|heights| heights.span.rest().from).filter(|length| length.is_finite());
            let full = full.map_or(unruled, |full| full.clamp(window[Y].low(), window[Y].high()));
            return LeastWindow { priced: unruled, full, loss: block.loss_in(&window) };
        };
        let (posed, workspace) = self.workspaces.get(self.builder, arrangement, block, solved.unreduced);
        let (model, taken) = (&mut posed.model, &solved.taken);
        let (free, beside) = (Window::new(&window, model.network.axes), loss_beside(model, block, &window));
        if !model.network.axes[axis] && free == Window::new(self.window, model.network.axes) {
            return just(unruled, beside + taken.total);
        }

        model.program.set_window(free);
        let meter = &mut self.builder.meter;
        let Some(Taken { mut point, total, .. }) =
            workspace.price(model, meter, taken.branches.clone(), &taken.point, f64::INFINITY)
        else {
            return just(if model.network.axes[axis] { taken.point.x[axis] } else { unruled }, answer.total);
        };
        if !model.network.axes[axis] {
            return just(unruled, beside + total);
        }
        // A linear program: the shortest window in which every term stays where it loses no more.
        let mut program = model.program.clone();
        for term in WINDOW..program.terms.len() {
            let range = if at_best {
                program.terms[term].face(program.value(term, &point.x))
            } else {
                program.terms[term].domain()
            };
            program.terms[term].loss = Loss::Outside { range, weight: HARD };
        }
        program.prices[axis] = 1.0;
        point.y.clear();
        let rounded = |length: Option<f64>| tolerance::round_up(length.unwrap_or(point.x[axis]));
        let newton = workspace.newton(&program, meter);
        let priced =
            rounded(newton.and_then(|newton| shortest(newton, &program, &mut point.clone(), axis, meter)));
        let full = width.zip(block.parts[X].span()).map_or(priced, |(width, span)| {
            // The closed forms leave out what spans tracks, and so may be far too narrow.
            let is_spanned = model.network.spans && window[X].firm().is_some();
            let settled = is_spanned.then(|| settled_widths(model, width, &point, meter)).flatten();
            let mut widths = settled.unwrap_or_else(|| full_widths(span, width).collect());
            // One such box inside another has the room that the outer one gives it, however high the window is.
            let tree = &*self.builder.tree;
            widths.retain(|&item, _| !tree.path(item).skip(1).any(|outer| tree.has_ratio(outer)));
            rounded(height_for(&widths, model, program, point.clone(), meter))
        });
        LeastWindow { priced, full, loss: beside + total }
    }
}

/// The widths that the boxes with an aspect ratio come to in a window of `width`, if their heights are no object. The
/// loss is least at `point`.
fn settled_widths(
    model: &Model,
    width: f64,
    point: &Point,
    meter: &mut Meter,
) -> Option<FxHashMap<ItemId, f64>> {
    let mut settler = Settler::default();
    settler.wishes.gather_widths(&model.network, width, &model.reduction.expand(&point.x));
    settler.settle(meter).then(|| model.network.box_widths(|slot| settler.drawn(slot)))
}

/// The window's length on `axis` at the least of `program`.
fn shortest(
    newton: &mut Newton,
    program: &Program,
    point: &mut Point,
    axis: usize,
    meter: &mut Meter,
) -> Option<f64> {
    matches!(newton.solve(program, point, f64::INFINITY, meter), Outcome::Solved(_)).then(|| point.x[axis])
}

/// The window's height at the least of `program`, once the boxes with an aspect ratio pull it open for their `widths`.
fn height_for(
    widths: &FxHashMap<ItemId, f64>,
    model: &Model,
    mut program: Program,
    mut point: Point,
    meter: &mut Meter,
) -> Option<f64> {
    let first_pull = program.terms.len();
    for &(item, (top, bottom), ratio) in &model.network.heights {
        let height = [(1.0, bottom), (-1.0, top)].map(|(factor, edge)| (factor, model.reduction.edge(edge)));
        let range = (widths.get(&item).map_or(0.0, |width| width / ratio), f64::INFINITY);
        program.add(height, Loss::Outside { range, weight: tolerance::FULL_HEIGHT });
    }
    let mut newton = Newton::new(&program, meter)?;
    let height = shortest(&mut newton, &program, &mut point, Y, meter)?;
    // The price on the height holds each pull back by a little, so they aim that much further.
    for term in first_pull..program.terms.len() {
        let value = program.value(term, &point.x);
        if let Loss::Outside { range, .. } = &mut program.terms[term].loss {
            range.0 += (range.0 - value).clamp(0.0, tolerance::HELD_BACK);
        }
    }
    point.exact = false;
    shortest(&mut newton, &program, &mut point, Y, meter).or(Some(height))
}
