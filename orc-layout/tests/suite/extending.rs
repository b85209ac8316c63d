//! A container and a strategy from outside the crate.

use orc_layout::strategy::{Partial, Search, Strategy};
use orc_layout::*;

use crate::support::parsed;

/// Deals the children into as many columns as suit the window, the more the better.
struct Masonry;

impl Pattern for Masonry {
    fn arrangements(&self, count: usize) -> Vec<Tile> {
        let dealt = |columns: usize| {
            let column = |first| Tile::new(Kind::Column, (first..count).step_by(columns).map(Tile::child));
            Tile::new(Kind::Row, (0..columns).map(column)).gap(10)
        };
        (1..=count).rev().map(dealt).collect()
    }
}

#[test]
fn a_pattern_of_ones_own_nests_with_the_rest() {
    let mut layout = Layout::default();
    let card = |(name, height)| widget(name).width(100).height(height).stretch(0);
    let cards = layout.pattern(&Masonry, [("a", 80), ("b", 30), ("c", 50), ("d", 50)].map(card)).unwrap();
    layout.set_root(column([card(("title", 20)), cards]));
    let d = layout.find("d").unwrap();
    let mut solver = Solver::new(layout).unwrap();
    for (width, corner) in
        [(430, (330.0, 20.0)), (429, (0.0, 100.0)), (210, (110.0, 50.0)), (100, (0.0, 180.0))]
    {
        let solution = solver.solve((width, 400));
        assert!(solution.fits() && solution.optimal());
        assert_eq!(solution.rect(d).map(|rect| (rect.x, rect.y)), Some(corner), "at {width}");
    }
}

#[test]
fn a_pattern_that_places_too_many_children_is_refused() {
    struct Greedy;
    impl Pattern for Greedy {
        fn arrangements(&self, count: usize) -> Vec<Tile> {
            vec![Tile::child(count)]
        }
    }
    let mut layout = Layout::default();
    assert!(layout.pattern(&Greedy, [widget("a")]).unwrap_err().message().contains("places child 1"));
    assert_eq!(layout.nodes().count(), 0);
}

/// Tries every option of every choice.
struct Exhaustive;

impl Exhaustive {
    fn visit(search: &mut Search<'_>, partial: &Partial) {
        let Some(choice) = partial.choice() else {
            search.offer(partial);
            return;
        };
        for option in 0..choice.options {
            if let Some(next) = search.choose(partial, option).filter(|_| search.spend(1)) {
                Self::visit(search, &next);
            }
        }
    }
}

impl Strategy for Exhaustive {
    fn search(&mut self, search: &mut Search<'_>) {
        let start = search.start();
        Self::visit(search, &start);
        search.prove();
    }
}

/// Leaves everything as it is written.
struct Idle;

impl Strategy for Idle {
    fn search(&mut self, search: &mut Search<'_>) {
        let start = search.start();
        search.offer(&start);
    }
}

#[test]
fn a_strategy_of_ones_own_decides_the_arrangement() {
    let layout =
        parsed("Pivot(Row(a(width = 0..100.., height = 0..50..), b(width = 0..100.., height = 0..50..)))");
    let outcome = |strategy: Box<dyn Strategy>, budget| {
        let mut solver = Solver::new(layout.clone()).unwrap();
        solver.set_strategy(strategy);
        solver.set_budget(budget);
        let solution = solver.solve((100, 100));
        (solution.loss().round(), solution.optimal())
    };
    assert_eq!(outcome(Box::new(Exhaustive), Solver::DEFAULT_BUDGET), (0.0, true));
    assert_eq!(outcome(Box::new(Idle), Solver::DEFAULT_BUDGET), (4.0 * 50.0 * 50.0, false));
    assert!(!outcome(Box::new(Exhaustive), 1).1, "a proof past the budget does not count");
}
