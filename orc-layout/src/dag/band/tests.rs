//! Compares the relaxation with every way through small graphs.

use super::*;
use crate::dag::price::tests::Soft;

fn random_graph(random: &mut fastrand::Rng, end: usize) -> Graph<Soft> {
    let mut graph = Graph::new(end);
    for at in 0..end {
        for to in (at + 1..=end.min(at + 3)).rev() {
            let (cost, size) = (f64::from(20 * random.u8(..4)), f64::from(10 * random.u8(2..4)));
            graph.edges.extend((to == at + 1 || random.bool()).then_some(Soft { to, cost, size }));
        }
        graph.close_position();
    }
    graph
}

/// Every path from `at`, however far it goes.
fn paths(graph: &Graph<Soft>, at: usize) -> Vec<Vec<usize>> {
    let through = |edge: usize| {
        paths(graph, graph.edges[edge].to).into_iter().map(move |rest| [vec![edge], rest].concat())
    };
    graph.from(at).flat_map(through).chain([Vec::new()]).collect()
}

/// Every way through two bands with its loss, in tie order.
fn ways(bands: &[Band<Soft>; 2]) -> Vec<([Vec<usize>; 2], f64)> {
    let loss = |band: &Band<Soft>, path: &[usize]| {
        let edges: Vec<_> = path.iter().map(|&edge| band.graph.edges[edge]).collect();
        Balance::new(&edges, &band.room, 0.0).own.map_or(f64::INFINITY, |own| own.1)
    };
    let mut ways = Vec::new();
    for first in paths(&bands[0].graph, 0) {
        let at = bands[0].end_of(0, &first);
        for second in paths(&bands[1].graph, at) {
            if bands[1].end_of(at, &second) == bands[1].graph.end() {
                let loss = loss(&bands[0], &first) + loss(&bands[1], &second);
                ways.push(([first.clone(), second], loss));
            }
        }
    }
    ways.sort_by_key(|([a, b], _)| {
        (usize::MAX - bands[0].end_of(0, a), a.len(), a.clone(), b.len(), b.clone())
    });
    ways
}

#[test]
fn bounds_hold_and_a_way_that_meets_them_is_the_first_of_the_best() {
    let (mut random, mut met) = (fastrand::Rng::with_seed(1), 0);
    let mut meter = Meter { until: u64::MAX, ..Meter::default() };
    for _ in 0..400 {
        let thinnest = if random.bool() { 10.0 } else { 0.0 };
        let mut bands = [(); 2].map(|()| {
            let room = Curve::flat(0.0, f64::from(random.u8(20..90)));
            Band::new(random_graph(&mut random, 7), room, 0.0, thinnest, 0.0)
        });
        let all = ways(&bands);
        let least = all.iter().map(|way| way.1).fold(f64::INFINITY, f64::min);
        let mut rounds =
            std::iter::repeat_with(|| relax(&mut bands, (0.0, f64::INFINITY), |_| 1e-4, &mut meter));
        let last = rounds.by_ref().take(20).find(|round| round.as_ref().is_none_or(|round| !round.more));
        let Some(Round { bound, way, .. }) = last.flatten() else {
            assert_eq!(least, f64::INFINITY);
            continue;
        };
        assert!(bound <= least + 1e-4, "{bound} is no bound for {least}");
        if least == f64::INFINITY {
            continue;
        }
        let best = &all.iter().find(|way| way.1 <= least + 1e-4).unwrap().0;
        if way.total <= bound + 1e-6 {
            assert!(way.legs.iter().map(|leg| &leg.edges).eq(best), "{way:?} is not {best:?}");
            met += 1;
        }
        prune(&mut bands, (0.0, least + 30.0), &mut meter);
        let near = |ways: &[(_, f64)]| ways.iter().filter(|way| way.1 < least + 29.0).count();
        assert_eq!(near(&ways(&bands)), near(&all));
    }
    assert!(met > 200, "only {met} ways met their bound");
}
