//! The `orc` command, as a user runs it.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{ORC, run};

const BUTTONS: &str = "Pivot(bar: Row(
    ok(width = 100, height = 40, stretch = 0),
    größe(width = 100, height = 40, stretch = 0),
))";

/// The exit code, standard output and standard error.
fn orc(arguments: &str, input: &str) -> (i32, String, String) {
    let output = run(Command::new(ORC).args(arguments.split(' ')), input);
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn printed(arguments: &str, input: &str) -> String {
    let (code, out, err) = orc(arguments, input);
    assert_eq!((code, err.as_str()), (0, ""));
    out
}

fn json_lines(arguments: &str, input: &str) -> Vec<Value> {
    printed(arguments, input).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn solve_prints_a_line_of_json_for_each_size() {
    let mut lines = json_lines("solve - --json --size 300x50 --size 150xauto", BUTTONS);
    let stats = lines[0].as_object_mut().unwrap().remove("stats").unwrap();
    for key in ["micros", "nodes", "qp_solves", "qp_warm", "qp_iterations", "z3_calls"] {
        assert!(stats[key].is_number(), "{key}");
    }
    let rects = json!({"bar": [0, 0, 300, 50], "ok": [0, 0, 100, 40], "größe": [100, 0, 100, 40]});
    let expected = json!({"size": [300, 50], "fits": true, "loss": 0, "optimal": true, "stage": 0, "rects": rects, "hidden": [], "conflicts": []});
    assert_eq!(lines[0], expected);
    assert_eq!(lines[1]["size"], json!([150, 80]));
}

#[test]
fn solve_prints_a_table() {
    let table = "\
300 × 50, loss 0
                x         y     width    height
  bar           0         0       300        50
  ok            0         0       100        40
  größe       100         0       100        40
";
    assert_eq!(printed("solve - --size 300x50", BUTTONS), table);
}

#[test]
fn explain_names_the_runner_up() {
    let text = printed("solve - --size 150x100 --explain", BUTTONS);
    assert!(text.contains("line 1: the Pivot is turned. Runner-up: it is as written, but then"), "{text}");
    let answer = &json_lines("solve - --size 9x9 --explain --json", "Either(a, b(cost = 7))")[0];
    assert!(answer["reasons"][0].as_str().unwrap().ends_with("loses 7.00 more."), "{answer}");
}

#[test]
fn cold_solves_keep_no_workspace() {
    let layout = "Row(a(width = 0..300..), b(width = 0..200..)) require a.width <= b.width";
    let warm_solves = |flag| {
        let lines = json_lines(&format!("solve - --json --size 400x50 --size 401x50{flag}"), layout);
        [0, 1].map(|size| {
            lines[size]["stats"]["qp_solves"].as_u64().unwrap()
                - lines[size]["stats"]["qp_warm"].as_u64().unwrap()
        })
    };
    let [first, second] = warm_solves("");
    assert!(first > 0 && second == 0);
    assert_eq!(warm_solves(" --cold"), [first, first]);
}

#[test]
fn sizes_are_read_as_people_write_them() {
    for size in ["640x480", "640X480", "640×480", "640pxx480px", "640.0x4.8e2"] {
        assert_eq!(json_lines(&format!("solve - --json --size {size}"), "a")[0]["size"], json!([640, 480]));
    }
    let refused = [
        ("--size 640", "WIDTHxHEIGHT"),
        ("--size -5x5", "not from 0"),
        ("--size nanx5", "not from 0"),
        ("--size 6,5x5", "comma"),
        ("--size 5x5 --snap 0", "not from 0.01"),
        ("--size 5x5 --strategy best", "possible values: orc, qp"),
    ];
    for (arguments, cause) in refused {
        let (code, _, message) = orc(&format!("solve - {arguments}"), "a");
        assert!(code == 2 && message.contains(cause), "{message}");
    }
}

#[test]
fn what_does_not_fit_is_no_error() {
    let answer = &json_lines("solve - --json --size 100x100", "a\nrequire a.width >= 200")[0];
    assert_eq!(answer["fits"], false);
    assert!(answer["conflicts"][0].as_str().unwrap().starts_with("line 2: "), "{answer}");
}

#[test]
fn a_bad_file_exits_with_its_place_and_cause() {
    for command in ["solve - --size 1x1", "sweep -", "check -"] {
        let (code, out, message) = orc(command, "Row(\n  a(wdth = 3))");
        assert_eq!((code, out.as_str()), (1, ""));
        assert!(message.starts_with("<stdin>:2:5: error: unknown option `wdth`\n2 |"), "{message}");
    }
    let (code, _, message) = orc("check missing.orc", "");
    assert!(code == 1 && message.starts_with("missing.orc: error: cannot read it"), "{message}");
}

#[test]
fn pictures_keep_text_as_text_and_never_replace_a_layout() {
    let folder = tempfile::tempdir().unwrap();
    let (layout, picture) = (folder.path().join("a&b.txt"), folder.path().join("out.svg"));
    fs::write(&layout, BUTTONS).unwrap();
    let (layout, picture) = (layout.display().to_string(), picture.display().to_string());
    for (command, content) in
        [("solve --size 300x50", ">größe</text>"), ("sweep --step 50 --width 50..300", "url(#unfit)")]
    {
        printed(&format!("{command} {layout} --svg {picture}"), "");
        let svg = fs::read_to_string(&picture).unwrap();
        assert!(svg.contains(content) && svg.contains("a&amp;b.txt"), "{svg}");
        assert_eq!(orc(&format!("{command} {layout} --svg {layout}"), "").0, 1);
        assert_eq!(fs::read_to_string(&layout).unwrap(), BUTTONS);
    }
}

#[test]
fn sweep_finds_the_ranges() {
    let lines = json_lines("sweep - --json --width 50..400 --height 100 --step 1", BUTTONS);
    let areas: Vec<_> = lines.iter().map(|line| json!([line["label"], line["areas"][0]["width"]])).collect();
    assert_eq!(areas, [json!(["A", [200, 400]]), json!(["B", [100, 199]]), json!([null, [50, 99]])]);
    let text = printed("sweep - --width 100..300 --height 40..100 --step 10", BUTTONS);
    for part in ["200..300 × 40..100", "100..190 × 80..100", "turned", "nothing fits"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn sweep_sums_up_a_ragged_region() {
    let text = printed(
        "sweep - --width 10..90 --height 10..90 --step 10",
        "a require window.width >= window.height",
    );
    assert!(
        text.contains("55.6%") && text.contains("within 10..90 × 10..90, and everywhere in 50..90 × 10..50"),
        "{text}"
    );
}

#[test]
fn check_warns_of_what_never_matters() {
    let panes = "let d = d(width = 100) Either(Row(a(width = 100), d), Row(d))";
    let staged = "Row(a(width = 50), b(width = 50, hide_stage = 1), more(width = 20, overflow = true))";
    for sound in [BUTTONS, panes, staged] {
        assert_eq!(printed("check -", sound), "<stdin>: ok\n");
    }
    let cases = [
        ("let spare = a\nb", "1:13: warning: `a` is defined, but has no place"),
        ("Pivot(a)", "1:1: warning: this Pivot has nothing to turn"),
        (
            "Row(a, more(overflow = true))",
            "1:8: warning: `more` is never shown, since no sibling is `optional` or has a `hide_stage`",
        ),
        ("a require 1 <= 2", "1:3: warning: this rule compares only numbers"),
        ("Either(a, b(cost = 1))", "1:11: warning: `b` is an alternative that never wins"),
        ("let d = a Column(d, Row(d(cost = 1), b))", "1:25: warning: `a` is never shown at this place"),
        ("Pivot(Row(a, b))", "1:1: warning: this Pivot is as written at all"),
        ("Row(a, b)\nrequire a.width >= b.width + 9 and b.width >= a.width", "2:1: warning: nothing fits"),
    ];
    for (layout, warning) in cases {
        let text = printed("check -", layout);
        assert!(
            text.starts_with(&format!("<stdin>:{warning}")) && text.matches("warning:").count() == 1,
            "{text}"
        );
    }
}

const STAGED: &str = "Row(page(width = 200, grow = 1), tip(width = 100, grow = 1, hide_stage = 3),
    more(width = 20, grow = 1, overflow = true))";

#[test]
fn solve_and_sweep_show_the_stage() {
    let lines = json_lines("solve - --json --size 300x50 --size 250x50", STAGED);
    assert_eq!([&lines[0]["stage"], &lines[1]["stage"]], [0, 3]);
    assert!(printed("solve - --size 250x50", STAGED).starts_with("250 × 50, stage 3, loss 0\n"));

    let sweep = "sweep - --width 200..400 --height 50 --step 10";
    let regions = json_lines(&format!("{sweep} --json"), STAGED);
    assert_eq!(regions.iter().map(|region| region["stage"].clone()).collect::<Value>(), json!([0, 3, null]));
    assert!(printed(sweep, STAGED).contains("stage 3: `tip` is hidden\n           at 220..290 × 50"));
}

#[test]
fn check_knows_stages_and_percentages() {
    assert_eq!(printed("check - --strict", STAGED), "<stdin>: ok\n");
    let text = printed(
        "check -",
        "Either(a(width = 50%, stretch = 0), b(width = 50%, stretch = 0, show_stage = 1))",
    );
    assert!(text.contains("`b` is an alternative that never wins") && !text.contains("note:"), "{text}");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut command = Command::new(ORC);
    command
        .args(["solve", "-", "--size", "9x9"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The command prints only after it has read its input, so the pipe is closed by then.
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"a").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn help_has_examples() {
    for arguments in ["--help", "solve --help", "sweep --help", "check --help"] {
        assert!(printed(arguments, "").contains("Examples:\n  orc "));
    }
}

#[test]
fn the_frame_budget_has_a_name() {
    let tool = |index| {
        format!("Either(w{index}(width = {}, height = 30), i{index}(width = 20, cost = 9)),", 40 + index % 37)
    };
    let layout = format!("HorizontalFlow(wrap = 99, {})", (0..600).map(tool).collect::<String>());
    let stats = |budget: &str| {
        let mut stats = json_lines(&format!("solve - --json --size 900x900 --budget {budget}"), &layout)
            .remove(0)["stats"]
            .take();
        (stats["work"].take(), stats["out_of_budget"].take())
    };
    let frame = stats("frame");
    assert_eq!(frame, stats(&orc_layout::Solver::FRAME_BUDGET.to_string()));
    assert!(frame.1 == true && frame.0 != stats("1000000").0, "{frame:?}");
    let (code, _, err) = orc("solve - --size 9x9 --budget soon", "a");
    assert!(code == 2 && err.contains("a whole number, or `frame`"), "{err}");
}
