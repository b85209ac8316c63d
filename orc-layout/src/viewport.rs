/// A window's width or height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extent {
    /// Exactly this many logical pixels. What is negative or not a number counts as 0.
    Fixed(f64),
    /// The least size at which the loss is least.
    Auto,
    /// This size if an arrangement fits in it, else the least larger size where one does. With both
    /// axes `AtLeast` the height gives way first, since scrolling down is the lesser evil.
    AtLeast(f64),
}

macro_rules! extent_from {
    ($($number:ty),*) => {$(
        impl From<$number> for Extent {
            fn from(pixels: $number) -> Self {
                Self::Fixed(pixels.into())
            }
        }
    )*};
}

extent_from!(f64, f32, i32, u32);

/// The window that a layout is solved for. A `(width, height)` pair converts into one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(crate) extents: [Extent; 2],
    pub(crate) rtl: bool,
    pub(crate) snap: Option<f64>,
}

impl Viewport {
    /// A left-to-right window with no snapping.
    pub fn new(width: impl Into<Extent>, height: impl Into<Extent>) -> Self {
        Self { extents: [width.into(), height.into()], rtl: false, snap: None }
    }

    /// Mirrors every rectangle, for right-to-left scripts.
    pub fn right_to_left(self, mirrored: bool) -> Self {
        Self { rtl: mirrored, ..self }
    }

    /// Rounds edges to device pixels, of which there are `scale` in a logical one. A scale outside
    /// 1e-6 to 1e6 turns snapping off.
    pub fn snap(self, scale: f64) -> Self {
        Self { snap: (1e-6..=1e6).contains(&scale).then_some(scale), ..self }
    }
}

impl<W: Into<Extent>, H: Into<Extent>> From<(W, H)> for Viewport {
    fn from((width, height): (W, H)) -> Self {
        Self::new(width, height)
    }
}
