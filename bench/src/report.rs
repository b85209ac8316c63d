//! The table of results, in Markdown.

use crate::timing::Answers;

const HEADER: &str = "| Row | Measured | Target | Met | Proved optimal |\n|---|---|---|---|---|";

/// One line of the table.
pub struct Row {
    pub measured: String,
    pub target: &'static str,
    /// `None` where there is no target.
    pub met: Option<bool>,
    pub answers: Answers,
}

/// Runs the rows that are asked for, and prints each as it is done.
pub struct Report {
    filters: Vec<String>,
    lines: Vec<String>,
    targets: usize,
    missed: usize,
}

impl Report {
    pub fn new(filters: Vec<String>) -> Self {
        println!("{HEADER}");
        Self { filters, lines: Vec::new(), targets: 0, missed: 0 }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| format!("{name}/").contains(filter))
    }

    pub fn row(&mut self, name: &str, measure: impl FnOnce() -> Row) {
        if !self.wants(name) {
            return;
        }
        let Row { measured, target, met, answers } = measure();
        let share = |count: usize| format!("{:.0}%", (100 * count / answers.all) as f64);
        let mut optimal = match answers {
            Answers { all: 0, .. } => String::new(),
            Answers { all, optimal, .. } if optimal == all => "all".into(),
            Answers { optimal, .. } => share(optimal),
        };
        if answers.misfits > 0 {
            optimal += &format!(" ({} do not fit)", share(answers.misfits));
        }
        self.targets += usize::from(met.is_some());
        self.missed += usize::from(met == Some(false));
        let met = met.map_or("", |met| if met { "yes" } else { "**no**" });
        let line = format!("| `{name}` | {measured} | {target} | {met} | {optimal} |");
        println!("{line}");
        self.lines.push(line);
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn table(&self) -> String {
        format!("{HEADER}\n{}", self.lines.join("\n"))
    }

    pub fn summary(&self) -> String {
        format!("{} of the {} rows with a target miss it.", self.missed, self.targets)
    }
}

/// `value` to about three digits.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}
