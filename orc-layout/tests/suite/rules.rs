//! The work that layouts with rules take, and what is kept of it.

use fastrand::Rng;
use orc_layout::{Extent, Layout, Measure, Solution, Solver};

use crate::support::{SLACK, for_seeds, near, numbers, parsed, solve, solver_for};

fn lines(count: usize, line: impl FnMut(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

/// Rows of a `label` and a field, and rules that line the fields up.
fn form(rows: usize, label: impl Fn(usize) -> String) -> String {
    let field = "width = 120..260.., height = 32, stretch = 0, grow_x = 1";
    let all = lines(rows, |row| format!("Row(gap = 8, {}, field{row}({field})),", label(row)));
    let rules = lines(rows - 1, |row| format!("require field{row}.left == field{}.left", row + 1));
    format!("Column(gap = 10, padding = 16, {all})\n{rules}")
}

/// In a window that is a multiple of 20 px wide, it fits beside its field or misses by so much that it wraps.
fn wrapping_label(row: usize) -> String {
    format!("text{row}_{}_55_{}_55", 15 + 20 * (row % 4), 35 + 20 * (row % 3))
}

fn assert_same(layout: &Layout, a: &Solution, b: &Solution) {
    let [own, other] = [a, b].map(|one| (one.fits(), one.optimal(), one.loss(), one.size()));
    let same_loss = (own.2 - other.2).abs() <= 1e-5 + 1e-8 * other.2;
    assert!(own.0 == other.0 && own.1 && other.1 && same_loss, "{own:?} and {other:?} of\n{layout}");
    for (name, node) in layout.names() {
        let [own, other] = [a, b].map(|one| one.rect(node).map(numbers));
        let same = near(own.as_slice().as_flattened(), other.as_slice().as_flattened(), SLACK);
        assert!(same, "{name} is {own:?} and {other:?} at {:?} in\n{layout}", a.size());
    }
}

/// Whether it called OSQP, and only on kept workspaces.
fn is_warm(solution: &Solution) -> bool {
    solution.stats().qp_solves > 0 && solution.stats().qp_warm == solution.stats().qp_solves
}

#[test]
fn a_keystroke_keeps_the_workspace() {
    let layout = parsed(&form(10, |row| format!("label{row}")));
    let labels: Vec<_> = (0..10).map(|row| layout.find(&format!("label{row}")).unwrap()).collect();
    let measured = |typed: u32| {
        let mut solver = Solver::new(layout.clone()).unwrap();
        for (row, &label) in (0..).zip(&labels) {
            solver.set_measure(label, Measure::new(if row == 3 { typed } else { 60 + 9 * row }, 18));
        }
        solver
    };
    let mut solver = measured(20);
    assert!(!is_warm(solver.solve((450, Extent::Auto))));
    // The label becomes the widest, and then squeezes the fields.
    for typed in (27..250).step_by(7) {
        solver.set_measure(labels[3], Measure::new(typed, 18));
        let solution = solver.solve((450, Extent::Auto));
        assert!(is_warm(solution), "at {typed}: {:?}", solution.stats());
        assert_same(&layout, solution, measured(typed).solve((450, Extent::Auto)));
    }
}

#[test]
fn a_change_to_what_is_hidden_keeps_the_workspace_of_each_arrangement() {
    let layout = parsed(
        "Either(Row(a(width = 200..300..), b(width = 100..200..)), Row(cost = 50000, c(width = 0..90..), d, e), hint(cost = 1e9))
        require a.width == b.width
        require c.width >= d.width + e.width + 200",
    );
    let mut solver = Solver::new(layout.clone()).unwrap();
    let [wide, narrow] = [600, 300].map(|width| solver.solve((width, 50)).arrangement());
    assert_ne!(wide, narrow);
    solver.set_measure(layout.find("hint").unwrap(), Measure::new(70, 18));
    assert!([600, 300].iter().all(|&width| is_warm(solver.solve((width, 50)))));
}

#[test]
fn a_new_weight_goes_into_the_kept_workspace() {
    let layout = parsed(
        "Row(a(width = 0..300..), b(width = 0..200..), c(width = 0..99..)) require a.width <= b.width",
    );
    let mut solver = Solver::new(layout.clone()).unwrap();
    solver.solve((500, 50));
    for weight in [0.01, 70.0] {
        solver.set(layout.find("b").unwrap(), orc_layout::Setting::Weight(weight)).unwrap();
        let cold = Solver::new(solver.layout().clone()).unwrap().solve((500, 50)).clone();
        let warm = solver.solve((500, 50));
        assert!(is_warm(warm), "{:?}", warm.stats());
        assert_same(&layout, warm, &cold);
    }
}

#[test]
fn labels_that_wrap_anew_keep_the_workspace() {
    let layout = parsed(&form(20, wrapping_label));
    let mut solver = solver_for(&layout);
    let mut heights = vec![solve(&mut solver, (900, Extent::Auto)).size().1];
    for width in [520, 440, 700, 480, 400, 500] {
        let solution = solve(&mut solver, (width, Extent::Auto));
        assert!(is_warm(&solution) && solution.stats().qp_solves <= 2, "at {width}: {:?}", solution.stats());
        assert_same(&layout, &solution, &solve(&mut solver_for(&layout), (width, Extent::Auto)));
        heights.push(solution.size().1);
    }
    heights.dedup();
    assert!(heights.len() > 4, "{heights:?}");
}

#[test]
fn an_axis_that_no_rule_names_needs_no_program() {
    let mut solver = solver_for(&parsed(&form(5, wrapping_label)));
    assert!(solve(&mut solver, (700, 400)).stats().qp_solves > 0);
    assert_eq!(solve(&mut solver, (700, 500)).stats().qp_solves, 0);
}

#[test]
fn rules_that_the_closed_forms_meet_need_no_program() {
    let layout = parsed("Row(a(width = 0..300.., stretch = 0), b) require a.width <= 0.5 * window.width");
    let mut solver = Solver::new(layout).unwrap();
    assert_eq!([700, 500].map(|width| solver.solve((width, 50)).stats().qp_solves), [0, 1]);
}

/// `justify` would put the first child where the rule wants it, but its cell starts where the line does.
#[test]
fn a_blank_in_a_line_meets_no_rule_on_a_cell() {
    let layout =
        parsed("Row(justify = end, a(width = 50), b(width = 50, stretch = 0)) prefer(1) a.left >= 10");
    assert!(near(&[Solver::new(layout).unwrap().solve((300, 50)).loss()], &[100.0], SLACK));
}

/// Asserts that four times as much of a screen takes little more than four times the work, cold and on each resize.
fn assert_linear(screen: impl Fn(usize) -> String) {
    let [few, many] = [100, 400].map(|count| {
        let mut solver = solver_for(&parsed(&screen(count)));
        [700, 460, 1100, 520].map(|width| {
            let solution = solve(&mut solver, (width, Extent::Auto));
            assert!(solution.fits() && solution.optimal(), "{count} at {width} of\n{}", screen(2));
            solution.stats().work
        })
    });
    let [few, many] = [few, many].map(|works| works.iter().sum::<u64>());
    assert!(many <= 6 * few && many <= 4 * 400 * 500, "{few} and {many} for\n{}", screen(2));
}

#[test]
fn the_work_of_a_form_is_linear() {
    assert_linear(|rows| form(rows, wrapping_label));
}

/// Makes the bubble with an index, and returns its name and its text.
type Bubble = fn(usize) -> (String, String);

fn message(index: usize) -> String {
    format!("text{index}{}", lines(1 + index * 7 % 19, |word| format!("_{}", 20 + (index + word * 13) % 60)))
        .replace('\n', "")
}

const BUBBLES: [Bubble; 4] = [
    |index| {
        (format!("b{index}"), format!("b{index}(width = {}, height = 30, stretch = 0)", 50 + index % 200))
    },
    |index| {
        (
            format!("b{index}"),
            format!("b{index}(width = 50..{}.., height = 30, stretch = 0)", 50 + index * 37 % 600),
        )
    },
    |index| (message(index), message(index)),
    |index| {
        (
            format!("b{index}"),
            format!("b{index}: Column(width = 0..0.., stretch = 0, padding = 8, {})", message(index)),
        )
    },
];

/// Bubbles on both sides, each with a `rule` on its name.
fn chat(
    count: usize,
    bubble: impl Fn(usize) -> (String, String),
    mut rule: impl FnMut(&str) -> String,
) -> String {
    let rows =
        lines(count, |index| format!("Row(justify = {}, {}),", ["start", "end"][index % 2], bubble(index).1));
    format!(
        "Free(padding = 4, list: Column(gap = 8, padding = 12, {rows}))\n{}",
        lines(count, |index| rule(&bubble(index).0))
    )
}

#[test]
fn the_work_of_a_chat_is_linear() {
    for bubble in BUBBLES {
        for (kind, around) in [("prefer(1)", "window"), ("require", "window"), ("require", "list")] {
            assert_linear(|count| {
                chat(count, bubble, |name| format!("{kind} {name}.width <= 0.7 * {around}.width"))
            });
        }
    }
}

/// A rule with an `or` is left to branch and bound, even if its branches are the same.
#[test]
fn rules_on_one_box_give_the_answer_of_branch_and_bound() {
    let rule = |rng: &mut Rng, name: &str| {
        let relations = [
            "@.width <= 0.7 * window.width",
            "@.width <= 0.5 * list.width + 20",
            "2 * @.width >= 0.5 * window.width",
            "@.width == 150",
            "@.height >= 50",
            "@.height <= 0.3 * window.height",
            "@.width <= 4 * @.height",
            "@.width <= 200 and @.left >= 40",
        ];
        let kind = rng.choice(["require", "prefer(1)", "prefer(0.002)"]).unwrap();
        (kind, rng.choice(relations).unwrap().replace('@', name))
    };
    for_seeds(40, |rng| {
        let bubbles: Vec<_> =
            (0..3).map(|index| rng.choice(BUBBLES).unwrap()(10 * index + rng.usize(..10))).collect();
        let rules: Vec<_> = bubbles.iter().map(|bubble| rule(rng, &bubble.0)).collect();
        let [own, branched] = [false, true].map(|twice| {
            let mut rules = rules.iter();
            parsed(&chat(
                3,
                |index| bubbles[index].clone(),
                |_| match rules.next().unwrap() {
                    (kind, relation) if twice => format!("{kind} {relation} or {relation}"),
                    (kind, relation) => format!("{kind} {relation}"),
                },
            ))
        });
        let mut solver = solver_for(&own);
        for height in [Extent::Auto, rng.u32(150..500).into()] {
            let size = (rng.u32(250..700), height);
            let (quick, slow) = (solve(&mut solver, size), solve(&mut solver_for(&branched), size));
            if quick.fits() || slow.fits() {
                assert_same(&own, &quick, &slow);
            }
        }
    });
}

/// The least height is 253⅓ px. Rounded up, it leaves the first bubble two hundred-thousandths of a pixel of play.
#[test]
fn a_sliver_of_room_is_enough() {
    let bubbles = [BUBBLES[3](5), BUBBLES[3](16), BUBBLES[2](28)];
    let mut rules = [
        "require @.height <= 0.3 * window.height",
        "prefer(0.002) @.height >= 50",
        "prefer(0.002) @.width <= 0.7 * window.width",
    ]
    .into_iter();
    let text = chat(3, |index| bubbles[index].clone(), |name| rules.next().unwrap().replace('@', name));
    let solution = solve(&mut solver_for(&parsed(&text)), (508, Extent::Auto));
    // Four further lines, and a last text that stays on one line of 399 px.
    let loss = 4.0 * 30.0 + 0.002 * (399.0 - 0.7 * 508.0f64).powi(2);
    assert!(near(&[solution.size().1, solution.loss()], &[76.0 / 0.3, loss], SLACK), "{solution:?}");
}

#[test]
fn a_rule_that_needs_a_negative_width_is_never_met() {
    let layout = parsed(
        "let shared = shared(width = 37.5..50..50)
        HorizontalFlow(a(width = 60, optional = 100), b(width = 20, weight = 0.1), shared,
          c(width = 22.5..30..80, grow_x = 2), d(width = 20), shared)
        require b.width == 0.5 * b.width - 20",
    );
    for (width, name) in (260..290).flat_map(|width| ["orc", "pure-bb"].map(|name| (width, name))) {
        let mut solver = solver_for(&layout);
        solver.set_strategy(orc_layout::strategy::named(name).unwrap());
        assert!(!solve(&mut solver, (width, 120)).fits(), "by {name} at {width}");
    }
}

#[test]
fn a_cost_that_every_arrangement_pays_does_not_stand_in_the_way_of_a_proof() {
    let texts = lines(12, |index| format!("prose{index}_20_20_20_20,"));
    for (rule, cost) in [
        ("prefer(0.1) prose3_20_20_20_20.height <= 200 cost 500", 500.0),
        ("require all.width <= 10 cost 70 or all.width >= 10 cost 30", 30.0),
        ("require window.width >= 10 cost 5", 5.0),
    ] {
        let layout = parsed(&format!("let d = d all: HorizontalFlow(d(cost = 10), d, {texts}) {rule}"));
        let mut solver = solver_for(&layout);
        solver.set_budget(Solver::FRAME_BUDGET);
        let solution = solve(&mut solver, (457, 334));
        assert!(solution.optimal() && (solution.loss() - cost).abs() < 1e-6, "{}: {rule}", solution.loss());
    }
}

#[test]
fn the_cost_of_a_rule_is_saved_by_hiding_what_it_names() {
    for (root, named) in [
        ("Row(a(optional = 20), b)", "a"),
        ("Row(Column(optional = 20, a), b)", "a"),
        ("Row(c: Column(a(optional = 20)), b)", "c"),
        ("Either(Column(a), b(cost = 20))", "a"),
        ("Row(a(hide_stage = 1, optional = 20), b)", "a"),
        ("Row(b(optional = 20), a(separator = true), c)", "a"),
        ("Row(a(overflow = true), b(optional = 1), c(cost = 20))", "a"),
        ("Row(c: VerticalFlow(next = d, a), d: VerticalFlow(cost = 20))", "c"),
    ] {
        let layout = parsed(&format!("{root} require {named}.width >= 0 cost 500"));
        let solution = solve(&mut solver_for(&layout), (300, 200));
        assert!(solution.optimal() && (solution.loss() - 20.0).abs() < 1e-6, "{}: {root}", solution.loss());
    }
}
