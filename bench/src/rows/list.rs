//! Adding or removing one widget among many, with the solves that follow.

use orc_bench::workloads::list::{List, QUESTIONS};
use orc_layout::{Extent, Kind};

use crate::report::{Report, Row, in_t, time};
use crate::timing::{Answers, least, seconds, unit};

const COUNT: usize = 2_000;
const SPLICES: usize = 10;
/// In T. It leaves a toolkit the rest of 1 T.
const LIMIT: f64 = 0.6;

pub fn run(report: &mut Report) {
    for (kind, name) in List::KINDS {
        report
            .row(&format!("splice/{name}/{COUNT}/shown"), || splice(kind, &QUESTIONS[QUESTIONS.len() - 1..]));
        report.row(&format!("splice/{name}/{COUNT}/measured"), || splice(kind, &QUESTIONS));
    }
}

fn splice(kind: Kind, questions: &[(Extent, Extent)]) -> Row {
    let mut answers = Answers::default();
    let [all, alone] = least(|| {
        let (mut list, mut all, mut alone) = (List::new(kind, COUNT), 0.0, 0.0);
        list.solve(questions, |_| ());
        for edit in [List::add, List::remove].into_iter().cycle().take(SPLICES) {
            alone += seconds(|| edit(&mut list));
            all += seconds(|| list.solve(questions, |solution| answers.note(solution)));
        }
        [all + alone, alone].map(|total| total / SPLICES as f64)
    });
    Row::new(format!("**{}** ({}), of which the splice {}", in_t(all), time(all), time(alone)), answers)
        .target(&format!("{LIMIT} T"), all <= LIMIT * unit())
}
