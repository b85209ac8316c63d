//! Boxes with an aspect ratio, which tie the two axes together.
//!
//! The spans of such a box leave the tie out: it pays for its width on one axis, and needs only its least height on the
//! other. That is a lower bound, and the search works with it. Once the widths are known, each box asks for the height
//! that goes with its own. If that adds nothing to the loss, as in a page that scrolls, the bound was the answer. If it
//! does, the arrangement goes to `qp` with the ratio as an equation.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Block, Body, Boxed, Builder, Line, Seat, Span};
use crate::math::{Curve, FAR, MEETS, SLIVER, TIE, WISH, WISH_REACH, X, Y};
use crate::tree::ItemId;

#[derive(Debug)]
pub(crate) struct Aspect {
    pub item: ItemId,
    /// Width over height.
    pub ratio: f64,
    /// The loss of the box and what it holds, on both axes, by its width.
    loss: Curve,
}

/// The vertical spans of an arrangement, for one width of its window.
#[derive(Clone, Debug)]
pub(crate) struct Heights {
    /// Each box needs the height at which it loses least, and takes that of its full width before anything grows.
    pub span: Arc<Span>,
    /// If not, the loss of `span` is too low.
    is_exact: bool,
}

/// The last [`Heights`], with the spans and the width that they are for. One solve asks for them several times.
pub(super) type KeptHeights = ([Arc<Span>; 2], f64, Heights);

/// What the width of its cell makes of a box.
struct Fitted {
    /// The width that it would have with no ratio, and the least at which it loses no more.
    width: f64,
    needed: f64,
    /// What it then loses beyond what its horizontal span says.
    loss: f64,
}

/// The two spans of a box with `ratio` around `inner`. Its own lengths cost `own`.
///
/// If it `folds`, the horizontal span has the loss of both axes, which bounds more closely. The search cannot tell that
/// for what has choices, and must not be bounded more closely than it would itself.
pub(super) fn ratio_box(
    item: ItemId,
    (ratio, folds): (f64, bool),
    inner: [Span; 2],
    own: [Curve; 2],
    hugs: impl Fn(&Boxed) -> Option<f64>,
) -> [Span; 2] {
    let both = [X, Y].map(|axis| own[axis].plus(&inner[axis].curve()));
    let loss = both[X].plus(&both[Y].scaled(ratio));
    let curves = match folds {
        true if loss.is_empty() => Default::default(),
        true => [loss.boxed(), Curve::flat(loss.low() / ratio, FAR)],
        false => both.each_ref().map(Curve::boxed),
    };
    let ([x, y], [own_x, own_y], [curve_x, curve_y]) = (inner.map(Arc::new), own, curves);
    let (x, y) = (Boxed::new(x, own_x, &loss, false), Boxed::new(y, own_y, &both[Y], true));
    let aspect = Some(Arc::new(Aspect { item, ratio, loss }));
    [
        Span::of_box(curve_x, Boxed { aspect: aspect.clone(), hugs: hugs(&x), ..x }),
        Span::of_box(curve_y, Boxed { aspect, ..y }),
    ]
}

/// The vertical span of `spans`, where the horizontal one has `width`. Its boxes only wish for their heights, so it fits
/// wherever the spans do.
pub(crate) fn wished_heights(spans: [&Arc<Span>; 2], width: f64, seat: Seat) -> Arc<Span> {
    Fitting::new(spans[X], width, seat, false).rebuilt(spans[Y])
}

/// For each box in `span`, which has `width`: the width that it would have with no ratio.
pub(crate) fn full_widths(span: &Span, width: f64) -> impl Iterator<Item = (ItemId, f64)> {
    Fitting::new(span, width, Seat::default(), false).boxes.into_iter().map(|(item, own)| (item, own.width))
}

