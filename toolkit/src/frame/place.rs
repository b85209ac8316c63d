//! The place pass: gives each widget on screen its spot.
//!
//! Most changes only move a pane within its holder, as scrolling does. Then that holder alone is arranged again.
//! Anything more walks all layers from their roots.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{popups, solve};
use crate::tree::{Holder, LayerKind, OnScreen, Shown, Spot, Tile, Tiles, Tree, differing};
use crate::widget::Request;
use crate::{Rect, Size, Vec2, WidgetId};

/// A widget that moves farther than this glides, however much its pane was resized.
const LONGEST_JUMP: f64 = 32.0;

/// A pane whose tiles are being placed.
struct OpenPane {
    tiles: Rc<Tiles>,
    placed: usize,
    holder: Holder,
    enabled: bool,
}

/// Returns the order that the widgets had, if it placed them all anew.
pub(super) fn run(tree: &mut Tree) -> Option<Vec<WidgetId>> {
    tree.screen.follow(tree.surroundings.environment, tree.surroundings.now);
    let stale = &mut tree.contents.widgets.stale;
    (stale.positions, stale.scene) = (false, true);
    let follows_widget = tree.popups.layers.iter().any(|layer| layer.anchor.widget.is_some());
    let is_enough = !stale.placement && !follows_widget && shift_panes(tree);
    let order_before = (!is_enough).then(|| place_layers(tree));
    let widgets = &mut tree.contents.widgets;
    let mut waiting = std::mem::take(&mut widgets.stale.arrangements);
    waiting.retain(|&id| widgets.slot(id).is_some_and(|slot| slot.is_placed && slot.arranged.is_none()));
    widgets.stale.arrangements = waiting;
    order_before
}

/// Arranges the widgets that asked for it, and says whether they still show the same widgets in the same layout.
fn shift_panes(tree: &mut Tree) -> bool {
    let mut done = FxHashSet::default();
    loop {
        let waiting = tree.contents.widgets.stale.arrangements.iter().copied();
        let mut waiting: Vec<WidgetId> = waiting.filter(|&id| done.insert(id)).collect();
        if waiting.is_empty() {
            return !tree.contents.widgets.stale.placement;
        }
        waiting.sort_by_cached_key(|&id| tree.screen.ancestry(id).count());
        if !waiting.into_iter().all(|id| shift_panes_of(tree, id)) {
            return false;
        }
    }
}

fn shift_panes_of(tree: &mut Tree, id: WidgetId) -> bool {
    let Some(spot) = tree.screen.spot(id) else { return true };
    // A popup takes its size from its content.
    if spot.holder.is_none() && spot.layer > 0 {
        return false;
    }
    if tree.contents.widgets.slot(id).is_some_and(|slot| slot.arranged.is_none()) {
        arrange(tree, id, spot.rect.size());
    }
    let shown = solve_panes_of(tree, id, true);
    let before = tree.screen.spot(id).map_or(&[][..], |spot| &spot.shown);
    let is_same = |(a, b): (&Shown, &Shown)| a.show.pane == b.show.pane && Rc::ptr_eq(&a.tiles, &b.tiles);
    let has_only_shifted = before.len() == shown.len() && before.iter().zip(&shown).all(is_same);
    if has_only_shifted {
        tree.screen.set_shown(id, shown);
    }
    has_only_shifted
}

fn place_layers(tree: &mut Tree) -> Vec<WidgetId> {
    tree.log.count(|counters| counters.placements += 1);
    tree.contents.widgets.stale.placement = false;
    let order_before = tree.screen.begin_placement();
    let mut layer = 0;
    for index in 0..tree.popups.layers.len() {
        let it = &tree.popups.layers[index];
        let (root, kind, anchor) = (it.root, it.kind, it.anchor);
        if [it.owner, anchor.widget].into_iter().flatten().any(|id| tree.screen.spot(id).is_none()) {
            // It is closed after this pass, so the next layer takes its number.
            tree.requests.push(root, Request::Dismiss);
            continue;
        }
        let rect = match kind {
            LayerKind::Window => tree.surroundings.environment.size.to_rect(),
            _ => popups::rect_of(tree, root, kind, anchor),
        };
        let mut open = Vec::new();
        place_widget(tree, root, Spot::root(rect, layer), &mut open);
        while let Some(pane) = open.last_mut() {
            let Some(&Tile { widget, form, rect, within, clip, .. }) = pane.tiles.all.get(pane.placed) else {
                open.pop();
                continue;
            };
            pane.placed += 1;
            let (holder, enabled) = (Some(pane.holder), pane.enabled);
            let spot = Spot { holder, within, clip, form, enabled, ..Spot::root(rect, layer) };
            place_widget(tree, widget, spot, &mut open);
        }
        layer += 1;
    }
    for id in tree.screen.end_placement() {
        if let Some(slot) = tree.contents.widgets.slot_mut(id) {
            slot.is_placed = false;
        }
    }
    tree.contents.sweep();
    tree.forget_removed();
    order_before
}

