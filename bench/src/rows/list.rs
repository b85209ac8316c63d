//! Adding or removing one widget among many, with the solves that follow.

use orc_bench::workloads::list::{List, QUESTIONS};
use orc_layout::Kind;

use crate::report::{Report, Row, in_t, time};
use crate::timing::{Answers, least, seconds, unit};

const COUNT: usize = 2_000;
const SPLICES: usize = 10;
/// In T. It leaves a toolkit the rest of 1 T.
const LIMIT: f64 = 0.6;

pub fn run(report: &mut Report) {
    for (kind, name) in List::KINDS {
        report.row(&format!("splice/{name}/{COUNT}/shown"), || splice(kind, false));
        report.row(&format!("splice/{name}/{COUNT}/measured"), || splice(kind, true));
    }
}

fn splice(kind: Kind, measures: bool) -> Row {
    let mut answers = Answers::default();
    let [all, alone] = least(|| {
        let (mut list, mut all, mut alone) = (List::new(kind, COUNT), 0.0, 0.0);
        let mut solve = |list: &mut List| {
            if measures {
                list.measure_area(|solution| answers.note(solution));
            }
            list.solve(&QUESTIONS[3..], |solution| answers.note(solution));
        };
        solve(&mut list);
        for edit in [List::add, List::remove].into_iter().cycle().take(SPLICES) {
            alone += seconds(|| edit(&mut list));
            all += seconds(|| solve(&mut list));
        }
        [all + alone, alone].map(|total| total / SPLICES as f64)
    });
    let row =
        Row::new(format!("**{}** ({}), of which the splice {}", in_t(all), time(all), time(alone)), answers);
    // A long scroll area is measured when the window rests, so no frame waits for that.
    if measures { row } else { row.target(&format!("{LIMIT} T"), all <= LIMIT * unit()) }
}
