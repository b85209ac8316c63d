//! A device's body: its shape, its look, and where it stands in the simulator.

use super::Device;
use crate::kurbo::{Circle, Insets, RoundedRect};
use crate::{Affine, Color, Painter, Point, Rect, Size, Vec2};

const BODY: Color = Color::from_rgb8(0x0c, 0x0d, 0x11);
const RIM: Color = Color::from_rgb8(0x55, 0x5a, 0x68);
const METAL: Color = Color::from_rgb8(0x9a, 0xa0, 0xae);
const SHADOW: Color = Color::from_rgba8(8, 10, 24, 70);
/// Around and between devices, in the simulator's pixels. Shadows and drag handles lie in it.
const MARGIN: f64 = 24.0;

/// One device as it stands in the simulator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub device: Device,
    pub rotated: bool,
    /// The screen's size in its own pixels.
    pub size: Size,
    pub zoom: f64,
    /// The screen's corner in the simulator.
    pub origin: Point,
}

/// Lengths in the device's own pixels, when it is not rotated.
struct Shape {
    /// How far the glass reaches past the app, so that round corners hide nothing of it.
    glass: Size,
    radius: f64,
    bezel: f64,
    /// The room for a strap, a keyboard or a stand, beyond the bezel.
    fittings: Insets,
}

impl Frame {
    pub fn new(device: Device, rotated: bool, size: Size) -> Self {
        Self { device, rotated, size, zoom: 1.0, origin: Point::ZERO }
    }

    fn shape(&self) -> Shape {
        let (glass, radius, bezel, fittings) = match self.device {
            Device::Watch => ((10.0, 10.0), 34.0, 12.0, (8.0, 44.0, 8.0, 44.0)),
            Device::SmallPhone => ((0.0, 22.0), 22.0, 11.0, (3.0, 0.0, 3.0, 0.0)),
            Device::Phone => ((0.0, 36.0), 40.0, 11.0, (3.0, 0.0, 3.0, 0.0)),
            Device::Foldable => ((0.0, 22.0), 20.0, 12.0, (3.0, 0.0, 3.0, 0.0)),
            Device::Tablet => ((0.0, 16.0), 16.0, 26.0, (0.0, 0.0, 0.0, 0.0)),
            Device::Laptop => ((0.0, 0.0), 0.0, 20.0, (80.0, 0.0, 80.0, 26.0)),
            Device::Desktop => ((0.0, 0.0), 0.0, 22.0, (0.0, 0.0, 0.0, 130.0)),
            Device::Free => ((0.0, 0.0), 0.0, 1.0, (0.0, 0.0, 0.0, 0.0)),
        };
        Shape { glass: glass.into(), radius, bezel, fittings: fittings.into() }
    }

