//! Each fast path of the search gives the answer of the general one, on layouts too large to enumerate.

mod corners;
mod panes;

use std::fmt::Debug;

use fastrand::Rng;
use orc_layout::{Extent, Layout, Shortcut, Solution, Solver};

use crate::support::options::{Family, decorated, maybe_decorated};
use crate::support::shrink::assert_holds;
use crate::support::{SLACK, check_geometry, for_seeds, near, numbers, parsed, random, solve, solver_for};

/// What the layouts of one test are drawn from.
struct Mix {
    losses: &'static [&'static str],
    wraps: &'static [u32],
    /// The least side of the window, as a share of that of the widgets' area.
    room: f64,
    /// One window in so many has an `auto` height.
    scrolls: u8,
    /// The share of children that have choices.
    choosing: f64,
    most_children: usize,
    /// All children are labels or icons of one height.
    tools: bool,
    /// The options that are scattered over it.
    families: &'static [Family],
}

/// Children that are alike in kind, and their preferred area.
fn children(rng: &mut Rng, mix: &Mix) -> (String, f64) {
    let (count, usual) = (rng.usize(5..=mix.most_children), *rng.choice(mix.losses).unwrap());
    let [mixed, even, optional, level, tight] = [4, 4, 3, 2, 2].map(|odds| rng.u8(..odds) == 0);
    let (kinds, mut area) = (if mix.tools { 1 } else { rng.choice([1, 6]).unwrap() }, 0);
    let level = level || mix.tools;
    let child = |index: usize| {
        let (width, height) = if even { (50, 30) } else { (rng.u32(30..100), rng.u32(24..44)) };
        area += width * height;
        let loss = if mixed { rng.choice(mix.losses).unwrap() } else { usual };
        let mut widget = |name: &str, width: u32, more: &str| {
            let mut size = |preferred: u32| {
                let [less, more] = [(); 2].map(|()| if tight { rng.u32(..8) } else { preferred / 2 });
                format!("{}..{preferred}..{}", preferred - less, preferred + more)
            };
            let (width, height) = (size(width), if level { "32".into() } else { size(height) });
            format!("{name}{index}({more} width = {width}, height = {height}{loss})")
        };
        let (label, icon) = (widget("w", width, ""), widget("icon", 24, "cost = 60,"));
        let hides = optional && index > 0 && rng.bool();
        let hiding = if hides { format!("optional = {},", 50 * rng.u32(..20)) } else { String::new() };
        match (rng.f64() < mix.choosing).then(|| rng.u8(..kinds)) {
            None => label.replacen('(', &format!("({hiding}"), 1),
            Some(0..=2) => format!("Either({hiding} {label}, {icon})"),
            Some(3) => format!("Pivot({hiding} turned = {}, Row({label}, {icon}))", 20 * rng.u8(..3)),
            Some(4) => format!("Row({hiding} text{index}_{}_30_{width})", rng.u8(20..50)),
            Some(_) => format!("Row({hiding} {})", label.replacen('(', "(optional = 100,", 1)),
        }
    };
    ((0..count).map(child).collect::<Vec<_>>().join(", "), f64::from(area))
}

