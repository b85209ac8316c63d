//! The few lines of figures in the README.

use crate::report::{figure, time};

/// What is measured, how the names of its rows start and end, and how a figure is written.
type Headline = (&'static str, &'static str, &'static str, fn(f64) -> String);

const HEADLINES: [Headline; 7] = [
    ("A resize of nine app screens of 40 items", "screen/", "/40/resize", time),
    ("The same of 400, with the frame budget", "screen/", "/400/resize", time),
    ("A resize of four screens of 20 wrapping texts, cards or fields", "text/", "/20/resize", time),
    ("The same of 200", "text/", "/200/resize", time),
    ("A resize of the paper's six patterns of 100 widgets", "pattern/", "/100/resize", time),
    ("A resize of plain trees, against the time of taffy's flexbox", "plain/", "/resize", times),
    ("A first solve of those", "plain/", "/first", times),
];

fn times(ratio: f64) -> String {
    format!("{}x", figure(ratio))
}

/// A table of the least and the greatest of `figures` for each headline.
pub fn table(figures: &[(String, f64)]) -> String {
    let lines = HEADLINES.iter().filter_map(|&(work, start, end, write)| {
        let rows = figures.iter().filter(|(name, _)| name.starts_with(start) && name.ends_with(end));
        let figures = rows.map(|row| row.1);
        let (least, most) = (figures.clone().reduce(f64::min)?, figures.reduce(f64::max)?);
        Some(format!("\n| {work} | {} to {} |", write(least), write(most)))
    });
    format!("| Work | Measured |\n|---|---|{}", lines.collect::<String>())
}
