//! Stand-in text. A widget called `text3_40_25_60` has words of 40, 25 and 60 pixels, so a printed layout
//! says all there is to know. One called `prose3_40_25_60` is the same, but wraps for free.

use orc_layout::{Measure, Shape, Size};

const LINE: f64 = 20.0;
const SPACE: f64 = 5.0;

pub struct Text {
    words: Vec<f64>,
    /// The cost of each further line.
    pub wrap: f64,
}

impl Text {
    pub fn named(name: &str) -> Option<Self> {
        let (_, wrap) = [("text", 30.0), ("prose", 0.0)].into_iter().find(|kind| name.starts_with(kind.0))?;
        let words = name.split_once('_')?.1.split('_').map(|word| word.parse().ok());
        Some(Self { words: words.collect::<Option<_>>()?, wrap })
    }

    pub fn measure(&self) -> Measure {
        Measure::new((self.wrapped(0.0).width, self.wrapped(f64::INFINITY).width), (LINE, LINE))
            .wrap(self.wrap)
    }

    pub fn wrapped(&self, width: f64) -> Shape {
        let mut lines: Vec<f64> = Vec::new();
        for &word in &self.words {
            match lines.last_mut() {
                Some(line) if *line + SPACE + word <= width => *line += SPACE + word,
                _ => lines.push(word),
            }
        }
        Shape::new(lines.iter().copied().fold(0.0, f64::max), LINE * lines.len() as f64)
    }

    /// For each number of lines that a width within `bounds` gives, the least width that gives it. Words are
    /// whole pixels wide.
    pub fn shapes(&self, bounds: Size) -> Vec<(u32, Shape)> {
        let widths = 0..=self.wrapped(f64::INFINITY).width as i32;
        let mut shapes: Vec<_> = widths.map(|width| self.wrapped(width.into())).collect();
        shapes.dedup_by_key(|shape| shape.height);
        let [lowest, tallest] =
            [bounds.max.unwrap_or(f64::INFINITY), bounds.min].map(|width| self.wrapped(width).height);
        shapes.retain(|shape| (lowest..=tallest).contains(&shape.height));
        shapes.into_iter().map(|shape| ((shape.height / LINE) as u32, shape)).collect()
    }
}
