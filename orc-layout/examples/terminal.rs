//! A toolkit of boxes and wrapped text on a terminal, laid out by `orc-layout`.
//!
//! Run it with `cargo run -p orc-layout --example terminal`.

use std::collections::HashMap;

use orc_layout::{Error, Extent, Layout, Measure, NodeId, Rect, Shape, Solver, Viewport};

const LAYOUT: &str = "
Pivot(Column(
  HorizontalFlow(wrap = 5, open, save, share(optional = 30), print(optional = 20), more(overflow = true)),
  page(grow = 1),
))
require open.width == save.width";

const TEXTS: [(&str, &str); 6] = [
    ("open", "Open"),
    ("save", "Save"),
    ("share", "Share"),
    ("print", "Print"),
    ("more", "..."),
    ("page", "One layout serves every window. The solver wraps this text, and turns or trims the toolbar."),
];

/// The cells that a widget's border takes on each axis.
const BORDER: f64 = 2.0;

fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if (line.len() + 1 + word.len()) as f64 + BORDER <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn shape(text: &str, width: f64) -> Shape {
    let lines = wrap(text, width);
    let longest = lines.iter().map(String::len).max().unwrap_or(0);
    Shape::new(longest as f64 + BORDER, lines.len() as f64 + BORDER)
}

fn measure(text: &str) -> Measure {
    let (narrowest, unwrapped) = (shape(text, 0.0), shape(text, f64::INFINITY));
    let measure = Measure::new((narrowest.width, unwrapped.width), (unwrapped.height, unwrapped.height));
    if text.contains(' ') { measure.wrap(1) } else { measure }
}

fn paint(screen: &mut [Vec<char>], rect: Rect, text: &str) {
    let (width, height) = (rect.width as usize, rect.height as usize);
    let (inner, mut lines) = (width.saturating_sub(2), wrap(text, rect.width).into_iter());
    for (index, row) in screen.iter_mut().skip(rect.y as usize).take(height).enumerate() {
        let drawn = match index {
            0 => format!("┌{}┐", "─".repeat(inner)),
            _ if index + 1 == height => format!("└{}┘", "─".repeat(inner)),
            _ => format!("│{:inner$}│", lines.next().unwrap_or_default()),
        };
        row.iter_mut()
            .skip(rect.x as usize)
            .zip(drawn.chars())
            .for_each(|(cell, character)| *cell = character);
    }
}

fn main() -> Result<(), Error> {
    let layout = Layout::parse(LAYOUT)?;
    let texts: HashMap<NodeId, &str> =
        TEXTS.iter().filter_map(|&(name, text)| Some((layout.find(name)?, text))).collect();

    // Keep one solver, and measure each widget once.
    let mut solver = Solver::new(layout)?;
    for (&node, text) in &texts {
        solver.set_measure(node, measure(text));
    }

    for (width, height) in [(60.0, 8.0), (24.0, 10.0), (72.0, 4.0)] {
        // Snapping at scale 1 puts every edge between two characters.
        let viewport = Viewport::new(width, Extent::AtLeast(height)).snap(1.0);
        let solution = solver.solve_with(viewport, &mut |node, width| shape(texts[&node], width));

        let (width, height) = solution.size();
        let mut screen = vec![vec![' '; width as usize]; height as usize];
        for &node in solution.shown() {
            if let Some((rect, text)) = solution.rect(node).zip(texts.get(&node)) {
                paint(&mut screen, rect, text);
            }
        }
        println!("{width} x {height}");
        screen.iter().for_each(|row| println!("{}", String::from_iter(row)));
    }
    Ok(())
}
