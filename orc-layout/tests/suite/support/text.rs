//! Stand-in text. A widget called `text3_40_25_60` has words of 40, 25 and 60 pixels, so a printed layout
//! says all there is to know.

use orc_layout::{Measure, Shape, Size};

/// The cost of each further line.
pub const WRAP: f64 = 30.0;
const LINE: f64 = 20.0;
const SPACE: f64 = 5.0;

pub fn height(lines_height: f64) -> Size {
    Size::from((lines_height, lines_height))
}

pub struct Text(Vec<f64>);

impl Text {
    pub fn named(name: &str) -> Option<Self> {
        let (_, words) = name.strip_prefix("text")?.split_once('_')?;
        words.split('_').map(|word| word.parse().ok()).collect::<Option<_>>().map(Self)
    }

    pub fn measure(&self) -> Measure {
        Measure::new((self.wrapped(0.0).width, self.wrapped(f64::INFINITY).width), height(LINE)).wrap(WRAP)
    }

    pub fn wrapped(&self, width: f64) -> Shape {
        let mut lines: Vec<f64> = Vec::new();
        for &word in &self.0 {
            match lines.last_mut() {
                Some(line) if *line + SPACE + word <= width => *line += SPACE + word,
                _ => lines.push(word),
            }
        }
        Shape::new(lines.iter().copied().fold(0.0, f64::max), LINE * lines.len() as f64)
    }

    /// For each number of lines, the least width that gives it. Words are whole pixels wide.
    pub fn shapes(&self) -> Vec<(i32, Shape)> {
        let widths = 0..=self.wrapped(f64::INFINITY).width as i32;
        let mut shapes: Vec<_> = widths.map(|width| self.wrapped(width.into())).collect();
        shapes.dedup_by_key(|shape| shape.height);
        shapes.into_iter().map(|shape| ((shape.height / LINE) as i32, shape)).collect()
    }
}
