//! Finds fonts, shapes strings with them, and turns the result into glyph runs.

use std::ops::Range;
use std::sync::Arc;

use parley::fontique::{Blob, Collection, CollectionOptions, SourceCache};
use parley::{
    BaseDirection, FontContext, FontFamilyName, FontStyle, FontWeight, GenericFamily, Language,
    LayoutContext, LineHeight, OverflowWrap, PositionedLayoutItem, StyleProperty,
};
use rustc_hash::FxHashSet;

use super::scripts;
use crate::base::theme::line_height;
use crate::paint::GlyphRun;
use crate::{Error, FontFamily, Theme};

/// Each wide tab and each emoji is a style of its own, and the shaper counts styles in 16 bits.
const MAX_OWN_STYLES: usize = 1000;

/// Shaped text, whose brush is the number of a span. It is in logical pixels and unrounded, so it holds at every display scale.
pub(crate) type Shaped = parley::Layout<u32>;

/// Everything about a font that changes the shape of text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Font {
    pub size: f64,
    pub bold: bool,
    pub monospace: bool,
    pub italic: bool,
    pub family: Option<FontFamily>,
}

impl Font {
    pub fn of(theme: &Theme) -> Self {
        Self { size: theme.font_size, family: theme.font, ..Self::default() }
    }

    fn properties(self) -> [StyleProperty<'static, u32>; 3] {
        let first = if self.monospace { GenericFamily::Monospace } else { GenericFamily::SystemUi };
        let own = self.family.filter(|_| !self.monospace).map(|family| FontFamilyName::named(family.name()));
        let families: Vec<_> =
            own.into_iter().chain([first.into(), GenericFamily::SansSerif.into()]).collect();
        [
            StyleProperty::FontFamily(parley::FontFamily::List(families.into())),
            StyleProperty::FontWeight(if self.bold { FontWeight::SEMI_BOLD } else { FontWeight::NORMAL }),
            StyleProperty::FontStyle(if self.italic { FontStyle::Italic } else { FontStyle::Normal }),
        ]
    }
}

/// The bytes of a TrueType or OpenType file.
#[derive(Clone)]
pub(crate) struct FontFile(Blob<u8>);

impl FontFile {
    /// Returns it with the family of its first font.
    pub fn read(bytes: Vec<u8>) -> Result<(Self, FontFamily), Error> {
        let face = skrifa::FontRef::from_index(&bytes, 0).map_err(|error| Error::Font(error.to_string()))?;
        let mut tables = face.table_directory.table_records().iter();
        if let Some(table) = tables.find(|table| face.table_data(table.tag()).is_none() && table.length() > 0)
        {
            return Err(Error::Font(format!("the file ends before its table `{}` does", table.tag())));
        }
        let (file, mut alone) = (
            Blob::new(Arc::new(bytes)),
            Collection::new(CollectionOptions { shared: false, system_fonts: false }),
        );
        let first = alone.register_fonts(file.clone(), None).first().map(|&(family, _)| family);
        let name = first
            .and_then(|family| alone.family_name(family))
            .ok_or_else(|| Error::Font("it has no named font".into()))?;
        // A family is `Copy`, and an app adds only a few.
        Ok((Self(file), FontFamily(name.to_owned().leak())))
    }
}

pub(crate) struct Fonts {
    fonts: FontContext,
    scratch: LayoutContext<u32>,
    added: FxHashSet<u64>,
    locale: Option<Language>,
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
        Self { fonts, scratch: LayoutContext::new(), added: FxHashSet::default(), locale: None }
    }

    pub fn with_locale(self, tag: Option<&str>) -> Self {
        Self { locale: tag.and_then(|tag| Language::parse(tag).ok()), ..self }
    }

    pub fn add(&mut self, FontFile(file): &FontFile) {
        if self.added.insert(file.id()) {
            self.fonts.collection.register_fonts(file.clone(), None);
        }
    }

    /// Shapes text on unbroken lines. Its letters give its direction, unless `right_to_left` does.
    pub fn shape(&mut self, text: &str, font: Font, right_to_left: Option<bool>) -> Shaped {
        self.shape_spans(text, font, &[], right_to_left)
    }

    /// The same, with other fonts for some bytes. Those spans are numbered from 1.
    pub fn shape_spans(
        &mut self,
        text: &str,
        font: Font,
        spans: &[(Range<usize>, Font)],
        right_to_left: Option<bool>,
    ) -> Shaped {
        // Fonts have no glyph for a tab, so it is shaped as a wide space, which has as many bytes.
        let spaced = text.replace('\t', " ");
        let mut builder = self.scratch.ranged_builder(&mut self.fonts, &spaced, 1.0, false);
        font.properties().into_iter().for_each(|property| builder.push_default(property));
        builder.push_default(StyleProperty::FontSize(font.size as f32));
        builder.push_default(LineHeight::Absolute(line_height(font.size) as f32));
        builder.push_default(OverflowWrap::BreakWord);
        for (number, (range, font)) in (1..).zip(spans) {
            let range = text.floor_char_boundary(range.start)..text.floor_char_boundary(range.end);
            let own = [StyleProperty::Brush(number), StyleProperty::FontSize(font.size as f32)];
            font.properties()
                .into_iter()
                .chain(own)
                .for_each(|property| builder.push(property, range.clone()));
        }
        builder.push_default(StyleProperty::Locale(scripts::language(text, self.locale)));
        let emoji_first = [GenericFamily::Emoji, GenericFamily::SystemUi, GenericFamily::SansSerif]
            .map(FontFamilyName::from);
        for range in scripts::emoji(text).take(MAX_OWN_STYLES) {
            builder.push(&emoji_first[..], range);
        }
        if let Some(right_to_left) = right_to_left {
            builder.set_base_direction(if right_to_left { BaseDirection::Rtl } else { BaseDirection::Ltr });
        }
        for (at, _) in text.match_indices('\t').take(MAX_OWN_STYLES) {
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
            slant: run.synthesis().skew().map_or(0.0, |degrees| f64::from(degrees).to_radians().tan()),
            span: placed.style().brush,
            coords: run.normalized_coords().iter().map(|coord| coord.to_bits()).collect(),
            glyphs: glyphs.map(|glyph| vello_cpu::Glyph { id: glyph.id, x: glyph.x, y: glyph.y }).collect(),
        })
    });
    runs.collect()
}
