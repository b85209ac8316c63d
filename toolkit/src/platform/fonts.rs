//! Finds fonts, shapes strings with them, and turns the result into glyph runs.

use std::ops::Range;
use std::sync::Arc;

use parley::fontique::{Blob, Collection, CollectionOptions, SourceCache};
use parley::{
    BaseDirection, FontContext, FontFamilyName, FontWeight, GenericFamily, LayoutContext, LineHeight,
    OverflowWrap, PositionedLayoutItem, StyleProperty,
};

use crate::base::theme::line_height;
use crate::paint::GlyphRun;

/// Each wide tab is a style of its own, and the shaper counts styles in 16 bits.
const MAX_WIDE_TABS: usize = 1000;

/// Shaped text. It is in logical pixels and unrounded, so it holds at every display scale.
pub(crate) type Shaped = parley::Layout<()>;

/// Everything about a font that changes the shape of text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Font {
    pub size: f64,
    pub bold: bool,
    pub monospace: bool,
}

pub(crate) struct Fonts {
    fonts: FontContext,
    scratch: LayoutContext<()>,
}

#[cfg(feature = "bundled-font")]
fn bundled() -> Vec<(GenericFamily, &'static [u8])> {
    vec![
        (GenericFamily::SansSerif, dejavu::sans::regular()),
        (GenericFamily::SansSerif, dejavu::sans::bold()),
        (GenericFamily::Monospace, dejavu::sans_mono::regular()),
    ]
}

#[cfg(not(feature = "bundled-font"))]
fn bundled() -> Vec<(GenericFamily, &'static [u8])> {
    Vec::new()
}

impl Fonts {
    /// The built-in fonts come last in each family, so they serve where the system has none. A build without them always takes the system's.
    pub fn new(system_fonts: bool) -> Self {
        let system_fonts = system_fonts || cfg!(not(feature = "bundled-font"));
        let mut collection = Collection::new(CollectionOptions { shared: false, system_fonts });
        for (generic, data) in bundled() {
            let added = collection.register_fonts(Blob::new(Arc::new(data)), None);
            let mut families: Vec<_> = collection.generic_families(generic).collect();
            families.extend(added.into_iter().map(|(family, _)| family));
            families.dedup();
            collection.set_generic_families(generic, families.into_iter());
        }
        let fonts = FontContext { collection, source_cache: SourceCache::default() };
        Self { fonts, scratch: LayoutContext::new() }
    }

    /// Shapes text on unbroken lines. Its letters give its direction, unless `right_to_left` does.
    pub fn shape(&mut self, text: &str, font: Font, right_to_left: Option<bool>) -> Shaped {
        let first = if font.monospace { GenericFamily::Monospace } else { GenericFamily::SystemUi };
        let families = [FontFamilyName::from(first), GenericFamily::SansSerif.into()];
        // Fonts have no glyph for a tab, so it is shaped as a wide space, which has as many bytes.
        let spaced = text.replace('\t', " ");
        let mut builder = self.scratch.ranged_builder(&mut self.fonts, &spaced, 1.0, false);
        builder.push_default(&families[..]);
        builder.push_default(StyleProperty::FontSize(font.size as f32));
        builder.push_default(LineHeight::Absolute(line_height(font.size) as f32));
        builder.push_default(if font.bold { FontWeight::SEMI_BOLD } else { FontWeight::NORMAL });
        builder.push_default(OverflowWrap::BreakWord);
        if let Some(right_to_left) = right_to_left {
            builder.set_base_direction(if right_to_left { BaseDirection::Rtl } else { BaseDirection::Ltr });
        }
        for (at, _) in text.match_indices('\t').take(MAX_WIDE_TABS) {
            builder.push(StyleProperty::WordSpacing(1.8 * font.size as f32), at..at + 1);
        }
        let mut shaped = builder.build(&spaced);
        shaped.break_all_lines(None);
        shaped
    }
}

/// The glyphs of some lines, leaving out those that start outside `across`.
pub(crate) fn glyph_runs(shaped: &Shaped, lines: Range<usize>, across: Range<f32>) -> Vec<GlyphRun> {
    let items = lines.map_while(|index| shaped.get(index)).flat_map(|line| line.items());
    let runs = items.filter_map(|item| {
        let PositionedLayoutItem::GlyphRun(placed) = item else { return None };
        if placed.offset() > across.end || placed.offset() + placed.advance() < across.start {
            return None;
        }
        let glyphs = placed.positioned_glyphs().filter(|glyph| across.contains(&glyph.x));
        let run = placed.run();
        Some(GlyphRun {
            font: run.font().clone(),
            size: run.font_size(),
            coords: run.normalized_coords().iter().map(|coord| coord.to_bits()).collect(),
            glyphs: glyphs.map(|glyph| vello_cpu::Glyph { id: glyph.id, x: glyph.x, y: glyph.y }).collect(),
        })
    });
    runs.collect()
}
