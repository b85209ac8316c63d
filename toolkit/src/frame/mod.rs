//! The passes of a frame, which runs one way:
//!
//! [`event`] → update → [`measure`] → [`solve`] → [`place`] → [`focus`] → [`paint`] → [`access`]
//!
//! This file alone puts them in order. A pass does nothing when what it reads has not changed. What a widget asks for
//! during one waits in a queue, until [`requests::grant`] runs between passes. The update is the app's own code, so it
//! comes in through [`Program`]. [`search`] runs between frames.

pub(crate) mod access;
pub(crate) mod content;
pub(crate) mod environment;
pub(crate) mod event;
pub(crate) mod focus;
pub(crate) mod keep;
pub(crate) mod measure;
mod offsets;
mod paint;
mod place;
pub(crate) mod popups;
pub(crate) mod requests;
pub(crate) mod search;
mod separators;
pub(crate) mod shortcuts;
mod solve;
mod tiles;
pub(crate) mod touch;

use accesskit::TreeUpdate;

use crate::base::PaneId;
use crate::tree::Tree;
use crate::{Extent, Scene, Size};

/// Laying out can cause events, whose handlers can change the layout. What is left after this many
/// rounds waits for the next frame.
const MAX_ROUNDS: usize = 8;
/// Placing can change a measure, as when a list makes rows.
const REHEARSAL_ROUNDS: usize = 3;

/// What a frame needs of the app that it shows.
pub(crate) trait Program {
    fn tree(&self) -> &Tree;
    fn tree_mut(&mut self) -> &mut Tree;
    /// Runs all handlers that are due.
    fn run_handlers(&mut self);
    /// Hears that the widgets have their places.
    fn laid_out(&mut self);
}

/// Runs the passes up to the focus, until nothing more changes.
pub(crate) fn settle(program: &mut (impl Program + ?Sized)) {
    for _ in 0..MAX_ROUNDS {
        program.run_handlers();
        if !program.tree().contents.widgets.stale.needs_layout() {
            return;
        }
        lay_out(program.tree_mut());
        program.laid_out();
    }
    program.run_handlers();
    warn_if_unsettled(program.tree());
}

fn lay_out(tree: &mut Tree) {
    measure_changed(tree);
    if !tree.contents.widgets.stale.needs_placing() {
        return;
    }
    // Placing solves each pane as it comes to it, since only then is its size known.
    let order_before = place::run(tree);
    requests::grant(tree);
    focus::settle(tree, order_before.as_deref());
    if let Some((id, part)) = tree.focus.reveal.take() {
        for holder in tree.screen.ancestry(id).skip(1).collect::<Vec<_>>() {
            // An outer scroll area must see where an inner one has moved the widget to.
            if focus::reveal(tree, holder, id, part) {
                let order_before = place::run(tree);
                requests::grant(tree);
                focus::settle(tree, order_before.as_deref());
            }
        }
    }
    event::follow_pointer(tree);
}

fn measure_changed(tree: &mut Tree) {
    let (contents, facts) = tree.split();
    measure::run(contents, facts);
    requests::grant(tree);
}

fn warn_if_unsettled(tree: &Tree) {
    let widgets = &tree.contents.widgets;
    let restless = widgets.stale.measures.first().or(widgets.stale.arrangements.first());
    let cause = match restless {
        Some(&id) => format!("{} keeps changing", widgets.title(id)),
        None if widgets.stale.placement => "a handler keeps changing the layout or its popups".to_owned(),
        None => return,
    };
    tree.log.warn(format_args!(
        "the layout has not settled after {MAX_ROUNDS} rounds, since {cause}; the rest waits for the next frame"
    ));
}

/// The size that the window's layout prefers, within `room`.
pub(crate) fn preferred_size(tree: &mut Tree, room: Size) -> Size {
    measure_changed(tree);
    let root = tree.popups.layers.first().map(|layer| layer.root);
    root.map_or(room, |root| popups::preferred_size(tree, root, 0.0..room.width, room))
}

/// Runs the passes up to painting. Returns a scene, unless the last one still stands.
pub(crate) fn scene(program: &mut (impl Program + ?Sized)) -> Option<Scene> {
    settle(program);
    let tree = program.tree_mut();
    let mut scene = None;
    // A widget that changes another while it paints gets one more go, so that the frame shows the change.
    for _ in 0..2 {
        let stale = &tree.contents.widgets.stale;
        if stale.scene && (scene.is_none() || !stale.needs_layout()) {
            scene = Some(picture(tree));
        }
    }
    scene
}

/// Runs the passes up to the accessibility tree, but for painting.
pub(crate) fn access_tree(program: &mut (impl Program + ?Sized)) -> TreeUpdate {
    settle(program);
    let tree = program.tree_mut();
    let update = access::run(tree);
    requests::grant(tree);
    update
}

/// Measures, solves and places with no handler run and no focus moved, for a look that the app must not notice.
pub(crate) fn rehearse(tree: &mut Tree) {
    tree.contents.widgets.stale.placement = true;
    for _ in 0..REHEARSAL_ROUNDS {
        measure_changed(tree);
        if tree.contents.widgets.stale.needs_placing() {
            place::run(tree);
            requests::grant(tree);
        }
    }
}

/// Paints the widgets where they are.
pub(crate) fn picture(tree: &mut Tree) -> Scene {
    let scene = paint::run(tree);
    requests::grant(tree);
    scene
}

/// The least width and the least height at which the window's layout fits.
pub(crate) fn least_size(tree: &mut Tree) -> Option<Size> {
    let pane = window_pane(tree)?;
    let (contents, facts) = tree.split();
    let width = solve::pane_size(contents, facts, pane, [Extent::AtLeast(0.0), Extent::Auto]).width;
    let height = solve::pane_size(contents, facts, pane, [Extent::Auto, Extent::AtLeast(0.0)]).height;
    // The solver has left the answer that is on screen.
    contents.widgets.stale.placement = true;
    Some(Size::new(width, height))
}

pub(crate) fn window_pane(tree: &Tree) -> Option<PaneId> {
    Some(tree.screen.shows(tree.popups.layers.first()?.root).next()?.pane)
}