/// A layout with `children` in a flow or a line.
fn pattern(rng: &mut Rng, mix: &Mix, children: &str) -> String {
    let mut spacing =
        || format!("gap = {}, wrap = {}", rng.choice([0, 4, 9]).unwrap(), rng.choice(mix.wraps).unwrap());
    let (own, other) = (spacing(), spacing());
    let page = rng.choice([
        "page(width = 20..120.., height = 20..120.., weight = 0.01)",
        "page(width = 20..120.., height = 20..120.., weight = 0.01, grow = 1)",
        "page(width = 20..90..400, height = 20..90..400)",
        "page",
        "Either(page(width = 20..200.., height = 20..60.., stretch = 0), other(width = 40, height = 150, cost = 50))",
    ]);
    let (page, flow) = (page.unwrap(), format!("HorizontalFlow({own}, {children})"));
    let (first, side) =
        (format!("HorizontalFlow({own}, next = side, {children})"), format!("Flow({other}, padding = 2)"));
    let [x, y] = [(); 2].map(|()| 40 * rng.u32(..4));
    let around = format!("FlowAround({own}, x = {x}, y = {y}, photo(width = 60, height = 90), {children})");
    match rng.u8(..17) {
        0 => flow,
        1 => format!("Column(gap = 5, {flow}, {page})"),
        2 => format!("Row(padding = 3, {flow}, {page})"),
        3 => format!("Pivot(Column({flow}, {page}))"),
        4 => {
            let balance = rng.choice(["near", "equal"]).unwrap();
            format!("Column(HorizontalFlow({own}, balance = {balance}, {children}), {page})")
        }
        5 | 6 => format!("Column(gap = 3, {first}, Row(gap = 6, side: Vertical{side}, {page}))"),
        7 => format!("Row(gap = 3, {first}, {page}, side: Horizontal{side})"),
        8 => format!("Either(sorry(cost = 20000), Column(Row(side: Vertical{side}, {page}), {first}))"),
        9 => format!("Column({first}, {page}, side: Horizontal{side})"),
        10 => format!("Column({around}, {page})"),
        11 => around,
        13..=15 => {
            let bar =
                |name| format!("Either({name}(height = 60, stretch = 0), low_{name}(height = 9, cost = 90))");
            format!("Column({}, {flow}, {})", bar("head"), bar("foot"))
        }
        12 => {
            format!("Column({flow}, Column({page}, HorizontalFlow(gap = 2, a(width = 90), b(width = 140))))")
        }
        _ => {
            let level =
                |index| format!("Pivot(Row(n{index}(width = 9..{}.., height = 9..30..), ", rng.u8(20..60));
            let depth = 7;
            (0..depth).map(level).collect::<String>() + page + &"))".repeat(depth)
        }
    }
}

fn solver_without(layout: &Layout, forbidden: &[Shortcut]) -> Solver {
    let mut solver = solver_for(layout);
    solver.set_budget(Solver::DEFAULT_BUDGET / 40);
    forbidden.iter().for_each(|&shortcut| solver.shortcuts().forbid(shortcut));
    solver
}

/// Whether the two could be compared, which takes a proof from each.
fn same(layout: &Layout, quick: &Solution, slow: &Solution) -> Result<bool, String> {
    check_geometry(layout, slow)?;
    if !(quick.optimal() && slow.optimal() && (quick.fits() || slow.fits())) {
        return Ok(false);
    }
    let [own, other] = [quick, slow].map(|one| (one.fits(), one.loss(), one.size()));
    if own.0 != other.0 || (own.1 - other.1).abs() > 1e-5 + 1e-8 * other.1 {
        return Err(format!("fits, loss and size are {own:?} and not {other:?}"));
    }
    for (name, node) in layout.names() {
        let [rect, right] = [quick, slow].map(|one| one.rect(node).map(numbers));
        if !near(rect.as_slice().as_flattened(), right.as_slice().as_flattened(), SLACK) {
            return Err(format!("{name} is {rect:?} in {own:?} and not {right:?} in {other:?}"));
        }
    }
    Ok(true)
}

/// Compares a warm solver with cold ones that lack one shortcut that it took, or all of them. Returns those
/// that were compared, one for each comparison.
fn compare(
    layout: &Layout,
    windows: &[(impl Into<Extent> + Copy + Debug, Extent)],
) -> Result<Vec<Shortcut>, String> {
    let (mut warm, mut compared) = (solver_without(layout, &[]), Vec::new());
    for &window in windows {
        *warm.shortcuts() = *solver_without(layout, &[]).shortcuts();
        let quick = solve(&mut warm, window);
        check_geometry(layout, &quick)?;
        let taken = Shortcut::ALL.iter().filter(|&&shortcut| warm.shortcuts().has_taken(shortcut));
        let lacks = taken.map(std::slice::from_ref).chain([Shortcut::ALL]);
        for forbidden in lacks.collect::<Vec<_>>().into_iter().filter(|_| quick.fits() && quick.optimal()) {
            let slow = solve(&mut solver_without(layout, forbidden), window);
            if same(layout, &quick, &slow)
                .map_err(|fault| format!("at {window:?}, {fault} without {forbidden:?}"))?
            {
                compared.extend(forbidden.first().filter(|_| forbidden.len() == 1));
            }
        }
        if !quick.fits()
            && quick.optimal()
            && solve(&mut solver_without(layout, Shortcut::ALL), window).fits()
        {
            return Err(format!("at {window:?} it fits only without shortcuts"));
        }
    }
    Ok(compared)
}