/// `span` on `axis`, once the `widths` of the boxes in it are known. What a box holds is left as it is.
pub(crate) fn with_widths(span: &Arc<Span>, axis: usize, widths: &FxHashMap<ItemId, f64>) -> Arc<Span> {
    let new_box = |span: &Span, boxed: &Boxed, aspect: &Arc<Aspect>| {
        let width = widths.get(&aspect.item).copied().unwrap_or(0.0);
        // The widths are rounded, and all of them together must still fit.
        let needed = (width - SLIVER * aspect.ratio.min(1.0)).max(0.0);
        if axis == Y {
            // The pull reaches over a sliver, however wide the window is.
            return height_box(boxed, aspect, (needed, width), (WISH, 0.0));
        }
        let curve = match needed > span.rest().from {
            true => span.curve().into_owned(),
            false => Curve::valley(width, &[(needed, 1.0 / SLIVER)], &[(FAR, 0.0)]),
        };
        let boxed = Boxed { best: (boxed.best.0.min(width), width), hugs: None, ..boxed.clone() };
        Span { cap: span.cap, ..Span::of_box(curve, boxed) }
    };
    Swap { new_box, rigids_hold: true }.rebuilt(span)
}

struct Fitting {
    boxes: FxHashMap<ItemId, Fitted>,
    cells: Vec<(f64, f64)>,
    /// Boxes must have the heights that they need.
    insists: bool,
    is_exact: bool,
    /// The weight of the pull towards a full width.
    wish: f64,
}

impl Fitting {
    fn new(span: &Span, width: f64, seat: Seat, insists: bool) -> Self {
        // The pull must stay far below a tie however wide the window is.
        let wish = WISH * (WISH_REACH / width.max(WISH_REACH)).powi(2);
        let mut fitting =
            Self { boxes: FxHashMap::default(), cells: Vec::new(), insists, is_exact: true, wish };
        fitting.measure(span, width, seat);
        fitting
    }

    /// Walks down to the boxes as placing would.
    fn measure(&mut self, span: &Span, length: f64, seat: Seat) {
        if !span.has_aspect {
            return;
        }
        crate::deeper(|| match &span.body {
            Body::Leaf(_) | Body::Blank => {}
            Body::Rigid(inner) => self.measure(inner, length, seat),
            Body::Boxed(boxed) => {
                let width = span.sit(length, seat).1;
                if let Some(aspect) = &boxed.aspect {
                    let needed = width.min(boxed.best.0);
                    let loss = aspect.loss.loss_at(needed) - span.loss_at(length);
                    // A box inside another may lose width when that does.
                    self.is_exact &= loss.is_finite() && !boxed.inner.has_aspect;
                    self.boxes.insert(aspect.item, Fitted { width, needed, loss });
                }
                self.measure(&boxed.inner, width, seat);
            }
            Body::Stack(stack) => {
                let (_, length, seat) = stack.inside(length, seat);
                stack.children.iter().for_each(|child| self.measure(child, length, seat));
            }
            Body::Line(line) => {
                let first = self.cells.len();
                line.cut(span, length, &mut self.cells);
                for (index, child) in line.children.iter().enumerate() {
                    self.measure(child, self.cells[first + index].1, line.style.seat);
                }
                for (from, to, child) in &line.spanning {
                    let (from, to) = (self.cells[first + from], self.cells[first + to]);
                    self.measure(child, to.0 + to.1 - from.0, line.style.seat);
                }
                self.cells.truncate(first);
            }
        });
    }

    /// The vertical `span`, with the heights of the boxes in it.
    fn rebuilt(&mut self, span: &Arc<Span>) -> Arc<Span> {
        let mut swap = Swap {
            new_box: |_: &Span, boxed: &Boxed, aspect: &Arc<Aspect>| self.with_height(boxed, aspect),
            rigids_hold: true,
        };
        let rebuilt = swap.rebuilt(span);
        self.is_exact &= swap.rigids_hold;
        rebuilt
    }

    fn with_height(&self, boxed: &Boxed, aspect: &Arc<Aspect>) -> Span {
        let (width, needed, loss) = match self.boxes.get(&aspect.item) {
            Some(&Fitted { width, needed, loss }) if self.insists && loss.is_finite() => {
                (width, needed, loss)
            }
            own => (own.map_or(0.0, |own| own.width), 0.0, 0.0),
        };
        height_box(boxed, aspect, (needed, width), (self.wish, loss))
    }
}

