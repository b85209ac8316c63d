//! The display list, which knows no renderer.

use std::fmt;
use std::rc::Rc;

use parley::FontData;
use vello_cpu::kurbo::BezPath;
use vello_cpu::peniko;

use crate::{Affine, Color, Picture, Rect, Size};

/// A finished frame that any renderer can draw. Clones are cheap.
#[derive(Clone)]
pub struct Scene {
    pub(crate) commands: Rc<[Command]>,
    pub(crate) size: Size,
    pub(crate) scale: f64,
    pub(crate) background: Color,
}

#[derive(Clone)]
pub(crate) enum Command {
    Rect(Rect, Color),
    Fill(BezPath, peniko::Fill, Color),
    Stroke(BezPath, f64, Color),
    Shadow {
        rect: Rect,
        radius: f64,
        blur: f64,
        color: Color,
    },
    Glyphs(Affine, Rc<[GlyphRun]>, Color),
    Picture(Picture, Rect),
    /// With the radius of its corners.
    PushClip(Rect, f64),
    PopClip,
    PushOpacity(f32, Rect),
    PopOpacity,
    /// A list recorded earlier, such as a widget that did not change.
    Group(Affine, Rc<[Command]>),
}

/// Glyphs of one font and size.
#[derive(Clone)]
pub(crate) struct GlyphRun {
    pub font: FontData,
    pub size: f32,
    /// How far upright letters lean to stand in for italics, for each unit of height.
    pub slant: f64,
    /// The number of the span of text that it is of.
    pub span: u32,
    pub coords: Vec<i16>,
    pub glyphs: Vec<vello_cpu::Glyph>,
}

impl Command {
    /// Whether both are known to draw the same. Groups and the pixels of pictures are not looked into.
    pub(super) fn draws_as(&self, other: &Self) -> bool {
        use Command::*;
        match (self, other) {
            (Rect(a, a_color), Rect(b, b_color)) => (a, a_color) == (b, b_color),
            (Fill(a, a_rule, a_color), Fill(b, b_rule, b_color)) => {
                (a, a_rule, a_color) == (b, b_rule, b_color)
            }
            (Stroke(a, a_width, a_color), Stroke(b, b_width, b_color)) => {
                (a, a_width, a_color) == (b, b_width, b_color)
            }
            (Shadow { rect, radius, blur, color }, Shadow { rect: a, radius: b, blur: c, color: d }) => {
                (rect, radius, blur, color) == (a, b, c, d)
            }
            (Glyphs(a_offset, a, a_color), Glyphs(b_offset, b, b_color)) => {
                (a_offset, a_color) == (b_offset, b_color) && (Rc::ptr_eq(a, b) || a == b)
            }
            (Picture(a, a_rect), Picture(b, b_rect)) => (a, a_rect) == (b, b_rect),
            (PushClip(a, a_radius), PushClip(b, b_radius)) => (a, a_radius) == (b, b_radius),
            (PushOpacity(a, _), PushOpacity(b, _)) => a == b,
            (PopClip, PopClip) | (PopOpacity, PopOpacity) => true,
            _ => false,
        }
    }
}

impl PartialEq for GlyphRun {
    fn eq(&self, other: &Self) -> bool {
        let parts = |glyph: &vello_cpu::Glyph| (glyph.id, glyph.x, glyph.y);
        (&self.font, self.size, self.slant, &self.coords)
            == (&other.font, other.size, other.slant, &other.coords)
            && self.glyphs.iter().map(parts).eq(other.glyphs.iter().map(parts))
    }
}

impl Scene {
    pub(crate) fn empty() -> Self {
        Self { commands: Rc::new([]), size: Size::ZERO, scale: 1.0, background: Color::BLACK }
    }

    /// Its width and height in device pixels: at least 1, and at most 8,192.
    pub fn pixels(&self) -> (u32, u32) {
        let side = |length: f64| ((length * self.scale).round() as u32).clamp(1, super::MAX_SIDE);
        (side(self.size.width), side(self.size.height))
    }

    /// Calls `draw` with each command but groups, and its transform to device pixels.
    pub(crate) fn play(&self, mut draw: impl FnMut(&Command, Affine)) {
        let mut stack = vec![(self.commands.iter(), Affine::scale(self.scale))];
        while let Some((commands, transform)) = stack.last_mut() {
            let transform = *transform;
            match commands.next() {
                Some(Command::Group(inner, group)) => stack.push((group.iter(), transform * *inner)),
                Some(command) => draw(command, transform),
                None => drop(stack.pop()),
            }
        }
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene").field("size", &self.size).field("scale", &self.scale).finish_non_exhaustive()
    }
}
