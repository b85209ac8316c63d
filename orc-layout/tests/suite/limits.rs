//! Up to each limit all works, on a small stack. Past it the refusal is clear, and needs little memory or time.

use std::process::{Command, Output};

use orc_layout::*;

use crate::support::{ORC, check_sound, parsed, run};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn nested(depth: usize, opening: impl Fn(usize) -> String) -> String {
    format!("{}core(width = 10, height = 10){}", repeated(depth, opening), ")".repeat(depth))
}

/// `depth` containers inside one another, each in a `let` of its own.
fn chain_of_lets(depth: usize) -> String {
    repeated(depth, |level| format!("let d{level} = Row(d{})\n", level + 1)) + "d0"
}

fn wide(nodes: usize) -> String {
    format!("Row({})", repeated(nodes - 1, |index| format!("w{index},")))
}

fn with_rules(count: usize) -> String {
    format!("Row(a, b)\n{}", repeated(count, |index| format!("require a.width <= b.width + {index}\n")))
}

/// Parses, prints, compares, solves and drops.
fn use_fully(text: &str) {
    let layout = parsed(text);
    assert!(parsed(&layout.to_string()) == layout);
    let mut solver = Solver::new(layout.clone()).unwrap();
    // The search is as deep with a small budget, and ends sooner.
    solver.set_budget(Solver::DEFAULT_BUDGET / 32);
    for size in [(5000, 5000), (3, 3)] {
        assert_eq!(check_sound(&layout, solver.solve(size)), Ok(()));
        assert!(size.0 == 3 || solver.solution().fits());
    }
}

#[test]
fn the_deepest_layouts_work_on_a_small_stack() {
    on_small_stack(|| {
        let sibling = |level| format!("w{level}(width = 1..2.., height = 1..2..), ");
        for openings in [
            &["Row("][..],
            &["Row(", "Column("],
            &["HorizontalFlow(", "VerticalFlow("],
            &["Grid(columns = 2, "],
            &["Either("],
            &["Free("],
        ] {
            use_fully(&nested(1000, |level| openings[level % openings.len()].to_owned() + &sibling(level)));
        }
        use_fully(&nested(1000, |level| {
            ["Pivot(".into(), format!("Row({}", sibling(level))][level % 2].clone()
        }));
        use_fully(&(nested(1000, |_| "Column(".into()) + " require core.width >= 0.001 * window.width"));
        use_fully(&chain_of_lets(1000));
    });
}

#[test]
fn the_largest_layouts_work_on_a_small_stack() {
    on_small_stack(|| {
        use_fully(&wide(200_000));
        use_fully(&with_rules(10_000));
        use_fully(&format!("a #{}", " ".repeat(Layout::FILE_LIMIT - 3)));
    });
}

#[test]
fn the_builders_refuse_what_is_past_a_limit() {
    on_small_stack(|| {
        let refusal = |layout| Solver::new(layout).err().unwrap().to_string();
        let deep = |depth| (0..depth).fold(widget("core"), |inner, _| row([inner]));
        drop(deep(100_000));
        assert!(refusal(Layout::new(deep(1001))).contains("1,000 levels"));
        assert!(refusal(Layout::new(deep(100_000))).contains("1,000 levels"));
        let widgets = (0..200_000).map(|_| Node::new(Kind::Widget, []));
        assert!(refusal(Layout::new(row(widgets))).contains("200,000 nodes"));
        let mut ruled = Layout::new(widget("a"));
        (0..10_001).for_each(|_| _ = ruled.add_rule(require!("a".width >= 1)));
        assert!(refusal(ruled).contains("10,000 rules"));
    });
}

/// Runs `orc solve` with 1 GB of memory, 60 seconds of CPU and a stack of 2 MB.
fn solve_capped(text: &str) -> Output {
    let script =
        r#"ulimit -v 1000000 && ulimit -t 60 && ulimit -s 2048 && exec "$0" solve - --size 800x600 --json"#;
    run(Command::new("bash").args(["-c", script, ORC]), text)
}

#[test]
#[cfg(target_os = "linux")]
fn the_command_refuses_what_is_past_a_limit() {
    let doubling =
        repeated(80, |level| format!("let d{level} = Row(d{0}, d{0})\n", level + 1)) + "let d80 = a d0";
    let flows = repeated(2000, |index| format!("f{index}: VerticalFlow(next = f{}, w{index}),", index + 1));
    let nested_chains = repeated(1001, |level| {
        format!("let f{level} = VerticalFlow(next = g{level}) let g{level} = VerticalFlow(f{})\n", level + 1)
    });
    let cases = [
        (" ".repeat(Layout::FILE_LIMIT) + "a", "16 MB"),
        (wide(200_001), "200,000 nodes"),
        (format!("Row({})", "a,".repeat(8_000_000)), "200,000 nodes"),
        (doubling, "200,000 nodes"),
        (nested(1001, |_| "Row(".into()), "1,000 levels"),
        ("Row(".repeat(4_000_000), "1,000 levels"),
        (chain_of_lets(1001), "1,000 levels"),
        (repeated(100_000, |level| format!("let d{level} = d{}\n", level + 1)) + "d0", "1,000 levels"),
        (nested_chains + "f0", "1,000 levels"),
        (with_rules(10_001), "10,000 rules"),
        (format!("a require {}1<=1", "1<=1 or ".repeat(2_000_000)), "500,000 relations"),
        (format!("Row({flows} f2000: VerticalFlow())"), "1,000,000 nodes"),
        (
            format!("Grid(columns = 1, {})", repeated(200, |index| format!("w{index}(row_span = 9999),"))),
            "tracks",
        ),
    ];
    for (text, limit) in cases {
        let output = solve_capped(&text);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{limit}: {message}");
        assert!(message.contains(limit) && message.len() < 1000, "{limit}: {message}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_hard_layout_ends_at_the_budget() {
    let panels = repeated(30, |index| {
        format!("p{index}(width = 90..{}.., height = 70..150.., stretch = 0),", 150 + index)
    });
    let apart = |a, b| {
        format!(
            "require p{a}.right <= p{b}.left or p{b}.right <= p{a}.left or p{a}.bottom <= p{b}.top or p{b}.bottom <= p{a}.top\n"
        )
    };
    let rules = repeated(30, |a| repeated(a, |b| apart(a, b)));
    let output = solve_capped(&format!("Free({panels})\n{rules}"));
    assert!(output.status.success(), "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["optimal"], false);
    assert_eq!(answer["rects"].as_object().unwrap().len(), 30);
}
