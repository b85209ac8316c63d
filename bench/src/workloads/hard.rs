//! Layouts that flexbox cannot express: rules, many ORs, and choices that multiply.

use fastrand::Rng;
use kasuari::WeightedRelation::{EQ, GE, LE};
use kasuari::{Expression, Strength, Variable};

use super::{Sweep, Window, Workload, lines};

const GAP: f64 = 8.0;

/// The preferred widths of the label, field and button in each row of a form. Each may shrink to half.
fn form_rows(count: usize) -> Vec<[f64; 3]> {
    let mut rng = Rng::with_seed(3);
    (0..count).map(|_| [60..=180, 160..=320, 60..=110].map(|widths| rng.u32(widths).into())).collect()
}

/// Rows of label, field and button. Two rules tie each row to the one before: the fields line up and the
/// buttons are equally wide. In the narrower part of the sweep they must shrink.
pub fn form(rules: usize) -> Workload {
    let rows = form_rows(rules / 2 + 1);
    let text = lines(rows.len(), |row| {
        let [label, field, button] =
            rows[row].map(|width| format!("width = {}..{width}.., height = 28, stretch = 0", width / 2.0));
        format!(
            "Row(gap = {GAP}, label{row}({label}), field{row}({field}, grow_x = 1), button{row}({button})),"
        )
    });
    let rules = lines(rules / 2, |row| {
        let next = row + 1;
        format!(
            "require field{row}.left == field{next}.left\nrequire button{row}.width == button{next}.width"
        )
    });
    let sweep = Sweep::widths(400.0, 850.0, 40.0 * rows.len() as f64);
    Workload::parse(&format!("Column(gap = {GAP}, {text})\n{rules}"), sweep)
}

/// [`form`] in kasuari, a Cassowary solver. Its loss is linear, so it shrinks other widgets than ORC does.
pub struct CassowaryForm {
    solver: kasuari::Solver,
    window: [Variable; 2],
}

impl CassowaryForm {
    /// Builds the constraints, and solves them for `window`.
    pub fn new(rules: usize, size: Window) -> Self {
        const HARD: Strength = Strength::REQUIRED;
        let (mut solver, window) = (kasuari::Solver::new(), [Variable::new(), Variable::new()]);
        for (variable, length) in window.into_iter().zip([size.0, size.1]) {
            solver.add_edit_variable(variable, Strength::STRONG).expect("the variable is new");
            solver.suggest_value(variable, length).expect("the variable was added");
        }
        let (mut constraints, mut before) = (Vec::new(), None);
        let mut bottom = Expression::from_constant(-GAP);
        for preferred in form_rows(rules / 2 + 1) {
            let widths @ [label, field, button] = preferred.map(|_| Variable::new());
            for (width, preferred) in widths.into_iter().zip(preferred) {
                constraints.push(width | GE(HARD) | (preferred / 2.0));
                constraints.push(width | GE(Strength::MEDIUM) | preferred);
            }
            constraints.push(label | LE(Strength::WEAK) | preferred[0]);
            constraints.push(button | LE(Strength::WEAK) | preferred[2]);
            constraints.push((label + field + button + 2.0 * GAP) | EQ(HARD) | window[0]);
            if let Some((last_label, last_button)) = before.replace((label, button)) {
                constraints.extend([label | EQ(HARD) | last_label, button | EQ(HARD) | last_button]);
            }
            let top = Variable::new();
            constraints.push(top | EQ(HARD) | (bottom + GAP));
            bottom = top + 28.0;
        }
        constraints.push(bottom | LE(HARD) | window[1]);
        solver.add_constraints(constraints).expect("the form fits");
        solver.fetch_changes();
        Self { solver, window }
    }

    /// Solves for another window, and returns how many variables changed.
    pub fn solve(&mut self, (width, height): Window) -> usize {
        for (variable, length) in self.window.into_iter().zip([width, height]) {
            self.solver.suggest_value(variable, length).expect("the variable was added");
        }
        self.solver.fetch_changes().len()
    }
}

