//! What the toolkit does to the options that an app gives.

use orc_layout::{Layout, Length, NodeId, Options, RelativeSize, Setting, Size};

/// Multiplies the pixels in each `width`, `height`, `max_width` and `max_height`.
pub(super) fn scale_sizes(layout: &mut Layout, factor: f64) {
    let scaled = |Size { min, preferred, max }| Size {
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
    for node in layout.nodes().collect::<Vec<_>>() {
        let settings = layout.options(node).into_iter().flat_map(Options::iter);
        let sizes = settings.filter_map(|setting| match *setting {
            Setting::Width(size) => Some(Setting::Width(scaled(size))),
            Setting::Height(size) => Some(Setting::Height(scaled(size))),
            Setting::RelativeWidth(size) => Some(Setting::RelativeWidth(relative(size))),
            Setting::RelativeHeight(size) => Some(Setting::RelativeHeight(relative(size))),
            Setting::MaxWidth(max) => Some(Setting::MaxWidth(length(max))),
            Setting::MaxHeight(max) => Some(Setting::MaxHeight(length(max))),
            _ => None,
        });
        sizes.collect::<Vec<_>>().into_iter().for_each(|size| _ = layout.set(node, size));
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

pub(crate) fn is_separator(options: Option<&Options>) -> bool {
    options.is_some_and(|options| options.iter().any(|setting| *setting == Setting::Separator(true)))
}
