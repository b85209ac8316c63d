//! Panels that rules alone keep apart, with Z3 and without.

use fastrand::Rng;
use orc_layout::*;

use crate::support::{inside, overlap};

/// The layout, its panels, and the area that they prefer.
fn panels(count: usize, seed: u64) -> (Layout, Vec<NodeId>, f64) {
    let (mut rng, mut layout, mut area) = (Rng::with_seed(seed), Layout::default(), 0.0);
    let mut panel = |index| {
        let (width, height) = (f64::from(rng.u8(120..240)), f64::from(rng.u8(80..180)));
        area += width * height;
        layout.define(
            widget(format!("p{index}")).width((width / 2.0, width)).height((height / 2.0, height)).stretch(0),
        )
    };
    let panels: Vec<_> = (0..count).map(&mut panel).collect();
    layout.set_root(free(panels.iter().copied().map(place)));
    for (index, a) in panels.iter().enumerate() {
        for b in &panels[..index] {
            layout.add_rule(
                require!(a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top),
            );
        }
    }
    (layout, panels, area)
}

fn assert_apart(solution: &Solution, panels: &[NodeId]) {
    let (width, height) = solution.size();
    let rects: Vec<_> = panels.iter().map(|&panel| solution.rect(panel).unwrap()).collect();
    assert!(solution.fits(), "{:?}", solution.conflicts());
    for (index, &rect) in rects.iter().enumerate() {
        assert!(inside(rect, Rect { x: 0.0, y: 0.0, width, height }, 0.01), "{rect:?} leaves the window");
        assert!(rects[..index].iter().all(|&other| !overlap(rect, other, 0.01)), "{rects:?} overlap");
    }
}

#[test]
fn a_dozen_panels_get_a_good_layout_and_keep_it_through_a_resize() {
    let (layout, panels, area) = panels(12, 1);
    let side = (1.3 * area).sqrt().round();
    let mut solver = Solver::new(layout).unwrap();
    let solution = solver.solve((side, side));
    assert_apart(solution, &panels);
    assert_eq!(solution.stats().z3_calls > 0, cfg!(feature = "z3"));
    // On average no side is more than 10 px under what it prefers.
    assert!(solution.loss() <= 24.0 * 100.0, "the loss is {}", solution.loss());

    let solution = solver.solve((side - 5.0, side));
    assert_apart(solution, &panels);
    assert_eq!((solution.stats().z3_calls, solution.stats().qp_warm), (0, solution.stats().qp_solves));
}

#[cfg(feature = "z3")]
#[test]
fn z3_and_enumeration_agree_on_fewer_panels() {
    use crate::support::{near, numbers};

    for (seed, room) in [(1, 0.9), (2, 1.2), (3, 2.0), (4, 0.2)] {
        let (layout, panels, area) = panels(4, seed);
        let side = (room * area).sqrt().round();
        let [with, without] = [1, usize::MAX].map(|threshold| {
            let mut solver = Solver::new(layout.clone()).unwrap();
            solver.set_z3_threshold(threshold);
            solver.solve((side, side)).clone()
        });
        assert!(with.optimal() && without.optimal());
        assert_eq!((with.fits(), without.fits()), (room > 0.25, room > 0.25));
        assert_eq!((with.stats().z3_calls > 0 || !with.fits(), without.stats().z3_calls), (true, 0));
        assert!((with.loss() - without.loss()).abs() < 1e-3, "{} and {}", with.loss(), without.loss());
        for panel in panels {
            let [a, b] = [&with, &without].map(|solution| numbers(solution.rect(panel).unwrap()));
            assert!(near(&a, &b, 0.01), "{a:?} and {b:?}");
        }
    }
}