/// Panels in a `Free`, no two of which may overlap. The window goes from a little less than their preferred
/// area to half as much again.
pub fn panels(count: usize) -> Workload {
    let (mut rng, mut area) = (Rng::with_seed(4), 0.0);
    let panels = lines(count, |panel| {
        let (width, height) = (rng.u32(160..=320), rng.u32(120..=240));
        area += f64::from(width * height);
        format!(
            "p{panel}(width = {}..{width}.., height = {}..{height}.., stretch = 0),",
            width / 2,
            height / 2
        )
    });
    let rules = lines(count, |a| {
        lines(a, |b| {
            let apart =
                |before, after| format!("p{a}.{before} <= p{b}.{after} or p{b}.{before} <= p{a}.{after}");
            format!("require {} or {}", apart("right", "left"), apart("bottom", "top"))
        })
    });
    let height = (0.9 * area.sqrt()).round();
    let sweep = Sweep::widths((0.95 * area / height).round(), (1.5 * area / height).round(), height);
    Workload::parse(&format!("Free({panels})\n{rules}"), sweep)
}

/// Each Pivot holds a widget and the next Pivot. The window goes from narrow and tall to wide and flat,
/// and is too small for most arrangements to have their preferred sizes.
pub fn nested_pivots(depth: usize) -> Workload {
    let mut rng = Rng::with_seed(5);
    let opening = lines(depth, |level| {
        let [width, height] =
            [(); 2].map(|()| rng.u32(20..=60)).map(|size| format!("{}..{size}..", size / 2));
        format!("Pivot(Row(w{level}(width = {width}, height = {height}, stretch = 0),")
    });
    let core = "core(width = 50..100.., height = 50..100.., stretch = 0)";
    let side = 16.0 * depth as f64 + 100.0;
    let sweep = Sweep { from: (0.7 * side, 1.3 * side), to: (1.3 * side, 0.7 * side) };
    Workload::parse(&format!("{opening} {core} {}", "))".repeat(depth)), sweep)
}

/// A column of rows that may each turn, of a label that wraps and a field. Unless it `scrolls`, they compete
/// for the height.
pub fn turning_rows(count: usize, scrolls: bool) -> Workload {
    let mut rng = Rng::with_seed(6);
    let rows = lines(count, |row| {
        let width = rng.u32(160..=280);
        let field =
            format!("field{row}(width = {}..{width}.., height = 28, stretch = 0, grow_x = 1)", width / 2);
        format!("Pivot(turned = 100, Row(gap = {GAP}, label{row}, {field})),")
    });
    let sweep = Sweep::widths(260.0, 710.0, 70.0 * count as f64);
    let mut workload = Workload::parse(&format!("Column(gap = {GAP}, {rows})"), sweep);
    for row in 0..count {
        let words = (0..rng.usize(2..=12)).map(|_| rng.u32(15..=70).into()).collect();
        workload.texts.extend(workload.layout.find(&format!("label{row}")).zip(Some(words)));
    }
    Workload { scrolls, ..workload }
}

/// A small app: a toolbar that wraps, hides and moves, and two rows that turn and are tied by rules.
pub fn small_app() -> Workload {
    let keys = lines(8, |key| {
        let optional = if key < 3 { ", optional = 400" } else { "" };
        format!("key{key}(width = 48..64.., height = 40, stretch = 0{optional}),")
    });
    let rows = lines(2, |row| {
        let label = format!("label{row}(width = 50..{}.., height = 28, stretch = 0)", 70 + 30 * row);
        format!(
            "Pivot(Row(gap = 8, {label}, field{row}(width = 120..300.., height = 28, stretch = 0, grow_x = 1))),"
        )
    });
    let root = format!("Pivot(Column(gap = 8, HorizontalFlow(gap = 4, {keys}), Column(gap = 8, {rows})))");
    let sweep = Sweep { from: (220.0, 400.0), to: (820.0, 100.0) };
    Workload::parse(&format!("{root}\nrequire field0.left == field1.left"), sweep)
}