/// The vertical span of a box that needs the height for one width, and takes that for another.
///
/// A slight pull towards the second comes before all that grows, and after all that has a price.
fn height_box(
    boxed: &Boxed,
    aspect: &Arc<Aspect>,
    (needed, width): (f64, f64),
    (wish, loss): (f64, f64),
) -> Span {
    let height = width / aspect.ratio;
    // It is the lost width that counts, as it does in `qp`.
    let pull = (needed / aspect.ratio, wish * aspect.ratio.powi(2));
    let curve = Curve::valley(height, &[pull], &[(FAR, 0.0)]).shifted(0.0, loss);
    Span::of_box(curve, Boxed { best: (height, height), hugs: None, ..boxed.clone() })
}

/// Rebuilds the spans above the outermost boxes with an aspect ratio, with a `new_box` for each of those.
struct Swap<F> {
    new_box: F,
    /// No cell of a fixed length loses more by it.
    rigids_hold: bool,
}

impl<F: Fn(&Span, &Boxed, &Arc<Aspect>) -> Span> Swap<F> {
    fn rebuilt(&mut self, span: &Arc<Span>) -> Arc<Span> {
        if !span.has_aspect {
            return Arc::clone(span);
        }
        let children: Vec<_> = match &span.body {
            Body::Boxed(boxed) if boxed.aspect.is_some() => Vec::new(),
            body => crate::deeper(|| body.children().iter().map(|child| self.rebuilt(child)).collect()),
        };
        let mut cap = span.cap;
        let new = match &span.body {
            Body::Leaf(_) | Body::Blank => return Arc::clone(span),
            Body::Stack(stack) => Span::stack(children, stack.padding, stack.seat),
            Body::Line(line) => self.line(line, children),
            Body::Rigid(inner) => {
                let length = span.curve().low();
                self.rigids_hold &= children[0].loss_at(length) <= inner.loss_at(length) + MEETS * TIE;
                Span::new(span.curve().into_owned(), Body::Rigid(Arc::clone(&children[0])))
            }
            Body::Boxed(boxed) => {
                let new = match &boxed.aspect {
                    Some(aspect) => (self.new_box)(span, boxed, aspect),
                    None => Span::boxed(Arc::clone(&children[0]), boxed.own.clone(), boxed.hugs.is_some()),
                };
                cap = new.cap;
                new
            }
        };
        let Span { grow, item, ruled, coupled, has_aspect, align, centered, .. } = **span;
        Arc::new(Span { grow, cap, item, ruled, coupled, has_aspect, align, centered, ..new })
    }

    fn line(&mut self, line: &Line, children: Vec<Arc<Span>>) -> Span {
        let mut span = Span::line(children, line.style);
        if let Body::Line(new) = &mut span.body {
            let rebuilt = |(from, to, child): &(_, _, _)| (*from, *to, crate::deeper(|| self.rebuilt(child)));
            new.spanning = line.spanning.iter().map(rebuilt).collect();
        }
        span
    }
}

impl Builder<'_> {
    /// The heights of `block` in a window of `width`, if it has a box with an aspect ratio.
    pub fn heights(&mut self, block: &Block, width: f64) -> Option<Heights> {
        let spans = block.spans().filter(|spans| spans[X].has_aspect)?;
        let is_same = |kept: &&KeptHeights| {
            kept.1 == width && [X, Y].iter().all(|&axis| Arc::ptr_eq(&kept.0[axis], spans[axis]))
        };
        if let Some(kept) = self.memo().heights.as_ref().filter(is_same) {
            return Some(kept.2.clone());
        }
        let mut fitting = Fitting::new(spans[X], width, Seat::default(), true);
        let heights = Heights { span: fitting.rebuilt(spans[Y]), is_exact: fitting.is_exact };
        self.meter.spend(8 * fitting.boxes.len() as u64);
        self.memo_mut().heights = Some((spans.map(Arc::clone), width, heights.clone()));
        Some(heights)
    }

    /// Whether the aspect ratios in `block` add nothing to its loss, in a window of `width` and any of these `heights`.
    pub fn has_height_for_ratios(&mut self, block: &Block, width: f64, heights: &Curve) -> bool {
        let (Some(own), Some(bound)) = (self.heights(block, width), block.parts[Y].span()) else {
            return true;
        };
        let [loss, bound] = [&own.span, bound].map(|span| span.least_in(heights));
        own.is_exact && self.mode.meets(loss, bound)
    }
}
