//! What a widget draws with.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use vello_cpu::kurbo::{BezPath, Shape};
use vello_cpu::peniko::Fill;

use crate::base::environment::MAX_LENGTH;
use crate::base::theme::mix;
use crate::paint::{Art, Command, GlyphRun};
use crate::tree::{Drawing, Look, OVERHANG};
use crate::{Affine, Color, Cx, Icon, Picture, Point, Rect, Scene, Vec2};

/// How far a focus ring may reach outside its widget.
pub(crate) const FOCUS_RING: f64 = 4.0;
const SHADOW: Color = Color::from_rgba8(8, 10, 24, 46);
/// How far a curve may be from the true shape, in logical pixels.
const TOLERANCE: f64 = 0.05;

/// Records a widget's look, in the widget's own coordinates. It is a [`Cx`] too.
///
/// Shapes with coordinates that are not finite are left out.
pub struct Painter<'a> {
    cx: Cx<'a>,
    commands: Vec<Command>,
    radius: Option<f64>,
    /// Some text had more lines than there was room for.
    pub(crate) cuts_text: bool,
}

fn is_drawable(bounds: Rect) -> bool {
    [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|edge| edge.abs() <= MAX_LENGTH)
}

fn drawable_path(shape: &impl Shape) -> Option<BezPath> {
    is_drawable(shape.bounding_box()).then(|| shape.to_path(TOLERANCE)).filter(BezPath::is_finite)
}

impl<'a> Painter<'a> {
    pub(crate) fn new(cx: Cx<'a>) -> Self {
        Self { cx, commands: Vec::new(), radius: None, cuts_text: false }
    }

    pub(crate) fn finish(self) -> Drawing {
        Drawing { commands: self.commands.into(), cuts_text: self.cuts_text }
    }

    /// Draws a widget over the background that its options give it.
    pub(crate) fn with_look(&mut self, look: Look, draw: impl FnOnce(&mut Self)) {
        self.radius = look.radius;
        let (bounds, radius) = (self.bounds(), self.radius());
        // A blur fades out within three times its size, and the whole must stay within the overhang.
        let blur = look.shadow.min(OVERHANG / 3.5);
        self.shadow(bounds + Vec2::new(0.0, blur / 2.0), radius, blur, SHADOW);
        look.background.inspect(|&tone| self.panel(bounds, radius, self.theme().color(tone)));
        if look.clips {
            self.clipped_round(bounds, radius, draw)
        } else {
            draw(self)
        }
        look.border.inspect(|&tone| self.border(bounds, radius, 1.0, self.theme().color(tone)));
    }

    /// The radius of the widget's corners: its option `radius`, or else the theme's.
    pub fn radius(&self) -> f64 {
        self.radius.unwrap_or(self.theme().radius).min(self.size().min_side() / 2.0)
    }

    /// Fills a shape from [`kurbo`](crate::kurbo).
    pub fn fill(&mut self, shape: impl Shape, color: Color) {
        match shape.as_rect() {
            Some(rect) if is_drawable(rect) => self.commands.push(Command::Rect(rect.abs(), color)),
            _ => self
                .commands
                .extend(drawable_path(&shape).map(|path| Command::Fill(path, Fill::NonZero, color))),
        }
    }

    /// Draws a line along a shape, with round ends and joins.
    pub fn stroke(&mut self, shape: impl Shape, width: f64, color: Color) {
        if width > 0.0 && width <= MAX_LENGTH {
            self.commands.extend(drawable_path(&shape).map(|path| Command::Stroke(path, width, color)));
        }
    }

    /// Fills a rounded rectangle whose edges lie on device pixels.
    pub fn panel(&mut self, rect: Rect, radius: f64, color: Color) {
        self.fill(self.snap(rect).to_rounded_rect(radius), color);
    }

    /// Draws a crisp line just inside a rounded rectangle.
    pub fn border(&mut self, rect: Rect, radius: f64, width: f64, color: Color) {
        let scale = self.scale();
        let width = (width * scale).floor().max(1.0) / scale;
        let middle = self.snap(rect).inset(-width / 2.0);
        if middle.width() > 0.0 && middle.height() > 0.0 {
            self.stroke(middle.to_rounded_rect((radius - width / 2.0).max(0.0)), width, color);
        }
    }

    /// Fills a thin rectangle, with the same number of device pixels across it wherever it lies.
    pub fn hairline(&mut self, line: Rect, color: Color) {
        let (mut rect, scale) = (self.snap(line), self.scale());
        let thickness = (line.size().min_side() * scale).floor().max(1.0) / scale;
        if line.width() < line.height() {
            rect.x0 = rect.x1 - thickness;
        } else {
            rect.y0 = rect.y1 - thickness;
        }
        self.fill(rect, color);
    }

