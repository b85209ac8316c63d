//! What the toolkit does to the options that an app gives.

use orc_layout::{Layout, Length, NodeId, Options, RelativeSize, Setting, Size};

use crate::Widget;
use crate::tree::is_separator;

/// What to set on a node that has these options. With `text_scale`, its sizes follow the text.
pub(super) fn adjust<'a>(
    options: &Options,
    widget: impl FnOnce() -> Option<&'a dyn Widget>,
    text_scale: Option<f64>,
) -> Vec<Setting> {
    let scaled = text_scale.into_iter().flat_map(|by| options.iter().filter_map(move |it| scaled(it, by)));
    // A line that parts a toolbar takes its length from its neighbours, and must not make the toolbar grow.
    let stays_short = is_separator(options)
        && !options.iter().any(|setting| matches!(setting, Setting::Grow(_)))
        && widget().is_some_and(Widget::is_dividing_line);
    scaled.chain(stays_short.then_some(Setting::Grow(0.0))).collect()
}

/// A `width`, `height`, `max_width` or `max_height` with its pixels multiplied.
fn scaled(setting: &Setting, factor: f64) -> Option<Setting> {
    let size = |Size { min, preferred, max }| Size {
        min: min * factor,
        preferred: preferred * factor,
        max: max.map(|max| max * factor),
    };
    let length = |length| if let Length::Pixels(pixels) = length { (pixels * factor).into() } else { length };
    let relative = |mut size: RelativeSize| {
        (size.min, size.preferred, size.max) =
            (length(size.min), length(size.preferred), size.max.map(length));
        size
    };
    Some(match *setting {
        Setting::Width(own) => Setting::Width(size(own)),
        Setting::Height(own) => Setting::Height(size(own)),
        Setting::RelativeWidth(own) => Setting::RelativeWidth(relative(own)),
        Setting::RelativeHeight(own) => Setting::RelativeHeight(relative(own)),
        Setting::MaxWidth(max) => Setting::MaxWidth(length(max)),
        Setting::MaxHeight(max) => Setting::MaxHeight(length(max)),
        _ => return None,
    })
}

/// Options at a place override the definition's, except that costs add up.
pub(super) fn override_with(options: &mut Options, outer: &Options) {
    for setting in outer.iter() {
        if let (Some(Setting::Cost(own)), Setting::Cost(added)) = (options.set(setting.clone()), setting) {
            options.set(Setting::Cost(own + added));
        }
    }
}

/// Takes out the options that speak to a node's parent. They go to whatever is wrapped around the node.
pub(super) fn take_outward(options: &mut Options) -> Options {
    let mut outward = Options::default();
    for name in ["optional", "overflow", "hide_stage", "show_stage", "column_span", "row_span"] {
        options.unset(name).and_then(|setting| outward.set(setting));
    }
    outward
}

/// Sets the options that the node does not have yet.
pub(super) fn add_defaults<'a>(
    layout: &mut Layout,
    node: NodeId,
    defaults: impl IntoIterator<Item = &'a Setting>,
) -> Result<(), orc_layout::Error> {
    for setting in defaults {
        if let Some(own) = layout.set(node, setting.clone())? {
            layout.set(node, own)?;
        }
    }
    Ok(())
}
