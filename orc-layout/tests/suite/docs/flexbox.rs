//! Runs each spelling in the tables of `flexbox.md`. The rectangles are worked out from what its row says.

use orc_layout::{Measure, Solver};

use super::page;
use crate::support::{near, numbers, parsed};

/// A row's first cell, a window, and the shown widgets as `name x y width height`.
const ANSWERS: &[(&str, (u32, u32), &str)] = &[
    ("display: flex", (400, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("flex-direction: column", (400, 100), "a 0 0 60 20, b 0 20 100 40"),
    ("flex-wrap: wrap", (231, 100), "a 0 0 57 20, b 57 0 97 40, c 154 0 77 20"),
    ("flex-wrap: wrap", (200, 100), "a 0 0 60 20, b 60 0 100 40, c 0 40 80 20"),
    ("gap: 4px 8px", (200, 100), "a 0 0 60 20, b 68 0 100 40, c 0 44 80 20"),
    ("order, row-reverse", (400, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("order, row-reverse", (120, 100), "b 0 0 100 40, a 0 40 60 20"),
    ("flex-grow: 1", (400, 100), "a 0 0 300 20, b 300 0 100 40"),
    ("flex: 1 on all", (400, 100), "a 0 0 200 20, b 200 0 200 40"),
    ("flex: 1 on all", (80, 100), "a 0 0 40 20, b 40 0 40 40"),
    ("flex: 1 on all", (75, 100), NO_FIT),
    ("flex: 1 and flex: 2", (300, 100), "a 0 0 100 20, b 100 0 200 40"),
    ("flex-shrink: 1", (140, 100), "a 0 0 50 20, b 50 0 90 40"),
    ("flex-shrink: 4", (140, 100), "a 0 0 44 20, b 44 0 96 40"),
    ("flex: 0 0 60px", (140, 100), "a 0 0 60 20, b 60 0 80 40"),
    ("flex: 0 0 60px", (400, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("min-width, flex-basis, max-width", (400, 100), "a 0 0 120 20, b 120 0 100 40"),
    ("min-width, flex-basis, max-width", (90, 100), "a 0 0 40 20, b 40 0 50 40"),
    ("max-width: 25%", (400, 100), "a 0 0 100 20, b 100 0 100 40"),
    ("max-width: 25%", (100, 100), "a 0 0 30 20, b 30 0 70 40"),
    ("justify-content: space-between", (400, 100), "a 0 0 60 20, b 300 0 100 40"),
    ("align-items: center", (400, 100), "a 0 40 60 20, b 60 30 100 40"),
    ("align-items: baseline", (400, 40), "a 0 15 60 20, b 60 0 100 40"),
    ("align-items: stretch", (400, 100), "a 0 0 60 40, b 60 0 100 40, c 0 40 80 20"),
    ("align-self: end", (400, 100), "a 0 80 60 20, b 60 0 100 40"),
    ("align-content: center", (200, 100), "a 0 20 60 20, b 60 20 100 40, c 0 60 80 20"),
    ("margin-left: auto", (400, 100), "a 0 0 60 20, b 300 0 100 40"),
    ("1fr auto 1fr around a title", (400, 100), "a 0 0 60 20, b 150 0 100 40, c 320 0 80 20"),
    ("1fr auto 1fr around a title", (250, 100), "a 0 0 60 20, b 70 0 100 40, c 170 0 80 20"),
    ("margin: auto", (400, 100), "a 170 40 60 20"),
    ("padding: 4px 8px, margin-left: 6px", (400, 100), "a 14 4 60 20"),
    ("width: 50%", (420, 100), "a 10 10 200 20, b 210 10 100 40"),
    ("width: clamp(180px, 25%, 320px)", (400, 100), "a 0 0 180 20"),
    ("width: clamp(180px, 25%, 320px)", (1000, 100), "a 0 0 250 20"),
    ("width: clamp(180px, 25%, 320px)", (2000, 100), "a 0 0 320 20"),
    ("width: fit-content", (400, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("A percentage in a parent that hugs", (400, 100), "a 0 0 60 20, b 60 0 60 40"),
    ("max-width: 600px; margin: 0 auto", (1000, 100), "a 200 0 600 20"),
    ("max-width: 600px; margin: 0 auto", (400, 100), "a 0 0 400 20"),
    ("aspect-ratio: 2", (400, 300), "a 0 0 400 200"),
    ("aspect-ratio: 2", (400, 100), "a 0 0 200 100"),
    ("width: calc(50% - 20px)", (400, 100), "a 0 0 180 20"),
    ("grid-template-columns: auto 1fr", (400, 100), "a 0 0 60 20, b 80 0 320 40, c 0 40 80 20"),
    ("100px 1fr 2fr", (400, 100), "a 0 0 100 20, b 100 0 100 40, c 200 0 200 20"),
    ("repeat(3, 1fr)", (600, 100), "a 0 0 200 20, b 200 0 200 40, c 400 0 200 20"),
    ("repeat(auto-fit, minmax(100px, 1fr))", (600, 100), "a 0 0 200 20, b 200 0 200 40, c 400 0 200 20"),
    ("repeat(auto-fit, minmax(100px, 1fr))", (250, 100), "a 0 0 125 20, b 125 0 125 40, c 0 40 125 20"),
    ("repeat(auto-fill, 100px)", (600, 100), "a 0 0 100 20, b 100 0 100 40, c 200 0 100 20"),
    ("repeat(auto-fill, 100px)", (250, 100), "a 0 0 100 20, b 100 0 100 40, c 0 40 100 20"),
    ("grid-column: span 2", (180, 100), "a 0 0 180 20, b 0 20 100 40, c 100 20 80 20"),
    ("grid-column: 2, grid-template-areas", (400, 100), "a 0 0 60 20, b 60 0 100 40, c 60 40 80 20"),
    ("place-self: end", (400, 100), "a 20 20 60 20, b 80 0 100 40, c 0 40 80 20"),
    ("subgrid", (400, 100), "a 0 0 60 20, b 90 0 100 40, c 90 40 80 20"),
    ("position: absolute; top: 4px; right: 4px", (400, 100), "b 0 0 100 40, a 336 4 60 20"),
    ("position: absolute; inset: 0", (400, 100), "b 0 0 100 40, a 0 0 400 100"),
    ("@media with display: none", (160, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("@media with display: none", (159, 100), "b 0 0 100 40"),
    ("@media with flex-direction", (160, 100), "a 0 0 60 20, b 60 0 100 40"),
    ("@media with flex-direction", (159, 100), "a 0 0 60 20, b 0 20 100 40"),
    ("@container (min-width: 300px)", (300, 100), "a 0 0 300 20"),
    ("@container (min-width: 300px)", (299, 100), "b 0 0 100 40"),
];

const NO_FIT: &str = "does not fit";

/// The CSS and the ORC of each row.
fn spellings() -> Vec<(String, String)> {
    let page = page("flexbox.md").replace('`', "");
    let rows = page.lines().filter(|line| line.starts_with("| ") && !line.starts_with("| CSS"));
    let cells = rows.map(|row| row.split('|').map(str::trim).collect::<Vec<_>>());
    cells.map(|cells| (cells[1].into(), cells[2].into())).collect()
}

fn solver_with_measures(source: &str) -> Solver {
    let mut solver = Solver::new(parsed(source)).unwrap();
    let measures = [
        ("a", Measure::new((30, 60), (20, 20)).baseline(15)),
        ("b", Measure::new((40, 100), (40, 40)).baseline(30)),
        ("c", Measure::new((30, 80), (20, 20))),
    ];
    for (name, measure) in measures {
        if let Some(node) = solver.layout().find(name) {
            solver.set_measure(node, measure);
        }
    }
    solver
}

/// How the answer differs from `wanted`, if it does.
fn mismatch(source: &str, size: (u32, u32), wanted: &str) -> Option<String> {
    let mut solver = solver_with_measures(source);
    let solution = solver.solve(size).clone();
    let rect = |name: &str| solution.rect(solver.layout().find(name)?).map(numbers);
    let is_there = |widget: &str| {
        let (name, numbers) = widget.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        rect(name).is_some_and(|rect| near(&rect, &numbers, 0.05))
    };
    let found = ["a", "b", "c"].map(rect);
    let agrees = match solution.fits() {
        true if wanted == NO_FIT => false,
        true => {
            wanted.split(", ").all(is_there) && wanted.split(", ").count() == found.iter().flatten().count()
        }
        false => wanted == NO_FIT,
    };
    (!agrees)
        .then(|| format!("{source} at {size:?}: wanted {wanted}, found {found:?}, fits {}", solution.fits()))
}

#[test]
fn each_spelling_gives_what_its_row_says() {
    let spellings = spellings();
    let mut tested: Vec<_> = ANSWERS.iter().map(|answer| answer.0).collect();
    tested.dedup();
    assert_eq!(spellings.iter().map(|row| &row.0).collect::<Vec<_>>(), tested);
    let mismatches = ANSWERS.iter().filter_map(|&(css, size, wanted)| {
        mismatch(&spellings.iter().find(|row| row.0 == css).unwrap().1, size, wanted)
    });
    assert_eq!(mismatches.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_differences_are_as_the_page_says() {
    let claims = [
        ("Row(Row(a(grow_x = 1)), b)", "a 0 0 300 20, b 300 0 100 40"),
        ("Row(Row(grow_x = 0, a(grow_x = 1)), b)", "a 0 0 60 20, b 60 0 100 40"),
        ("Row(align = center, a, Column(b))", "a 0 40 60 20, b 60 0 100 40"),
        ("Row(a, b(align_x = end))", "a 0 0 60 20, b 60 0 100 40"),
        ("Row(gap = 10, a(width = 50%), b(width = 50%))", NO_FIT),
        ("Row(gap = 10, a(width = 0..50%..50%), b(width = 0..50%..50%))", "a 0 0 195 20, b 205 0 195 40"),
        ("Row(a(width = 40..25%..320), b(width = 340))", "a 0 0 60 20, b 60 0 340 40"),
        ("Grid(columns = 3, equal = true, a(grow_x = 1), b)", "a 0 0 200 20, b 200 0 200 40"),
        ("Row(Free(a, b(align_x = end)), c)", "a 0 0 60 20, b 0 0 100 40, c 100 0 80 20"),
        ("Column(a(margin = 5), b(margin = 5))", "a 5 5 60 20, b 5 35 100 40"),
    ];
    let mismatches = claims.into_iter().filter_map(|(source, wanted)| mismatch(source, (400, 100), wanted));
    assert_eq!(mismatches.collect::<Vec<_>>(), [""; 0]);
}