/// Each of `expected` must be put to the test.
fn check(mix: &Mix, expected: &[Shortcut]) {
    let compared = std::cell::RefCell::new(Vec::new());
    for_seeds(70, |rng| {
        let (children, area) = children(rng, mix);
        let layout = parsed(&pattern(rng, mix, &children));
        let mut size = [(); 2].map(|()| ((area + 15_000.0).sqrt() * (mix.room + 0.6 * rng.f64())).round());
        let windows = [(); 2].map(|()| {
            size[rng.usize(..2)] += f64::from(rng.i8(-30..30));
            (size[0], if rng.u8(..mix.scrolls) == 0 { Extent::Auto } else { size[1].into() })
        });
        let layout = if mix.families.is_empty() { layout } else { decorated(rng, layout, mix.families) };
        assert_holds(&layout, |layout| {
            compare(layout, &windows).map(|more| compared.borrow_mut().extend(more))
        });
    });
    for shortcut in Shortcut::ALL {
        let count = compared.borrow().iter().filter(|&other| other == shortcut).count();
        println!("{shortcut:?} was compared {count} times");
        assert!(count >= 3 || !expected.contains(shortcut), "{shortcut:?} was compared only {count} times");
    }
}

#[test]
fn shortcuts_change_nothing_where_widgets_mind_their_size() {
    use Shortcut::{BoundHiding, BoundSplits, Chord, Halve, Likeliest, Nest, Scan, Settle};
    let losses = &["", "", ", stretch = 0", ", stretch = 0.1", ", grow_x = 1", ", weight = 0.01"];
    let mix = Mix {
        losses,
        wraps: &[0, 0, 300],
        room: 0.8,
        scrolls: 8,
        choosing: 0.03,
        most_children: 22,
        tools: false,
        families: &[],
    };
    check(&mix, &[BoundHiding, BoundSplits, Chord, Halve, Likeliest, Nest, Scan, Settle]);
}

#[test]
fn shortcuts_change_nothing_where_many_ways_tie() {
    use Shortcut::{Apart, FirstFit, FreeLength, KeepAuto};
    let losses = &[", stretch = 0", ", stretch = 0", ", stretch = 0, weight = 0.0001"];
    let mix = Mix {
        losses,
        wraps: &[0],
        room: 1.0,
        scrolls: 3,
        choosing: 0.03,
        most_children: 20,
        tools: false,
        families: &[],
    };
    check(&mix, &[Apart, FirstFit, FreeLength, KeepAuto]);
}

#[test]
fn shortcuts_change_nothing_where_children_have_choices() {
    use Shortcut::{BoundHiding, BoundSplits, BranchOnSibling, Scan, Settle, Variants};
    let losses = &[", stretch = 0", ", stretch = 0", ", stretch = 0", ""];
    let mix = Mix {
        losses,
        wraps: &[0, 60, 400],
        room: 0.8,
        scrolls: 5,
        choosing: 0.8,
        most_children: 13,
        tools: false,
        families: &[],
    };
    check(&mix, &[BoundHiding, BoundSplits, BranchOnSibling, Scan, Settle, Variants]);
}

#[test]
fn shortcuts_change_nothing_in_bars_of_tools() {
    use Shortcut::{BoundSplits, ByCount};
    let (losses, wraps) = (&[", stretch = 0"], &[60, 400]);
    let mix = Mix {
        losses,
        wraps,
        room: 0.6,
        scrolls: 50,
        choosing: 0.9,
        most_children: 13,
        tools: true,
        families: &[],
    };
    check(&mix, &[BoundSplits, ByCount]);
}

#[test]
fn shortcuts_change_nothing_with_space_proportions_and_stages() {
    use Family::{Alignment, Equal, Lines, Space, Stages};
    let (losses, families) = (
        &[", stretch = 0", ", grow_x = 1, stretch = 0", ""],
        &[Space, Alignment, Equal, Equal, Lines, Stages],
    );
    let mix = Mix {
        losses,
        wraps: &[0, 0, 200],
        room: 0.9,
        scrolls: 3,
        choosing: 0.4,
        most_children: 13,
        tools: false,
        families,
    };
    check(&mix, &[Shortcut::Cheapest, Shortcut::Settle]);
}

