//! Flows too long to enumerate. Sketches settle those whose children have no choices, so a choice that can
//! never win sends the same layout through the search by curves, which must give the same answer.

use fastrand::Rng;
use orc_layout::{Extent, Solver};

use crate::support::{SLACK, check_geometry, for_seeds, near, numbers, parsed, solve, solver_for};

/// What the layouts of one test are drawn from.
struct Mix {
    losses: &'static [&'static str],
    wraps: &'static [u32],
    /// The least side of the window, as a share of that of the widgets' area.
    room: f64,
    /// One window in so many has an `auto` height.
    scrolls: u8,
}

/// The options of widgets that are alike in kind, and their preferred area.
fn widgets(rng: &mut Rng, mix: &Mix, count: usize, optional: bool) -> (Vec<String>, f64) {
    let loss = mix.losses;
    let (usual, mixed, even, tight) =
        (rng.choice(loss).unwrap(), rng.u8(..4) == 0, rng.u8(..4) == 0, rng.bool());
    let mut area = 0;
    let widget = |index: usize| {
        let (width, height) = if even { (50, 30) } else { (rng.u32(30..100), rng.u32(24..44)) };
        area += width * height;
        let mut size = |preferred: u32| {
            let [less, more] = [(); 2].map(|()| if tight { rng.u32(..8) } else { preferred / 2 });
            format!("{}..{preferred}..{}", preferred - less, preferred + more)
        };
        let mut options = format!("width = {}, height = {}", size(width), size(height));
        // The first goes into an Either, which would grow past its max.
        options += Some(if mixed { rng.choice(loss).unwrap() } else { usual })
            .filter(|loss| index > 0 || !loss.contains("grow"))
            .unwrap_or(&"");
        if optional && index > 0 && rng.bool() {
            options += &format!(", optional = {}", 50 * rng.u32(..20));
        }
        options
    };
    ((0..count).map(widget).collect(), f64::from(area))
}

/// A layout with `CHILDREN` in the place of a flow's children.
fn pattern(rng: &mut Rng, mix: &Mix) -> String {
    let mut spacing =
        || format!("gap = {}, wrap = {}", rng.choice([0, 4, 9]).unwrap(), rng.choice(mix.wraps).unwrap());
    let (own, other) = (spacing(), spacing());
    let page = rng.choice([
        "page(width = 20..120.., height = 20..120.., weight = 0.01)",
        "page(width = 20..90..400, height = 20..90..400)",
        "page",
        "Either(page(width = 20..200.., height = 20..60.., stretch = 0), other(width = 40, height = 150, cost = 50))",
    ]);
    let (page, flow) = (page.unwrap(), format!("HorizontalFlow({own}, CHILDREN)"));
    let (first, side) =
        (format!("HorizontalFlow({own}, next = side, CHILDREN)"), format!("Flow({other}, padding = 2)"));
    let around = format!(
        "FlowAround({own}, x = {}, y = {}, photo(width = 60, height = 90), CHILDREN)",
        40 * rng.u32(..4),
        40 * rng.u32(..4)
    );
    match rng.u8(..12) {
        0 => flow,
        1 => format!("Column(gap = 5, {flow}, {page})"),
        2 => format!("Row(padding = 3, {flow}, {page})"),
        3 => format!("Pivot(Column({flow}, {page}))"),
        4 => format!(
            "Column(HorizontalFlow({own}, balance = {}, CHILDREN), {page})",
            rng.choice(["near", "equal"]).unwrap()
        ),
        5 => format!("Column(gap = 3, {first}, Row(gap = 6, side: Vertical{side}, {page}))"),
        6 => format!("Row(gap = 3, {first}, {page}, side: Horizontal{side})"),
        7 => format!("Either(sorry(cost = 20000), Column(Row(side: Vertical{side}, {page}), {first}))"),
        8 => format!("Column({first}, {page}, side: Horizontal{side})"),
        9 => format!("Column({around}, {page})"),
        _ => around,
    }
}

#[test]
fn a_choice_that_cannot_win_changes_nothing() {
    let losses = &["", "", ", stretch = 0", ", stretch = 0.1", ", grow_x = 1", ", weight = 0.01"];
    compare(&Mix { losses, wraps: &[0, 0, 300], room: 0.8, scrolls: 8 });
}

#[test]
fn a_choice_that_cannot_win_changes_nothing_where_many_ways_tie() {
    let losses = &[", stretch = 0", ", stretch = 0", ", stretch = 0, weight = 0.0001"];
    compare(&Mix { losses, wraps: &[0], room: 1.0, scrolls: 3 });
}

fn compare(mix: &Mix) {
    let mut compared = 0;
    for_seeds(60, |rng| {
        let (count, optional) = (rng.usize(6..=26), rng.u8(..3) == 0);
        let ((options, area), pattern) = (widgets(rng, mix, count, optional), pattern(rng, mix));
        let all: Vec<_> =
            options.iter().enumerate().map(|(index, options)| format!("w{index}({options}),")).collect();
        let plain = pattern.replace("CHILDREN", &all.concat());
        let choosing = format!(
            "Either({} never(width = 9000000, height = 9000000, weight = 0.01)), {}",
            all[0],
            all[1..].concat()
        );
        let layouts = [parsed(&plain), parsed(&pattern.replace("CHILDREN", &choosing))];
        let mut warm = solver_for(&layouts[0]);
        let side = (area + 15_000.0).sqrt();
        let mut size = [(); 2].map(|()| (side * (mix.room + 0.6 * rng.f64())).round());
        for _ in 0..3 {
            size[rng.usize(..2)] += f64::from(rng.i8(-30..30));
            let viewport = (size[0], if rng.u8(..mix.scrolls) == 0 { Extent::Auto } else { size[1].into() });
            let mut cold = solver_for(&layouts[1]);
            cold.set_budget(Solver::DEFAULT_BUDGET / 50);
            warm.set_budget(Solver::DEFAULT_BUDGET / 50);
            let [quick, slow] = [solve(&mut warm, viewport), solve(&mut cold, viewport)];
            let report = format!("at {viewport:?}, {} and not {}, of\n{plain}", quick.loss(), slow.loss());
            check_geometry(&layouts[0], &quick).unwrap_or_else(|fault| panic!("{fault} {report}"));
            if !(quick.optimal() && slow.optimal() && (quick.fits() || slow.fits())) {
                continue;
            }
            assert!(
                quick.fits() == slow.fits()
                    && (quick.loss() - slow.loss()).abs() <= 1e-5 + 1e-8 * slow.loss(),
                "{report}"
            );
            for (name, node) in layouts[0].names() {
                let [quick, slow] = [quick.rect(node), slow.rect(layouts[1].find(name).unwrap())]
                    .map(|rect| rect.map(numbers));
                assert!(
                    near(quick.as_slice().as_flattened(), slow.as_slice().as_flattened(), SLACK),
                    "{name} is {quick:?} and not {slow:?} {report}"
                );
            }
            compared += 1;
        }
    });
    assert!(compared > 100, "only {compared} answers were compared");
}
