//! The layouts with known answers in the workspace's `tests/cases`, through the `orc` command.
//!
//! A case has a `name`, a `layout`, a `size` and `flags`. What it expects is some of `loss`, `fits`, `rects`,
//! `hidden` and `solved_size`, with `limits` (each widget's min and preferred width, the same for height,
//! and its weight) and `widgets` (the cell and size of each, where the best answer is unique).

use std::process::Command;

use orc_layout::Rect;
use serde_json::{Value, json};

use crate::enumerator::Enumerator;
use crate::support::{ORC, SLACK, inside, near, overlap, parsed, run};

/// The known answers are rounded.
const PIXELS: f64 = 0.1;

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)*));
        }
    };
}

pub fn cases(file: &str) -> Vec<Value> {
    let text =
        std::fs::read_to_string(format!("{}/../tests/cases/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

fn words(value: &Value) -> impl Iterator<Item = &str> {
    value.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn sorted<'a>(words: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut words: Vec<_> = words.collect();
    words.sort_unstable();
    words
}

fn rect(value: &Value) -> Result<Rect, String> {
    let [x, y, width, height] = numbers(value)[..] else { return Err(format!("{value} is no rectangle")) };
    Ok(Rect { x, y, width, height })
}

fn is_known_loss(loss: f64, known: f64) -> bool {
    (loss - known).abs() <= 1e-4 * known + 0.05
}

/// The answer for the last of `sizes`.
fn solve(case: &Value, strategy: &str, sizes: &[Value]) -> Result<Value, String> {
    let mut command = Command::new(ORC);
    command.args(["solve", "-", "--json", "--strategy", strategy]).args(words(&case["flags"]));
    for size in sizes {
        command.arg(format!("--size={}x{}", size[0], size[1]).replace('"', ""));
    }
    let output = run(&mut command, case["layout"].as_str().unwrap());
    ensure!(output.status.success(), "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    let line = str::from_utf8(&output.stdout).unwrap().lines().nth(sizes.len() - 1);
    serde_json::from_str(line.unwrap_or_default()).map_err(|error| error.to_string())
}

fn check_answer(case: &Value, got: &Value) -> Result<(), String> {
    ensure!(got["fits"] == case["fits"].as_bool().unwrap_or(true), "fits is {}", got["fits"]);
    ensure!(got["fits"] == true || got["conflicts"] != json!([]), "it does not fit, but has no conflicts");
    if let Some(known) = case["loss"].as_f64() {
        ensure!(
            is_known_loss(got["loss"].as_f64().unwrap(), known),
            "the loss is {}, not {known}",
            got["loss"]
        );
        ensure!(got["optimal"] == true, "it is not proved optimal");
    }
    if let Some(hidden) = case.get("hidden") {
        ensure!(sorted(words(&got["hidden"])) == sorted(words(hidden)), "it hides {}", got["hidden"]);
    }
    let size = case.get("solved_size").unwrap_or(&case["size"]);
    ensure!(near(&numbers(&got["size"]), &numbers(size), PIXELS), "the size is {}", got["size"]);
    for (name, known) in entries(&case["rects"]) {
        let drawn = &got["rects"][name];
        ensure!(near(&numbers(drawn), &numbers(known), PIXELS), "{name} is {drawn}, not {known}");
    }
    for (name, known) in entries(&case["widgets"]) {
        let drawn = rect(&got["rects"][name])?;
        let same_size = near(&[drawn.width, drawn.height], &numbers(&known["size"]), PIXELS);
        ensure!(
            same_size && inside(drawn, rect(&known["cell"])?, PIXELS),
            "{name} is {drawn:?}, not {known}"
        );
    }
    Ok(())
}

fn check_geometry(case: &Value, got: &Value) -> Result<(), String> {
    let window = rect(&json!([0, 0, got["size"][0], got["size"][1]]))?;
    for (name, drawn) in entries(&got["rects"]) {
        let drawn = rect(drawn)?;
        ensure!(drawn.width >= 0.0 && drawn.height >= 0.0, "{name} is {drawn:?}");
        ensure!(got["fits"] == false || inside(drawn, window, PIXELS), "{name} leaves the window");
    }
    let Some(limits) = case.get("limits") else { return Ok(()) };
    let names = || entries(limits).map(|(name, _)| name.as_str());
    let shown: Vec<_> = names().filter_map(|name| Some((name, rect(&got["rects"][name]).ok()?))).collect();
    let listed = shown.iter().map(|(name, _)| *name).chain(words(&got["hidden"]));
    ensure!(sorted(listed) == sorted(names()), "a widget is not in exactly one of rects and hidden");
    // Only in the long flows is every widget but the page known to pay for being large.
    let pays_for_more = |name| name != "page" && case["name"].as_str().unwrap().starts_with("long_flow");
    let mut price = 0.0;
    for (index, &(name, drawn)) in shown.iter().enumerate() {
        let clash = shown[..index].iter().find(|(_, other)| overlap(drawn, *other, PIXELS));
        ensure!(clash.is_none(), "{name} overlaps {clash:?}");
        let limits = numbers(&limits[name]);
        for (length, limit) in [drawn.width, drawn.height].into_iter().zip(limits.chunks(2)) {
            ensure!(length >= limit[0] - PIXELS, "{name} is {length}, below its min");
            if length < limit[1] || pays_for_more(name) {
                price += limits[4] * (length - limit[1]).powi(2);
            }
        }
    }
    ensure!(price <= got["loss"].as_f64().unwrap() * 1.002 + 1.0, "the rectangles alone cost {price}");
    Ok(())
}

fn check(case: &Value, strategy: &str) -> Result<(), String> {
    let cold = solve(case, strategy, &[case["size"].clone()])?;
    check_answer(case, &cold)?;
    check_geometry(case, &cold)?;
    let [width, height] = [0, 1].map(|axis| cold["size"][axis].as_f64().unwrap().round());
    let before = [[height, width], [2.0 * width, height], [width + 3.0, height + 1.0]].map(Value::from);
    let warm = solve(case, strategy, &[&before[..], &[case["size"].clone()]].concat())?;
    ensure!(entries(&warm["rects"]).count() == entries(&cold["rects"]).count(), "warm shows other nodes");
    for (name, drawn) in entries(&cold["rects"]) {
        ensure!(near(&numbers(drawn), &numbers(&warm["rects"][name]), SLACK), "{name} differs warm and cold");
    }
    Ok(())
}

fn assert_pass(cases: &[Value], count: usize, strategy: &str) {
    assert_eq!(cases.len(), count);
    let faults =
        cases.iter().filter_map(|case| Some(format!("{}: {}", case["name"], check(case, strategy).err()?)));
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_examples_pass() {
    assert_pass(&cases("examples.jsonl"), 27, "orc");
}

#[test]
fn the_known_optima_are_found() {
    assert_pass(&cases("optimal.jsonl"), 285, "orc");
}

#[test]
fn the_known_optima_are_found_by_qp() {
    let mut cases = cases("optimal.jsonl");
    cases.retain(|case| !case["name"].as_str().unwrap().starts_with("long_flow"));
    assert_pass(&cases, 276, "qp");
}

/// The property tests trust the enumerator, so it is checked too.
#[test]
fn the_enumerator_finds_the_known_losses() {
    let mut checked = 0;
    for case in cases("examples.jsonl").into_iter().chain(cases("optimal.jsonl")) {
        let layout = parsed(case["layout"].as_str().unwrap());
        let known = case["loss"].as_f64().filter(|_| layout.rules().count() <= 5);
        let Some((known, enumerator)) =
            known.and_then(|known| Some((known, Enumerator::new(&layout, 300).ok()?)))
        else {
            continue;
        };
        let loss = enumerator.best([0, 1].map(|axis| case["size"][axis].as_f64())).map(|best| best.loss);
        assert!(
            loss.is_some_and(|loss| is_known_loss(loss, known)),
            "{}: {loss:?}, not {known}",
            case["name"]
        );
        checked += 1;
    }
    assert!(checked > 200, "only {checked} cases were small enough");
}
