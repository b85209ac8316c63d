//! Z3 picks branches where there are too many to try. It knows nothing of the loss: it is asked for
//! branches that let everything have its preferred size, and failing that, as nearly as can be.

use z3::ast::{Bool, Real};
use z3::{Config, Params, SatResult, Solver};

use super::model::Model;
use super::numerals;
use super::program::{HARD, Loss};
use crate::budget::Meter;

/// Z3's own count of work, for each call.
const RESOURCES: u32 = 150_000;
/// What a call is charged against our budget.
const WORK: u64 = 50_000;
/// How often the share by which sizes may shrink is halved.
const HALVINGS: usize = 2;

pub(super) enum Verdict {
    /// The values of the variables, under which some branch of each `require` holds.
    Found(Vec<f64>),
    Impossible,
    Unknown,
}

/// The terms as plain data, which Z3's context may take to itself.
struct Row {
    entries: Vec<(usize, f64)>,
    hard: (f64, f64),
    best: (f64, f64),
}

fn within(form: &Real, (low, high): (f64, f64)) -> Bool {
    // Rounding outwards keeps "impossible" true.
    let above = (low > -1e10).then(|| form.ge(numerals::length(low, f64::floor)));
    let below = (high < 1e10).then(|| form.le(numerals::length(high, f64::ceil)));
    Bool::and(&above.into_iter().chain(below).collect::<Vec<_>>())
}

pub(super) fn pick(model: &Model, meter: &mut Meter) -> Verdict {
    let program = &model.program;
    let row = |index: usize, range: Option<(f64, f64)>| {
        let term = &program.terms[index];
        let hard = range.unwrap_or(term.domain());
        let best =
            if let Loss::Curve(curve) = &term.loss { (curve.at_slope(0.0).0.size, hard.1) } else { hard };
        let less = |(low, high): (f64, f64)| (low - term.offset, high - term.offset);
        Row { entries: program.entries(term).to_vec(), hard: less(hard), best: less(best) }
    };
    let is_hard = |term: usize| matches!(program.terms[term].loss, Loss::Outside { weight: HARD, .. });
    let rules = model.rules.iter().filter(|rule| {
        rule.branches.len() > 1 && rule.branches.iter().all(|branch| branch.1.clone().all(is_hard))
    });
    let branch = |terms: &std::ops::Range<usize>| {
        terms.clone().map(|term| row(term, Some(model.range(term)))).collect::<Vec<_>>()
    };
    let ors: Vec<Vec<Vec<Row>>> =
        rules.map(|rule| rule.branches.iter().map(|(_, terms)| branch(terms)).collect()).collect();
    let rows: Vec<_> = (0..program.terms.len()).map(|index| row(index, None)).collect();
    let mut factors = rows.iter().chain(ors.iter().flatten().flatten()).flat_map(|row| &row.entries);
    let exact = factors.all(|entry| numerals::is_exact(entry.1));

    // A context of its own makes the answer the same on every run.
    let variables = program.variables;
    let (verdict, calls) = z3::with_z3_config(&Config::new(), || search(variables, &rows, &ors));
    meter.stats.z3_calls += calls;
    meter.spend(calls * WORK);
    if matches!(verdict, Verdict::Impossible) && !exact { Verdict::Unknown } else { verdict }
}

fn search(variables: usize, rows: &[Row], ors: &[Vec<Vec<Row>>]) -> (Verdict, u64) {
    let x: Vec<_> = (0..variables as u32).map(Real::new_const).collect();
    let form = |row: &Row| {
        Real::add(
            &row.entries
                .iter()
                .map(|&(variable, factor)| numerals::factor(factor) * &x[variable])
                .chain([numerals::factor(0.0)])
                .collect::<Vec<_>>(),
        )
    };
    let solver = Solver::new();
    let mut params = Params::new();
    params.set_u32("rlimit", RESOURCES);
    solver.set_params(&params);
    for row in rows {
        solver.assert(within(&form(row), row.hard));
    }
    for branches in ors {
        let all = |rows: &Vec<Row>| {
            Bool::and(&rows.iter().map(|row| within(&form(row), row.hard)).collect::<Vec<_>>())
        };
        solver.assert(Bool::or(&branches.iter().map(all).collect::<Vec<_>>()));
    }

    let mut calls = 0;
    let mut check = |shrink: f64| {
        calls += 1;
        solver.push();
        for row in rows.iter().filter(|row| row.best != row.hard) {
            solver.assert(within(&form(row), (row.best.0 + shrink * (row.hard.0 - row.best.0), row.hard.1)));
        }
        let verdict = match solver.check() {
            SatResult::Sat => {
                let values = solver
                    .get_model()
                    .and_then(|model| x.iter().map(|x| Some(model.eval(x, true)?.approx_f64())).collect());
                values.map_or(Verdict::Unknown, Verdict::Found)
            }
            SatResult::Unsat => Verdict::Impossible,
            SatResult::Unknown => Verdict::Unknown,
        };
        solver.pop(1);
        verdict
    };
    let mut best = check(0.0);
    if !matches!(best, Verdict::Found(_)) {
        best = check(1.0);
        let (mut too_little, mut enough) = (0.0, 1.0);
        for _ in 0..if matches!(best, Verdict::Found(_)) { HALVINGS } else { 0 } {
            let shrink = f64::midpoint(too_little, enough);
            match check(shrink) {
                found @ Verdict::Found(_) => (best, enough) = (found, shrink),
                _ => too_little = shrink,
            }
        }
    }
    (best, calls)
}
