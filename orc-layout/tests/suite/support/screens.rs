//! Layouts shaped like the screens of apps, but small enough to enumerate. Their widgets have `stretch = 0`,
//! their children have choices, and their text wraps.

use fastrand::Rng;
use orc_layout::Layout;

use super::parsed;

const PAGE: &str = "page(width = 60..200.., height = 40..120.., weight = 0.01, grow = 1)";
const MORE: &str = "more(width = 24..36..36, height = 32, stretch = 0, overflow = true)";

pub fn screen(rng: &mut Rng) -> Layout {
    let alike = rng.u8(..3) == 0;
    let mut parts = Parts { rng, alike };
    let text = match parts.rng.u8(..9) {
        0 => format!(
            "Column(gap = 6, HorizontalFlow(gap = 4, wrap = {}, next = side, {}),
              Row(gap = 6, side: VerticalFlow(gap = 4, wrap = 800), {PAGE}))",
            parts.wrap(),
            parts.list(3..=4, Parts::tool)
        ),
        1 => format!(
            "Column(gap = 6, HorizontalFlow(gap = 4, wrap = {}, {} {MORE}), {PAGE})",
            parts.wrap(),
            parts.list(3..=5, Parts::tool)
        ),
        2 => format!(
            "Column(HorizontalFlow(height = 28..60..60, stretch = 0, gap = 4, {} {MORE}), {PAGE})",
            parts.list(4..=8, |parts, index| parts.chip("tag", index, "optional = 50"))
        ),
        3 => format!(
            "let tools = HorizontalFlow(gap = 4, {}) Column(gap = 6, tools, Row(gap = 6, tools(cost = 200), {PAGE}))",
            parts.list(3..=4, Parts::tool)
        ),
        4 => parts.around(2..=3, Parts::tool),
        5 => parts.around(3..=5, |parts, index| parts.chip("chip", index, "")),
        6 => format!("HorizontalFlow(gap = 12, padding = 4, {})", parts.list(2..=3, Parts::card)),
        7 => format!(
            "Row(gap = 8, Column(gap = 4, {}), Column(gap = 4, {}))",
            parts.list(1..=3, |parts, index| parts.text(index)),
            parts.list(1..=2, |parts, index| parts.text(10 + index))
        ),
        _ => {
            let count = parts.rng.usize(2..=3);
            let rule = |index| format!(" require field{}.left == field{index}.left", index - 1);
            let rules: String = (1..count).map(rule).collect();
            format!("Column(gap = 10, padding = 8, {}){rules}", parts.list(count..=count, Parts::field))
        }
    };
    parsed(&text)
}

/// A window in which such a screen has to give something up, more often than not.
pub fn size(rng: &mut Rng) -> (f64, f64) {
    (rng.u32(130..420).into(), rng.u32(110..340).into())
}

type Count = std::ops::RangeInclusive<usize>;

struct Parts<'a> {
    rng: &'a mut Rng,
    /// The children of a list have the same sizes.
    alike: bool,
}

impl Parts<'_> {
    fn list(&mut self, count: Count, child: fn(&mut Self, usize) -> String) -> String {
        let (count, start) = (self.rng.usize(count), self.rng.clone());
        let child = |index| {
            if self.alike {
                *self.rng = start.clone();
            }
            child(self, index) + ", "
        };
        (0..count).map(child).collect()
    }

    fn wrap(&mut self) -> u32 {
        self.rng.choice([0, 60, 400]).unwrap()
    }

    fn chip(&mut self, stem: &str, index: usize, options: &str) -> String {
        let width = 4 * self.rng.u32(11..30);
        format!(
            "{stem}{index}(width = {}..{width}..{width}, height = 28, stretch = 0, {options})",
            width - 12
        )
    }

    fn text(&mut self, index: usize) -> String {
        let words: String = (0..self.rng.u8(2..=3)).map(|_| format!("_{}", self.rng.u8(20..70))).collect();
        format!("{}{index}{words}", self.rng.choice(["text", "text", "prose"]).unwrap())
    }

    fn tool(&mut self, index: usize) -> String {
        let optional = match self.rng.choice([0, 0, 0, 0, 60, 1000]).unwrap() {
            0 => String::new(),
            cost => format!("optional = {cost},"),
        };
        let icon = format!("icon{index}(width = 24..36..36, height = 32, stretch = 0");
        match self.rng.u8(..6) {
            0 => format!("Pivot({optional} turned = 100, Row({icon}), {}))", self.chip("label", index, "")),
            1 => format!("Row({optional} {icon}), {})", self.text(index)),
            _ => format!("Either({optional} {}, {icon}, cost = 60))", self.chip("tool", index, "")),
        }
    }

    fn around(&mut self, count: Count, child: fn(&mut Self, usize) -> String) -> String {
        let [x, y] = [[0, 50, 100], [0, 36, 64]].map(|offsets| self.rng.choice(offsets).unwrap());
        let (wrap, children) = (self.wrap(), self.list(count, child));
        format!(
            "FlowAround(x = {x}, y = {y}, gap = 4, wrap = {wrap}, photo(width = 60, height = 64), {children})"
        )
    }

    fn card(&mut self, index: usize) -> String {
        format!(
            "Column(width = 80..130..170, stretch = 0, grow_x = 1, padding = 2, gap = 2, {},
              Pivot(turned = 100, Row(gap = 4, {}, share{index}(width = 36, height = 28, stretch = 0))))",
            self.text(index),
            self.chip("open", index, "")
        )
    }

    fn field(&mut self, index: usize) -> String {
        let field = format!("field{index}(width = 60..130.., height = 32, stretch = 0, grow_x = 1)");
        format!("Pivot(turned = 100, Row(gap = 8, {}, {field}))", self.text(index))
    }
}