    /// Draws the focus ring inside a rounded rectangle, if the widget has the focus by keyboard.
    pub fn focus_ring(&mut self, rect: Rect, radius: f64) {
        if self.is_focus_visible() {
            // The inner line keeps the ring visible on a face of the accent colour.
            self.border(rect.inset(-1.0), radius - 1.0, 3.0, self.theme().surface);
            self.border(rect, radius, 2.0, self.theme().accent);
        }
    }

    /// Draws the soft shadow of a rounded rectangle.
    pub fn shadow(&mut self, rect: Rect, radius: f64, blur: f64, color: Color) {
        if is_drawable(rect) && radius.is_finite() && blur > 0.0 && blur.is_finite() {
            self.commands.push(Command::Shadow { rect, radius, blur, color });
        }
    }

    pub(crate) fn glyphs(&mut self, runs: Rc<[GlyphRun]>, origin: Point, color: Color) {
        if origin.is_finite() {
            let origin = self.snap(Rect::from_points(origin, origin)).origin();
            self.commands.push(Command::Glyphs(Affine::translate(origin.to_vec2()), runs, color));
        }
    }

    /// Draws an icon as large as fits, in the middle of a rectangle.
    pub fn icon(&mut self, icon: Icon, rect: Rect, color: Color) {
        let side = rect.width().min(rect.height());
        let square = self.snap(Rect::from_center_size(rect.center(), (side, side)));
        let unit = side / Icon::GRID;
        let flip = if icon.mirrors && self.is_right_to_left() { -1.0 } else { 1.0 };
        let transform = Affine::translate((-Icon::GRID / 2.0, -Icon::GRID / 2.0))
            .then_scale_non_uniform(unit * flip, unit)
            .then_translate(square.center().to_vec2());
        match icon.art() {
            Art::Line(outline) => self.stroke(transform * outline, 2.0 * unit, color),
            Art::Filled(shapes) => {
                let drawable = shapes
                    .iter()
                    .filter_map(|(path, rule)| Some((drawable_path(&(transform * path))?, *rule)));
                self.commands.extend(drawable.map(|(path, rule)| Command::Fill(path, rule, color)));
            }
        }
    }

    /// Draws a picture stretched over a rectangle.
    pub fn picture(&mut self, picture: &Picture, rect: Rect) {
        if is_drawable(rect) && rect.width() > 0.0 && rect.height() > 0.0 {
            self.commands.push(Command::Picture(picture.clone(), rect));
        }
    }

    /// Draws another runtime's frame, with its background.
    pub fn scene(&mut self, scene: &Scene) {
        self.clipped(scene.size.to_rect(), |painter| {
            painter.fill(scene.size.to_rect(), scene.background);
            painter.commands.push(Command::Group(Affine::IDENTITY, scene.commands.clone()));
        });
    }

    /// Keeps what `draw` draws inside a rectangle.
    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        self.clipped_round(rect, 0.0, draw);
    }

    /// Keeps what `draw` draws inside a rectangle with round corners.
    pub fn clipped_round(&mut self, rect: Rect, radius: f64, draw: impl FnOnce(&mut Self)) {
        if is_drawable(rect) {
            self.commands.push(Command::PushClip(rect.abs(), if radius > 0.0 { radius } else { 0.0 }));
            draw(self);
            self.commands.push(Command::PopClip);
        }
    }

    /// Moves, scales or turns what `draw` draws.
    pub fn transformed(&mut self, transform: Affine, draw: impl FnOnce(&mut Self)) {
        let start = self.commands.len();
        draw(self);
        let group = self.commands.split_off(start);
        if transform.is_finite() && transform.determinant() != 0.0 {
            self.commands.push(Command::Group(transform, group.into()));
        }
    }

    /// The rectangle with its edges on the nearest device pixels.
    pub fn snap(&self, rect: Rect) -> Rect {
        let scale = self.scale();
        rect.scale_from_origin(scale).round().scale_from_origin(1.0 / scale)
    }

    /// The colour of a control's face as it is now: stronger under the pointer, more so when pressed.
    ///
    /// A disabled widget needs no colours of its own, since the toolkit fades it.
    pub fn face(&self, color: Color) -> Color {
        let amount = match (self.is_hovered(), self.is_pressed()) {
            (true, true) => 0.14,
            (true, false) => 0.07,
            (false, _) => return color,
        };
        let text = self.theme().text;
        if color.components[3] == 0.0 { text.with_alpha(amount) } else { mix(color, text, amount) }
    }
}

impl<'a> Deref for Painter<'a> {
    type Target = Cx<'a>;

    fn deref(&self) -> &Cx<'a> {
        &self.cx
    }
}

impl DerefMut for Painter<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.cx
    }
}

impl fmt::Debug for Painter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Painter").field("cx", &self.cx).finish_non_exhaustive()
    }
}
