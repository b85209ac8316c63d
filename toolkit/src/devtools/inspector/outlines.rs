//! What the inspector draws over the app.

use orc_layout::NodeId;

use crate::base::PaneId;
use crate::{Affine, Color, Painter, Rect, Runtime, WidgetId};

// These read on both themes, and differ from what apps draw.
const WIDGET: Color = Color::from_rgb8(0x00, 0xa8, 0xc8);
const CONTAINER: Color = Color::from_rgb8(0xe0, 0x48, 0xb0);
const TARGET: Color = Color::from_rgb8(0xf5, 0x8a, 0x00);

/// Outlines every widget and container, and marks one widget and one node.
pub(super) fn paint(
    painter: &mut Painter,
    app: &Runtime,
    transform: Affine,
    target: Option<WidgetId>,
    spotlight: Option<(PaneId, NodeId)>,
) {
    let tree = app.tree();
    let mut marked = Vec::new();
    for layout in app.layouts().filter(|layout| layout.layer() >= tree.popups.lowest_live()) {
        let (solution, corner) = (layout.solver().solution(), layout.rect().origin().to_vec2());
        let clip = transform.transform_rect_bbox(layout.clip());
        painter.clipped(clip, |painter| {
            for &node in solution.shown() {
                let Some(at) = solution.rect(node) else { continue };
                let solved = Rect::from_origin_size((at.x, at.y), (at.width, at.height)) + corner;
                let widget = layout.widget(node);
                let rect =
                    transform.transform_rect_bbox(widget.and_then(|id| app.rect(id)).unwrap_or(solved));
                if rect.overlaps(clip) {
                    let color = widget.map_or(CONTAINER.with_alpha(0.45), |_| WIDGET.with_alpha(0.9));
                    painter.border(rect, 0.0, 1.0, color);
                }
                match spotlight {
                    Some(lit) if lit == (layout.pane_id(), node) => {
                        marked.push((rect.intersect(clip), CONTAINER))
                    }
                    None if widget.is_some() && widget == target => {
                        marked.push((rect.intersect(clip), TARGET))
                    }
                    _ => {}
                }
            }
        });
    }
    for (rect, color) in marked {
        painter.panel(rect, 0.0, color.with_alpha(0.2));
        painter.border(rect, 0.0, 2.0, color);
    }
}
