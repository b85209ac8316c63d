/// The least, preferred and greatest length on one axis, in logical pixels.
///
/// | Notation | Rust |
/// |---|---|
/// | `80` | `80` |
/// | `60..80..100` | `(60, 80, 100)` |
/// | `60..80..` | `(60, 80)` |
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    /// Below this the layout does not fit.
    pub min: f64,
    /// The length that costs nothing.
    pub preferred: f64,
    /// The node is never drawn larger.
    pub max: Option<f64>,
}

impl Size {
    /// The largest length that a layout may name.
    pub const LIMIT: f64 = 1e7;

    /// Exactly `length`.
    pub fn fixed(length: impl Into<f64>) -> Self {
        let length = length.into();
        Self { min: length, preferred: length, max: Some(length) }
    }

    /// The nearest size that is finite and has `0 <= min <= preferred <= max`. It differs from `self`
    /// only where that is unsound.
    pub fn mended(self) -> Self {
        let length =
            |value: f64, least: f64| if value.is_finite() { value.clamp(least, Self::LIMIT) } else { least };
        let min = length(self.min, 0.0);
        let max = self.max.filter(|max| max.is_finite()).map(|max| length(max, min));
        Self { min, preferred: length(self.preferred, min).min(max.unwrap_or(Self::LIMIT)), max }
    }
}

macro_rules! size_from {
    ($($number:ty),*) => {$(
        impl From<$number> for Size {
            fn from(length: $number) -> Self {
                Self::fixed(length)
            }
        }
    )*};
}

size_from!(f64, f32, i32, u32);

impl<A: Into<f64>, B: Into<f64>> From<(A, B)> for Size {
    fn from((min, preferred): (A, B)) -> Self {
        Self { min: min.into(), preferred: preferred.into(), max: None }
    }
}

impl<A: Into<f64>, B: Into<f64>, C: Into<f64>> From<(A, B, C)> for Size {
    fn from((min, preferred, max): (A, B, C)) -> Self {
        Self { min: min.into(), preferred: preferred.into(), max: Some(max.into()) }
    }
}

/// One of the three numbers of a [`RelativeSize`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Length {
    /// Logical pixels.
    Pixels(f64),
    /// Hundredths of the parent's size inside its padding.
    Percent(f64),
}

/// So many hundredths of the parent's size inside its padding: the notation's `25%`.
pub fn percent(hundredths: impl Into<f64>) -> Length {
    Length::Percent(hundredths.into())
}

impl<T: Into<f64>> From<T> for Length {
    fn from(pixels: T) -> Self {
        Self::Pixels(pixels.into())
    }
}

impl Length {
    pub(crate) fn pixels(self) -> Option<f64> {
        if let Self::Pixels(pixels) = self { Some(pixels) } else { None }
    }

    pub(crate) fn within(self, parent: f64) -> f64 {
        match self {
            Self::Pixels(pixels) => pixels,
            Self::Percent(hundredths) => (parent * hundredths / 100.0).min(Size::LIMIT),
        }
    }
}

/// A [`Size`] whose numbers may be percentages.
///
/// | Notation | Rust |
/// |---|---|
/// | `30%` | `percent(30)` |
/// | `180..25%..320` | `(180, percent(25), 320)` |
/// | `180..25%..` | `(180, percent(25))` |
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RelativeSize {
    /// Below this the layout does not fit. It wins over the other two.
    pub min: Length,
    /// The length that costs nothing.
    pub preferred: Length,
    /// The node is never drawn larger. It wins over `preferred`.
    pub max: Option<Length>,
}

impl RelativeSize {
    /// The size in a parent that has this length inside its padding.
    pub fn within(self, parent: f64) -> Size {
        let min = self.min.within(parent);
        let max = self.max.map(|max| max.within(parent).max(min));
        Size { min, preferred: self.preferred.within(parent).clamp(min, max.unwrap_or(f64::MAX)), max }
    }

    /// The size with its percentages left out: a min and a preferred size of 0, and no max.
    pub(crate) fn loosest(self) -> Size {
        let max = self.max.filter(|max| max.pixels().is_some() && self.min.pixels().is_some());
        Self { max, ..self }.within(0.0)
    }

    /// Whether the [`loosest`](Self::loosest) size may prefer more than the size in some parent does.
    pub(crate) fn may_prefer_less(self) -> bool {
        self.loosest().preferred > self.within(0.0).preferred
    }

    /// The size, if it has no percentage.
    pub(crate) fn absolute(self) -> Option<Size> {
        let max = self.max.map_or(Some(None), |max| max.pixels().map(Some))?;
        Some(Size { min: self.min.pixels()?, preferred: self.preferred.pixels()?, max })
    }
}

impl From<Length> for RelativeSize {
    fn from(length: Length) -> Self {
        Self { min: length, preferred: length, max: Some(length) }
    }
}

impl<A: Into<Length>, B: Into<Length>> From<(A, B)> for RelativeSize {
    fn from((min, preferred): (A, B)) -> Self {
        Self { min: min.into(), preferred: preferred.into(), max: None }
    }
}

impl<A: Into<Length>, B: Into<Length>, C: Into<Length>> From<(A, B, C)> for RelativeSize {
    fn from((min, preferred, max): (A, B, C)) -> Self {
        Self { min: min.into(), preferred: preferred.into(), max: Some(max.into()) }
    }
}
