//! Pictures that the demos draw for themselves.

use orc_toolkit::kurbo::{BezPath, Circle};
use orc_toolkit::{Access, Color, Cx, Measure, Painter, Picture, Rect, Text, Widget};

/// Each is a dark, a middle and a light colour. White text is readable on the first.
const PALETTES: [[u32; 3]; 8] = [
    [0x264653, 0x2a9d8f, 0xe9c46a],
    [0x3d348b, 0x7678ed, 0xf7b801],
    [0x9a2b3c, 0xef6351, 0xfbc3bc],
    [0x1d4e89, 0x00b2ca, 0xcdeff0],
    [0x2d6a4f, 0x74c69d, 0xf1faee],
    [0x6d2e6b, 0xc8649f, 0xffd9a0],
    [0x9c4416, 0xf2a65a, 0xfff1d0],
    [0x2b2d42, 0x8d99ae, 0xef5b6b],
];

fn palette(seed: u64) -> [[u8; 3]; 3] {
    PALETTES[seed as usize % PALETTES.len()].map(|hex| [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8])
}

fn colors(seed: u64) -> [Color; 3] {
    palette(seed).map(|[red, green, blue]| Color::from_rgb8(red, green, blue))
}

/// A disc with the first letter of a name, which grows with the text.
pub struct Avatar {
    letter: Text,
    color: Color,
    side: f64,
}

pub fn avatar(name: &str, seed: u64, side: u32) -> Avatar {
    let letter = Text::new(String::from_iter(name.chars().take(1))).bold().centered();
    Avatar { letter, color: colors(seed)[0], side: side.into() }
}

impl Widget for Avatar {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let side = (self.side * cx.environment().text_scale).round();
        Measure::new(side, side)
    }

    fn paint(&mut self, painter: &mut Painter) {
        painter.panel(painter.bounds(), painter.size().width / 2.0, self.color);
        painter.text(&mut self.letter, painter.bounds(), Color::WHITE);
    }

    /// The name is always beside it.
    fn describe(&mut self, _: &mut Access) {}
}

/// Draws an album's cover over the whole widget.
pub fn draw_cover(painter: &mut Painter, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let ([dark, middle, light], bounds) = (colors(random.u64(..)), painter.bounds());
    let (side, at) = (bounds.width(), |x: f64, y: f64| (x * bounds.width(), y * bounds.height()));
    painter.fill(bounds, dark);
    match random.u8(..4) {
        0 => {
            let centre = at(0.3 + 0.4 * random.f64(), 0.3 + 0.4 * random.f64());
            for (radius, color) in [(0.62, middle), (0.44, dark), (0.28, light), (0.08, dark)] {
                painter.fill(Circle::new(centre, radius * side), color);
            }
        }
        1 => {
            for bar in 0..7 {
                let (x, reach) = (0.14 + 0.11 * f64::from(bar), 0.08 + 0.3 * random.f64());
                let rect = Rect::from_points(at(x, 0.5 - reach), at(x + 0.06, 0.5 + reach));
                painter.panel(rect, side, if bar % 3 == 1 { light } else { middle });
            }
        }
        2 => {
            painter.fill(Circle::new(at(0.25 + 0.5 * random.f64(), 0.34), 0.16 * side), light);
            let mut hills = BezPath::new();
            hills.move_to(at(0.0, 1.0));
            (0..=4).for_each(|peak| hills.line_to(at(f64::from(peak) / 4.0, 0.45 + 0.35 * random.f64())));
            hills.line_to(at(1.0, 1.0));
            painter.fill(hills, middle);
        }
        _ => {
            for tile in 0..9 {
                let centre = at(0.24 + 0.26 * f64::from(tile % 3), 0.24 + 0.26 * f64::from(tile / 3));
                painter.fill(
                    Circle::new(centre, (0.04 + 0.08 * random.f64()) * side),
                    [middle, light][random.usize(..2)],
                );
            }
        }
    }
}

/// A sun over two ranges of hills, to stand in for a photo.
pub fn landscape(seed: u64) -> Picture {
    let (width, height, [dark, middle, light]) = (360, 220, palette(seed));
    let blend = |under: [u8; 3], over: [u8; 3], share: f64| {
        let share = share.clamp(0.0, 1.0);
        [0, 1, 2].map(|at| (f64::from(under[at]) * (1.0 - share) + f64::from(over[at]) * share) as u8)
    };
    let phase = seed as f64;
    let ridges: Vec<_> = (0..width)
        .map(f64::from)
        .map(|x| [130.0 + 22.0 * (x / 47.0 + phase).sin(), 172.0 + 16.0 * (x / 71.0 - phase).sin()])
        .collect();
    let pixel = |index: u32| {
        let (x, y, [far, near]) =
            (f64::from(index % width), f64::from(index / width), ridges[(index % width) as usize]);
        let sky = blend(blend(middle, light, 0.35 + y / 200.0), [255; 3], 26.0 - (x - 250.0).hypot(y - 66.0));
        let [red, green, blue] = blend(blend(sky, middle, y - far), dark, y - near);
        [red, green, blue, 255]
    };
    Picture::from_rgba(width, height, (0..width * height).flat_map(pixel).collect()).expect("the sizes match")
}