#[test]
fn shortcuts_change_nothing_in_lists_of_labels_and_buttons() {
    let compared = std::cell::RefCell::new(Vec::new());
    for_seeds(120, |rng| {
        let child = |index: usize| {
            let [one, other] = [(); 2].map(|()| rng.u32(20..70));
            match rng.u8(..12) {
                0..=4 => format!("text{index}_{one}_30_{other},"),
                5 => format!("prose{index}_{one}_{other},"),
                6 => format!(
                    "text{index}_{one}_{other}({}),",
                    rng.choice(["stretch = 1", "optional = 50", "width = 30..80..", "cost = 7"]).unwrap()
                ),
                7 => format!(
                    "Pivot(turned = 9, Row(text{index}_{one}_20, a{index}(width = {other}, height = 9, stretch = 0))),"
                ),
                8 => format!("b{index}(width = {one}..90.., height = 20..30..),"),
                _ => format!("b{index}(width = {one}..{}.., height = 30, stretch = 0),", one + other),
            }
        };
        let children: String = (0..6).map(child).collect();
        let list = format!("{}(gap = 4, {children})", rng.choice(["Column", "HorizontalFlow"]).unwrap());
        let layout = parsed(&match rng.u8(..6) {
            0 => format!("Row({list}, page(width = 20..90.., weight = 0.1))"),
            1 => format!("Row(text_40_40_40, {list})"),
            _ => list,
        });
        let layout = if rng.u8(..3) == 0 {
            decorated(rng, layout, &[Family::Space, Family::Alignment])
        } else {
            layout
        };
        let windows = [(); 2].map(|()| {
            let [width, height] = [(); 2].map(|()| f64::from(rng.u32(90..330)));
            match rng.u8(..6) {
                0 => (Extent::Auto, Extent::Auto),
                1 => (Extent::AtLeast(0.0), Extent::AtLeast(0.0)),
                2 => (Extent::AtLeast(0.0), height.into()),
                3 => (width.into(), height.into()),
                _ => (Extent::AtLeast(width), Extent::Auto),
            }
        });
        assert_holds(&layout, |layout| {
            compare(layout, &windows).map(|more| compared.borrow_mut().extend(more))
        });
    });
    for shortcut in [Shortcut::LowestShape, Shortcut::FixVariants, Shortcut::Narrowest] {
        let count = compared.borrow().iter().filter(|&&other| other == shortcut).count();
        assert!(count >= 10, "{shortcut:?} was compared only {count} times");
    }
}

#[test]
fn shortcuts_change_nothing_where_lines_have_one_thickness_and_a_price() {
    let compared = std::cell::Cell::new(0);
    for_seeds(150, |rng| {
        let (count, kinds) = (rng.usize(6..=14), rng.u8(1..=4));
        let child = |index: usize| {
            let [one, other] = [(); 2].map(|()| rng.u32(20..60));
            let chip =
                |name: &str, size: String| format!("{name}{index}(width = {size}, height = 20, stretch = 0");
            match rng.u8(..kinds) {
                0 => format!("{}),", chip("a", one.to_string())),
                1 => format!("text{index}_{one}_{other},"),
                2 => format!("{}),", chip("a", format!("{}..{one}..", one - 4))),
                _ => format!(
                    "Either({}), {}, cost = {other})),",
                    chip("a", one.to_string()),
                    chip("b", "9".into())
                ),
            }
        };
        let children: String = (0..count).map(child).collect();
        // Each of these makes a line cost something.
        let (wrap, page, height) = match rng.u8(..3) {
            0 => (0, "", Extent::Auto),
            1 => (rng.u32(1..20), "", 400.into()),
            _ => (0, "page(height = 0..400.., weight = 0.0001)", 400.into()),
        };
        let layout = parsed(&format!("Column(HorizontalFlow(gap = 4, wrap = {wrap}, {children}), {page})"));
        let windows = [(f64::from(rng.u32(1300..2600)) / 10.0, height)];
        let count = |taken: Vec<Shortcut>| {
            compared.update(|all| all + usize::from(taken.contains(&Shortcut::FirstFit)))
        };
        assert_holds(&layout, |layout| compare(layout, &windows).map(count));
    });
    assert!(compared.get() >= 50, "only {} answers were compared", compared.get());
}