    /// Maps the upright device, with the middle of its screen at the origin, into the simulator.
    fn upright(&self) -> (Rect, Affine) {
        // A monitor turns on its stand, and the stand stays.
        let turns = self.rotated && !matches!(self.device, Device::Desktop | Device::Free);
        let (size, turn) = match turns {
            true => {
                (Size::new(self.size.height, self.size.width), Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, 0.0]))
            }
            false => (self.size, Affine::IDENTITY),
        };
        let transform = turn.then_scale(self.zoom).then_translate(self.screen().center().to_vec2());
        (Rect::from_center_size(Point::ZERO, size), transform)
    }

    /// The screen in the simulator.
    pub fn screen(&self) -> Rect {
        Rect::from_origin_size(self.origin, self.size * self.zoom)
    }

    /// All of the device in the simulator.
    pub fn outline(&self) -> Rect {
        let (shape, (screen, transform)) = (self.shape(), self.upright());
        let body = screen.inflate(shape.glass.width + shape.bezel, shape.glass.height + shape.bezel);
        transform.transform_rect_bbox(body + shape.fittings)
    }

    /// Draws all but the app. `glass` is the app's background.
    pub fn paint(&self, painter: &mut Painter, glass: Color) {
        let (shape, (screen, transform)) = (self.shape(), self.upright());
        let pane = screen.inflate(shape.glass.width, shape.glass.height);
        let body = pane.inflate(shape.bezel, shape.bezel);
        let radius = if self.device == Device::Free { 0.0 } else { shape.radius + shape.bezel };
        let drop = transform.transform_rect_bbox(body) + Vec2::new(0.0, 4.0);
        painter.shadow(drop, radius * self.zoom, 7.0, SHADOW);
        if self.device == Device::Free {
            return painter.fill(self.screen().inflate(1.0, 1.0), painter.theme().outline);
        }
        painter.transformed(transform, |painter| {
            self.paint_fittings(painter, body);
            painter.fill(body.to_rounded_rect(radius), RIM);
            // On a dark backdrop the rim is all that shows of the body, so no zoom may thin it away.
            let rim = (1.2 / self.zoom).clamp(2.0, shape.bezel / 2.0);
            painter.fill(body.inset(-rim).to_rounded_rect(radius - rim), BODY);
            painter.fill(pane.to_rounded_rect(shape.radius), glass);
            let (top, bottom) = (screen.y0 - shape.glass.height / 2.0, screen.y1 + shape.glass.height / 2.0);
            match self.device {
                Device::Phone => painter.fill(pill((0.0, top), (96.0, 22.0)), BODY),
                Device::SmallPhone | Device::Foldable => painter.fill(Circle::new((0.0, top), 5.5), BODY),
                Device::Tablet | Device::Laptop => {
                    painter.fill(Circle::new((0.0, body.y0 + shape.bezel / 2.0), 3.5), RIM);
                }
                _ => {}
            }
            if matches!(self.device, Device::SmallPhone | Device::Phone | Device::Foldable | Device::Tablet) {
                painter.fill(pill((0.0, bottom), (120.0, 4.5)), METAL);
            }
        });
    }

    fn paint_fittings(&self, painter: &mut Painter, body: Rect) {
        let Insets { x0: side, y1: below, .. } = self.shape().fittings;
        match self.device {
            Device::Watch => {
                painter.fill(body.inflate(-48.0, below).to_rounded_rect(14.0), METAL);
                painter.fill(pill((body.x1, -50.0), (2.0 * side, 44.0)), RIM);
            }
            Device::Laptop => {
                let base = Rect::new(body.x0 - side, body.y1 - 2.0, body.x1 + side, body.y1 + below);
                painter.fill(base.to_rounded_rect((4.0, 4.0, 20.0, 20.0)), METAL);
                let notch = Rect::new(-100.0, base.y0, 100.0, base.y0 + 12.0);
                painter.fill(notch.to_rounded_rect((0.0, 0.0, 10.0, 10.0)), RIM);
            }
            Device::Desktop => {
                let floor = body.y1 + below;
                painter.fill(Rect::new(-110.0, body.y1 - 2.0, 110.0, floor - 10.0), RIM);
                painter.fill(pill((0.0, floor - 11.0), (520.0, 22.0)), METAL);
            }
            Device::Tablet | Device::Free => {}
            Device::SmallPhone | Device::Phone | Device::Foldable => {
                for (x, y) in [(body.x1, 190.0), (body.x0, 140.0), (body.x0, 214.0)] {
                    painter.fill(pill((x, body.y0 + y), (2.0 * side, 60.0)), RIM);
                }
            }
        }
    }
}

fn pill(center: (f64, f64), size: (f64, f64)) -> RoundedRect {
    Rect::from_center_size(center, size).to_rounded_rect(size.0.min(size.1) / 2.0)
}

/// The room in which a device needs no zoom, with a caption of this height.
pub(super) fn room_for(frame: Frame, caption: f64) -> Size {
    (frame.outline().size() + Size::new(2.0 * MARGIN, 2.0 * MARGIN + caption)).ceil()
}

/// The size of devices that stand in a row, without the gaps.
fn row_size(row: &[Frame]) -> Size {
    let sizes = row.iter().map(|frame| frame.outline().size());
    sizes.fold(Size::ZERO, |row, size| Size::new(row.width + size.width, row.height.max(size.height)))
}

/// Stands devices that are not yet zoomed in as many rows as shows them largest, at the one zoom that
/// fills `room`. Each has a caption of this height under it.
pub(super) fn zoom_to_fit(frames: &mut [Frame], room: Size, caption: f64, most_zoom: f64) {
    let zoom_with = |per_row: usize| {
        let rows = frames.chunks(per_row);
        let across =
            rows.clone().map(|row| (room.width - (row.len() + 1) as f64 * MARGIN) / row_size(row).width);
        let blank = MARGIN + rows.len() as f64 * (caption + MARGIN);
        let down = (room.height - blank) / rows.map(|row| row_size(row).height).sum::<f64>();
        across.fold(down.min(most_zoom), f64::min).max(0.02)
    };
    let ways = (1..=frames.len()).map(|per_row| (per_row, zoom_with(per_row)));
    let Some((per_row, zoom)) = ways.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
    frames.iter_mut().for_each(|frame| frame.zoom = zoom);

    let height: f64 = frames.chunks(per_row).map(|row| row_size(row).height + caption + MARGIN).sum();
    let mut top = (room.height - height + MARGIN) / 2.0;
    for row in frames.chunks_mut(per_row) {
        let size = row_size(row);
        let mut left = (room.width - size.width - (row.len() - 1) as f64 * MARGIN) / 2.0;
        for frame in row {
            let outline = frame.outline();
            frame.origin = Point::new(left - outline.x0, top + size.height - outline.y1).round();
            left += outline.width() + MARGIN;
        }
        top += size.height + caption + MARGIN;
    }
}
