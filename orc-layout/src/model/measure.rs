use super::{NodeId, Size};

/// What a toolkit's measure pass reports of a widget. The layout's own options override it.
///
/// A measured widget has `stretch = 0`: room beyond its preferred size costs nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The width. Of a widget that wraps, `min` is its longest word and `preferred` its width unwrapped.
    pub width: Size,
    /// The height. Of a widget that wraps, its height unwrapped.
    pub height: Size,
    /// The distance from the top to the first line's baseline, at the preferred height.
    pub baseline: Option<f64>,
    /// `Some(cost)` if the height depends on the width, so that the solver asks for its [`Shapes`].
    /// `cost` is added for each unwrapped height that wrapping adds, that is, for each further line.
    pub wrap: Option<f64>,
    /// The price of being smaller than preferred.
    pub weight: f64,
    /// The share of spare width.
    pub grow_x: f64,
    /// The share of spare height.
    pub grow_y: f64,
}

impl Measure {
    /// A widget of weight 1 that neither wraps nor grows.
    pub fn new(width: impl Into<Size>, height: impl Into<Size>) -> Self {
        let (width, height) = (width.into(), height.into());
        Self { width, height, baseline: None, wrap: None, weight: 1.0, grow_x: 0.0, grow_y: 0.0 }
    }

    /// Sets [`baseline`](Self#structfield.baseline).
    pub fn baseline(self, from_top: impl Into<f64>) -> Self {
        Self { baseline: Some(from_top.into()), ..self }
    }

    /// Makes the widget wrap, at `cost` for each further line.
    pub fn wrap(self, cost: impl Into<f64>) -> Self {
        Self { wrap: Some(cost.into()), ..self }
    }

    /// Sets [`weight`](Self#structfield.weight).
    pub fn weight(self, weight: impl Into<f64>) -> Self {
        Self { weight: weight.into(), ..self }
    }

    /// Sets [`grow_x`](Self#structfield.grow_x).
    pub fn grow_x(self, share: impl Into<f64>) -> Self {
        Self { grow_x: share.into(), ..self }
    }

    /// Sets [`grow_y`](Self#structfield.grow_y).
    pub fn grow_y(self, share: impl Into<f64>) -> Self {
        Self { grow_y: share.into(), ..self }
    }

    /// The nearest sound measure, which is what the solver uses. It differs from `self` only where that
    /// holds a number that is negative, not finite or out of order.
    pub fn mended(self) -> Self {
        let amount =
            |value: f64, fallback| if value.is_finite() { value.clamp(0.0, Size::LIMIT) } else { fallback };
        Self {
            width: self.width.mended(),
            height: self.height.mended(),
            baseline: self
                .baseline
                .filter(|from_top| from_top.is_finite())
                .map(|from_top| amount(from_top, 0.0)),
            wrap: self.wrap.map(|cost| amount(cost, 0.0)),
            weight: amount(self.weight, 1.0),
            grow_x: amount(self.grow_x, 0.0),
            grow_y: amount(self.grow_y, 0.0),
        }
    }
}

/// The room that wrapped content takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// The width of the longest line.
    pub width: f64,
    /// The height of all lines.
    pub height: f64,
}

impl Shape {
    /// A shape of this size.
    pub fn new(width: impl Into<f64>, height: impl Into<f64>) -> Self {
        Self { width: width.into(), height: height.into() }
    }
}

/// Wraps widgets for the solver. Any `FnMut(NodeId, f64) -> Shape` does.
///
/// The solver asks as it needs to, finds the least width for each height by itself, and keeps the
/// answers until the widget's [`Measure`] is set again.
pub trait Shapes {
    /// The room that `widget` takes when it is wrapped to at most `width`.
    fn shape(&mut self, widget: NodeId, width: f64) -> Shape;
}

impl<F: FnMut(NodeId, f64) -> Shape> Shapes for F {
    fn shape(&mut self, widget: NodeId, width: f64) -> Shape {
        self(widget, width)
    }
}
