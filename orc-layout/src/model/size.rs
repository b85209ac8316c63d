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