/// Adds the panes that it shows to `open`, with the first on top.
fn place_widget(tree: &mut Tree, id: WidgetId, mut spot: Spot, open: &mut Vec<OpenPane>) {
    let Some(slot) = tree.contents.widgets.slot_mut(id) else { return };
    spot.enabled &=
        slot.enabled && spot.within.and_then(|id| tree.screen.spot(id)).is_none_or(|under| under.enabled);
    let Spot { rect, form, enabled, .. } = spot;
    let Ok(before) = tree.screen.put(id, spot) else { return };
    slot.is_placed = true;

    // Moving a rectangle changes its size by rounding errors, which must not count as a change.
    let has_same_size = slot.arranged.is_some_and(|old| (old - rect.size()).to_vec2().hypot() < 1e-6);
    if !has_same_size || before != Some((form, enabled)) {
        arrange(tree, id, rect.size());
    } else if slot.shows.is_empty() {
        return;
    }
    let shown = solve_panes_of(tree, id, before.is_some());
    for (index, Shown { show, tiles }) in shown.iter().enumerate().rev() {
        let holder = Holder { widget: id, pane: show.pane, index };
        open.push(OpenPane { tiles: Rc::clone(tiles), placed: 0, holder, enabled });
    }
    tree.screen.set_shown(id, shown);
}

fn arrange(tree: &mut Tree, id: WidgetId, size: Size) {
    let (contents, facts) = tree.split();
    let Some(slot) = contents.widgets.slot_mut(id) else { return };
    (slot.arranged, slot.drawing, slot.description) = (Some(size), None, None);
    slot.shows.clear();
    contents.call(facts, id, |widget, mut cx| widget.arrange(&mut cx));
}

/// The panes that a widget shows, each solved for its rectangle.
fn solve_panes_of(tree: &mut Tree, id: WidgetId, was_on_screen: bool) -> Vec<Shown> {
    let shows = tree.contents.widgets.slot(id).map(|slot| slot.shows.clone()).unwrap_or_default();
    let may_glide = was_on_screen && !tree.surroundings.environment.reduced_motion;
    let solved = shows.into_iter().map(|show| {
        let (contents, facts) = tree.split();
        let replaced = solve::show(contents, facts, show.pane, show.rect.size());
        let now = tree.contents.panes.get(show.pane).map(|pane| &pane.on_screen);
        let (tiles, size) = now.map(|now| (now.tiles.clone(), now.size)).unwrap_or_default();
        if let Some(before) = replaced.filter(|_| may_glide) {
            start_glides(tree, &before, &tiles, size);
        }
        Shown { show, tiles }
    });
    solved.collect()
}

fn start_glides(tree: &mut Tree, before: &OnScreen, tiles: &Tiles, size: Size) {
    let (old, new) = (&before.tiles.all, &tiles.all);
    let [old_ids, new_ids] = [old, new].map(|all| all.iter().map(|tile| tile.widget).collect::<Vec<_>>());
    let (gone, come) = differing(&old_ids, &new_ids);
    let rects: FxHashMap<WidgetId, Rect> = old[gone.clone()].iter().map(|it| (it.widget, it.rect)).collect();
    let rect_before = |index: usize| match index {
        _ if index < come.start => Some(old[index].rect),
        _ if index < come.end => rects.get(&new_ids[index]).copied(),
        _ => Some(old[index - come.end + gone.end].rect),
    };
    // A move that the resize alone explains is not animated, or the widget would lag behind the window.
    let beyond = |moved: f64, resized: f64| {
        if moved.abs() > resized.abs().min(LONGEST_JUMP) + 1.0 { moved } else { 0.0 }
    };
    let resized = size - before.size;
    for (index, tile) in new.iter().enumerate() {
        let Some(from) = rect_before(index) else {
            tree.screen.fade_in(tile.widget);
            continue;
        };
        let moved = from.origin() - tile.rect.origin();
        let offset = Vec2::new(beyond(moved.x, resized.width), beyond(moved.y, resized.height));
        if offset != Vec2::ZERO {
            tree.screen.start_glide(tile.widget, offset);
        }
    }
}
