//! The picture of `orc solve --svg`.

use std::collections::HashMap;

use orc_layout::{Kind, Rect};

use crate::rounded;
use crate::solve::Answer;
use crate::svg::{ALARM, FAINT, INK, Svg, colours, shortened, text_width};

const MARGIN: f64 = 16.0;
const CAPTION: f64 = 22.0;

/// Windows side by side, each under its size and over what it hides.
#[derive(Default)]
pub struct Picture {
    svg: Svg,
    size: [f64; 2],
    /// The colour of each family of names: `tab1` and `tab2` are of one.
    families: HashMap<String, usize>,
}

impl Picture {
    pub fn add(&mut self, answer: &Answer<'_>) {
        let (width, height) = answer.solution.size();
        let window = Rect { x: self.size[0] + MARGIN, y: MARGIN + CAPTION, width, height };
        let headline = answer.headline();
        let room = width.max(text_width(&headline, 12.0));
        let ink = if answer.solution.fits() { INK } else { ALARM };
        self.svg.text([window.x, MARGIN + 6.0], 12.0, &format!(r#"fill="{ink}""#), &headline);
        self.svg.rect(window, r##"fill="#f3f4f6""##, "");

        let placed = answer.rects().map(|(name, node, rect)| {
            let [x, y, width, height] =
                [rect.x, rect.y, rect.width, rect.height].map(|value| rounded(value, 2));
            let tooltip = format!("{name}: {width} × {height} at {x}, {y}");
            (name, node, Rect { x: window.x + rect.x, y: window.y + rect.y, ..rect }, tooltip)
        });
        let (widgets, containers): (Vec<_>, Vec<_>) =
            placed.partition(|&(_, node, ..)| answer.layout.kind(node) == Some(Kind::Widget));
        for (name, _, rect, tooltip) in widgets {
            let (family, next) = (name.trim_end_matches(char::is_numeric), self.families.len());
            let [fill, line] = colours(*self.families.entry(family.into()).or_insert(next));
            self.svg.rect(
                rect,
                &format!(r#"rx="3" fill="{fill}" fill-opacity="0.9" stroke="{line}""#),
                &tooltip,
            );
            self.svg.label(rect, name);
        }
        for (name, _, rect, tooltip) in containers {
            self.svg.rect(rect, &format!(r#"fill="none" stroke="{FAINT}" stroke-dasharray="4 3""#), &tooltip);
            let corner = [rect.x + rect.width - 3.0, rect.y + rect.height - 6.0];
            self.svg.text(corner, 8.0, &format!(r#"text-anchor="end" fill="{FAINT}""#), name);
        }
        self.svg.rect(window, &format!(r#"fill="none" stroke="{ink}" stroke-width="1.5""#), "");

        let mut bottom = window.y + height;
        let hidden = answer.hidden();
        if !hidden.is_empty() {
            let note = shortened(&format!("hidden: {}", hidden.join(", ")), 11.0, room);
            self.svg.text([window.x, bottom + 14.0], 11.0, &format!(r#"fill="{FAINT}""#), &note);
            bottom += CAPTION;
        }
        self.size = [window.x + room + MARGIN, self.size[1].max(bottom + MARGIN)];
    }

    pub fn finish(self, title: &str) -> String {
        self.svg.finish(self.size, title)
    }
}
