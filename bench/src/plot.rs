//! Time against widget count for the six patterns and every strategy, as an SVG.

use orc_bench::workloads::patterns::Pattern;
use orc_layout::{Solver, strategy};

use crate::trial::Trial;

const COUNTS: [usize; 9] = [4, 8, 12, 20, 40, 100, 300, 1_000, 10_000];
/// A strategy's line ends at the first count at which it takes this many seconds, or runs out of budget.
const SLOW: f64 = 0.02;
/// By strategy. They stay apart for colour-blind readers.
const COLOURS: [&str; 6] = ["#000000", "#56b4e9", "#d55e00", "#e69f00", "#009e73", "#cc79a7"];
const TIMES: [&str; 7] = ["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"];

/// The size of a panel's plotting area, and the distance from one panel to the next.
const PLOT: (f64, f64) = (250.0, 210.0);
const PITCH: (f64, f64) = (320.0, 285.0);

/// A widget count, its seconds, and whether the budget ran out.
type Point = (usize, f64, bool);

fn series(pattern: Pattern, name: &str) -> Vec<Point> {
    let budget = Solver::DEFAULT_BUDGET / if name == "orc" { 1 } else { 4 };
    let mut points = Vec::new();
    for count in COUNTS {
        let workload = pattern.workload(count);
        let drags = workload.sweep.drags(2, if count <= 100 && !name.starts_with("pure") { 4 } else { 1 });
        let run = || Trial::run(&workload, name, budget, &drags);
        let trial = run();
        let repeats = (0..if trial.seconds < 1e-3 { 2 } else { 0 }).map(|_| run().seconds);
        points.push((count, repeats.fold(trial.seconds, f64::min), trial.out_of_budget));
        if trial.out_of_budget || (trial.seconds > SLOW && (count >= 100 || trial.seconds > 5.0 * SLOW)) {
            break;
        }
    }
    points
}

fn x(count: usize) -> f64 {
    PLOT.0 * (count as f64 / 3.0).ln() / 5_000_f64.ln()
}

fn y(seconds: f64) -> f64 {
    PLOT.1 * (0.5 - seconds.log10().clamp(-6.0, 0.5)) / 6.5
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{text}</text>\n")
}

fn dot(x: f64, y: f64, colour: &str, hollow: bool) -> String {
    let (radius, fill) = if hollow { (4, "white") } else { (2, colour) };
    format!(
        "<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='{fill}' stroke='{colour}' stroke-width='1.5'/>\n"
    )
}

fn panel(pattern: Pattern) -> String {
    let title = text(PLOT.0 / 2.0, -10.0, "middle", &pattern.name().replace('-', " "));
    let mut svg = format!("<g font-size='14' font-weight='bold'>{title}</g>\n");
    for (power, label) in (-6..).zip(TIMES) {
        let y = y(10_f64.powi(power));
        svg +=
            &format!("<path d='M0 {y:.1}h{}' stroke='#ddd'/>\n{}", PLOT.0, text(-6.0, y + 4.0, "end", label));
    }
    for (count, label) in [(10, "10"), (100, "100"), (1_000, "1,000"), (10_000, "10,000")] {
        svg += &format!("<path d='M{:.1} 0v{}' stroke='#ddd'/>\n", x(count), PLOT.1);
        svg += &text(x(count), PLOT.1 + 16.0, "middle", label);
    }
    svg += &text(PLOT.0 / 2.0, PLOT.1 + 33.0, "middle", "widgets");
    for (name, colour) in strategy::NAMES.iter().zip(COLOURS).rev() {
        let points = series(pattern, name);
        let line: String =
            points.iter().map(|point| format!("{:.1},{:.1} ", x(point.0), y(point.1))).collect();
        svg += &format!("<polyline points='{line}' fill='none' stroke='{colour}' stroke-width='2'/>\n");
        svg.extend(points.iter().map(|&(count, seconds, out)| dot(x(count), y(seconds), colour, out)));
    }
    svg
}

/// Measures and draws.
pub fn patterns() -> String {
    let (width, height) = (3.0 * PITCH.0 + 10.0, 2.0 * PITCH.1 + 50.0);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n<title>The time of a resize, by widget count</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    let mut left = 60.0;
    for (name, colour) in strategy::NAMES.iter().zip(COLOURS) {
        svg += &format!("<path d='M{left} 20h24' stroke='{colour}' stroke-width='3'/>\n");
        svg += &text(left + 30.0, 24.0, "start", name);
        left += 60.0 + 7.0 * name.len() as f64;
    }
    svg +=
        &(dot(left, 20.0, "#666", true) + &text(left + 10.0, 24.0, "start", "out of budget: a lower bound"));
    for (index, pattern) in (0..).zip(Pattern::ALL) {
        let (x, y) = (60.0 + PITCH.0 * f64::from(index % 3), 75.0 + PITCH.1 * f64::from(index / 3));
        svg += &format!("<g transform='translate({x} {y})'>\n{}</g>\n", panel(pattern));
    }
    svg + "</svg>\n"
}
