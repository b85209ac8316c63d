//! Pictures of one running app at other sizes than its own.

use crate::frame::{self, keep};
use crate::tree::{LayerKind, Tree};
use crate::{Runtime, Scene, Size};

impl Runtime {
    /// The app as it would look at each size. It notices nothing: no handler runs, and the focus, the
    /// pointer and the open menus stay as they are.
    pub(super) fn mirrored(&mut self, sizes: impl Iterator<Item = Size>) -> Vec<Scene> {
        self.settle();
        let tree = self.tree_mut();
        let own = tree.surroundings.environment;
        tree.surroundings.environment.reduced_motion = true;
        // Letting go of an earlier hold would change the app's own picture.
        if keep::focus_to_keep(&tree.focus, &tree.contents.widgets).is_some() {
            keep::keep_focus_shown(tree);
        }
        // A popup beside a widget would close where that widget is hidden, so it is set aside.
        let layers = std::mem::take(&mut tree.popups.layers).into_iter().enumerate();
        let (aside, kept): (Vec<_>, Vec<_>) = layers.partition(|(_, layer)| {
            layer.kind == LayerKind::Transient || layer.owner.or(layer.anchor.widget).is_some()
        });
        tree.popups.layers = kept.into_iter().map(|(_, layer)| layer).collect();

        let place_at = |tree: &mut Tree, size| {
            tree.surroundings.environment.size = size;
            frame::rehearse(tree);
        };
        let scenes = sizes.map(|size| {
            place_at(tree, size);
            frame::picture(tree)
        });
        let scenes = scenes.collect();

        for (index, layer) in aside {
            tree.popups.layers.insert(index.min(tree.popups.layers.len()), layer);
        }
        place_at(tree, own.size);
        tree.surroundings.environment = own;
        scenes
    }
}
