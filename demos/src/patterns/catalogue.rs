//! The patterns, each as a text in the notation for any number of widgets.

use std::ops::RangeInclusive;

/// A page of the demo.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What it is called.
    pub name: &'static str,
    /// What to look for.
    pub summary: &'static str,
    /// The numbers of widgets that the slider offers.
    pub counts: RangeInclusive<usize>,
    /// The layout for a number of widgets.
    pub notation: fn(usize) -> String,
}

/// The paper's six patterns, Pivot, and rules with `or`.
pub const PATTERNS: [Pattern; 8] = [
    Pattern {
        name: "Simple flow",
        summary: "Lines break wherever the widgets come nearest to the sizes that they prefer.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, UNEVEN, |_| String::new());
            format!("Column(gap = 6,\n  HorizontalFlow(gap = 4,\n{tiles}  ),\n  {PAGE},\n)\n")
        },
    },
    Pattern {
        name: "Connected flows",
        summary: "What the top has no room for goes on down the side.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, EVEN, |_| ", stretch = 0".into());
            let top = format!("HorizontalFlow(gap = 4, wrap = 3000, next = side,\n{tiles}  )");
            let side = "side: VerticalFlow(gap = 4, wrap = 3000)";
            format!("Column(gap = 6,\n  {top},\n  Row(gap = 6,\n    {side},\n    {PAGE},\n  ),\n)\n")
        },
    },
    Pattern {
        name: "Flow around",
        summary: "The widgets fill the room above, beside and below a fixed area.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, UNEVEN, |_| ", stretch = 0".into());
            format!("FlowAround(x = 120, y = 36, gap = 4,\n    photo(width = 130, height = 104),\n{tiles})\n")
        },
    },
    Pattern {
        name: "Balanced flow",
        summary: "Every line has the same number of widgets, so a prime number has one line or one column.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, UNEVEN, |_| String::new());
            format!(
                "Column(gap = 6,\n  HorizontalFlow(gap = 4, balance = equal,\n{tiles}  ),\n  {PAGE},\n)\n"
            )
        },
    },
    Pattern {
        name: "Optional widgets",
        summary: "Those that matter least are hidden first, and a button stands in for them.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, UNEVEN, |number| match number % 4 {
                1 => String::new(),
                rank => format!(", optional = {}", 100 * (rank + 1)),
            });
            let more = "more(width = 44, height = 32, overflow = true)";
            format!(
                "Column(gap = 6,\n  HorizontalFlow(gap = 4, wrap = 3000,\n{tiles}    {more},\n  ),\n  {PAGE},\n)\n"
            )
        },
    },
    Pattern {
        name: "Alternative positions",
        summary: "One toolbar has two places, and shows at the one that leaves the page the most of its size.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, EVEN, |_| ", stretch = 0".into());
            let row = format!("Row(gap = 6,\n    tools(cost = 50),\n    {LARGE_PAGE},\n  )");
            format!("let tools = HorizontalFlow(gap = 4,\n{tiles})\nColumn(gap = 6,\n  tools,\n  {row},\n)\n")
        },
    },
    Pattern {
        name: "Pivot",
        summary: "A column turns into a row when that suits the page, and its flow turns along.",
        counts: 1..=60,
        notation: |count| {
            let tiles = tiles(count, EVEN, |_| ", stretch = 0".into());
            format!("Pivot(Column(gap = 6,\n  HorizontalFlow(gap = 4,\n{tiles}  ),\n  {LARGE_PAGE},\n))\n")
        },
    },
    Pattern {
        name: "OR rules",
        summary: "Only rules keep these panels apart, a four-way OR for each pair. Z3 picks the branches.",
        counts: 2..=12,
        notation: panels,
    },
];

const PAGE: &str = "page(width = 40..200.., height = 30..120..,\n    weight = 0.05, grow = 1)";
const LARGE_PAGE: &str = "page(width = 40..400.., height = 30..500..,\n    weight = 0.01, grow = 1)";

/// Preferred widths, used in turn. Uneven ones tell the strategies apart, and even ones make a tidy side bar.
const UNEVEN: &[u32] = &[64, 48, 88, 56, 72];
const EVEN: &[u32] = &[48];

/// A line for each widget.
fn tiles(count: usize, widths: &[u32], options: impl Fn(usize) -> String) -> String {
    let line = |number: usize| {
        let width = widths[number % widths.len()];
        format!("    w{number}(width = 24..{width}.., height = 32{}),\n", options(number))
    };
    (1..=count).map(line).collect()
}

fn panels(count: usize) -> String {
    let mut text = String::from("Free(\n");
    for number in 1..=count {
        let (width, height) = ([140, 90, 190, 120][number % 4], [110, 80, 150][number % 3]);
        text += &format!("  p{number}(width = 24..{width}.., height = 20..{height}.., stretch = 0),\n");
    }
    text += ")\n";
    for (a, b) in (1..=count).flat_map(|a| (a + 1..=count).map(move |b| (a, b))) {
        text += &format!("require p{a}.right + 4 <= p{b}.left\n     or p{b}.right + 4 <= p{a}.left\n");
        text += &format!("     or p{a}.bottom + 4 <= p{b}.top\n     or p{b}.bottom + 4 <= p{a}.top\n");
    }
    text
}
