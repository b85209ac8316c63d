//! Pictures of one running app at other sizes than its own.

use crate::popup::LayerKind;
use crate::{Runtime, Scene, Size};

/// Placing can change a measure, as when a list makes rows.
const ROUNDS: usize = 3;

impl Runtime {
    /// The app as it would look at each size. It notices nothing: no handler runs, and the focus, the
    /// pointer and the open menus stay as they are.
    pub(super) fn mirrored(&mut self, sizes: impl Iterator<Item = Size>) -> Vec<Scene> {
        self.settle();
        let tree = self.tree_mut();
        let own = tree.environment;
        tree.environment.reduced_motion = true;
        // Letting go of an earlier hold would change the app's own picture.
        if tree.focus_to_keep().is_some() {
            tree.keep_focus_shown();
        }
        // A popup beside a widget would close where that widget is hidden, so it is set aside.
        let layers = std::mem::take(&mut tree.layers).into_iter().enumerate();
        let (aside, kept): (Vec<_>, Vec<_>) = layers.partition(|(_, layer)| {
            layer.kind == LayerKind::Transient || layer.owner.or(layer.anchor.widget).is_some()
        });
        tree.layers = kept.into_iter().map(|(_, layer)| layer).collect();

        let place_at = |tree: &mut crate::tree::Tree, size| {
            (tree.environment.size, tree.dirty.place) = (size, true);
            for _ in 0..ROUNDS {
                tree.measure_changed();
                if tree.dirty.place {
                    tree.place_layers();
                }
            }
        };
        let scenes = sizes.map(|size| {
            place_at(tree, size);
            tree.paint()
        });
        let scenes = scenes.collect();

        for (index, layer) in aside {
            tree.layers.insert(index.min(tree.layers.len()), layer);
        }
        place_at(tree, own.size);
        tree.sweep_panes();
        tree.environment = own;
        scenes
    }
}