#[test]
fn a_flow_with_room_is_the_same_beside_what_does_not_fit() {
    let (losses, wraps) = (&["", ", stretch = 0"], &[0, 300]);
    let mix = Mix {
        losses,
        wraps,
        room: 1.0,
        scrolls: 1,
        choosing: 0.1,
        most_children: 9,
        tools: false,
        families: &[],
    };
    let compared = std::cell::Cell::new(0);
    for_seeds(60, |rng| {
        let (children, area) = children(rng, &mix);
        let side = ((area + 15_000.0).sqrt() * (mix.room + 0.6 * rng.f64())).round();
        let banner = format!("banner(width = {}, height = 9, stretch = 0)", side + 5.0);
        let layout = parsed(&format!("Column({banner}, {})", pattern(rng, &mix, &children)));
        assert_holds(&layout, |layout| {
            let [mut with, mut without] =
                [&[][..], &[Shortcut::KeepMins]].map(|it| solver_without(layout, it));
            let [quick, slow] = [&mut with, &mut without].map(|solver| solve(solver, (side, side)));
            if !(quick.optimal() && slow.optimal() && with.shortcuts().has_taken(Shortcut::KeepMins)) {
                return Ok(());
            }
            compared.set(compared.get() + 1);
            // The price of the violation blurs the last digits.
            let agree = (quick.loss() - slow.loss()).abs() <= 0.01 + 1e-6 * slow.loss();
            agree.then_some(()).ok_or_else(|| format!("at {side}, {} and not {}", quick.loss(), slow.loss()))
        });
    });
    assert!(compared.get() >= 20, "only {} answers were compared", compared.get());
}

#[test]
fn shortcuts_change_nothing_where_rules_line_up_a_form() {
    let compared = std::cell::Cell::new(0);
    for_seeds(80, |rng| {
        let (count, edge) = (rng.usize(3..=4), rng.choice(["left", "left", "right"]).unwrap());
        let field = rng.choice(["stretch = 0, grow_x = 1", "stretch = 0", "weight = 0.1"]).unwrap();
        let row = |index: usize| {
            let width = rng.u32(50..200);
            let label = match rng.bool() {
                true => format!("text{index}_{}_{}", width / 2, width / 3),
                false => format!(
                    "Either(long{index}(width = {width}, height = 18, stretch = 0),
                       tall{index}(width = {}, height = 36, stretch = 0))",
                    width / 2 + 9
                ),
            };
            let tail = if rng.u8(..3) == 0 {
                format!("unit{index}(width = 10..30.., height = 9)")
            } else {
                String::new()
            };
            format!(
                "Pivot(turned = 100, Row(gap = 8, {label}, f{index}(width = 60..130.., height = 32, {field}), {tail})),"
            )
        };
        let rows: String = (0..count).map(row).collect();
        let rules: String =
            (1..count).map(|index| format!(" require f{}.{edge} == f{index}.{edge}", index - 1)).collect();
        let layout = parsed(&format!("Column(gap = 10, padding = 6, {rows}){rules}"));
        let height = if rng.bool() { Extent::Auto } else { rng.u32(150..300).into() };
        let windows = [(rng.u32(170..290), height)];
        let aligned = |taken: Vec<Shortcut>| {
            compared.set(compared.get() + usize::from(taken.contains(&Shortcut::Align)))
        };
        assert_holds(&layout, |layout| compare(layout, &windows).map(aligned));
    });
    assert!(compared.get() >= 10, "only {} answers were compared", compared.get());
}

#[test]
fn shortcuts_change_no_loss_where_nothing_fits() {
    let (mut tried, compared) = (0, std::cell::Cell::new(0));
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(3..=7), rng.usize(..4).saturating_sub(2));
        let layout = random::layout(rng, widgets, rules);
        let (size, layout) = ((rng.i32(30..130), rng.i32(30..130)), maybe_decorated(rng, layout));
        tried += 1;
        assert_holds(&layout, |layout| {
            let [quick, slow] =
                [&[][..], Shortcut::ALL].map(|it| solve(&mut solver_without(layout, it), size));
            if !(quick.optimal() && slow.optimal()) || (quick.fits() && slow.fits()) {
                return Ok(());
            }
            compared.update(|count| count + 1);
            // The price of the violations blurs the last digits.
            let agree = quick.fits() == slow.fits()
                && (quick.loss() - slow.loss()).abs() <= 0.01 + 1e-6 * slow.loss();
            agree
                .then_some(())
                .ok_or_else(|| format!("at {size:?}, {} and not {}", quick.loss(), slow.loss()))
        });
    });
    println!("{} of {tried} skipped: they fit, or are not proved", tried - compared.get());
    assert!(2 * compared.get() > tried);
}
