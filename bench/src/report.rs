//! The tables of results, in Markdown.

use crate::jumps::Effort;
use crate::timing::{Answers, Spread, take_unit, unit};

const HEADER: &str = "| Row | Measured | Proved | Target | Met |\n|---|---|---|---|---|";

/// One line of a table.
pub struct Row {
    pub measured: String,
    pub answers: Answers,
    /// The number that the README sums up, if any.
    pub figure: Option<f64>,
    /// Each part of the target, and whether it is met.
    demands: Vec<(String, bool)>,
}

impl Row {
    /// A row with no target.
    pub fn new(measured: String, answers: Answers) -> Self {
        Self { measured, answers, figure: None, demands: Vec::new() }
    }

    pub fn with_figure(self, figure: f64) -> Self {
        Self { figure: Some(figure), ..self }
    }

    pub fn target(mut self, target: &str, met: bool) -> Self {
        self.demand(target, met);
        self
    }

    pub fn demand(&mut self, target: &str, met: bool) {
        self.demands.push((target.to_owned(), met));
    }
}

/// Runs the rows that are asked for, and prints each as it is done.
pub struct Report {
    pub effort: Effort,
    /// The figure of each row that has one, by its name.
    pub figures: Vec<(String, f64)>,
    filters: Vec<String>,
    /// The title of a table that has no row yet.
    title: Option<&'static str>,
    text: String,
    targets: usize,
    missed: usize,
    /// T, as each row had it.
    units: Vec<f64>,
}

impl Report {
    pub fn new(filters: Vec<String>, effort: Effort) -> Self {
        let (figures, text, units) = Default::default();
        Self { effort, figures, filters, title: None, text, targets: 0, missed: 0, units }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| format!("{name}/").contains(filter))
    }

    pub fn table(&mut self, title: &'static str, rows: fn(&mut Self)) {
        self.title = Some(title);
        rows(self);
    }

    pub fn row(&mut self, name: &str, measure: impl FnOnce() -> Row) {
        if !self.wants(name) {
            return;
        }
        if let Some(title) = self.title.take() {
            self.print(&format!("\n### {title}\n\n{HEADER}"));
        }
        let Row { measured, answers, figure, demands } = measure();
        self.units.extend(take_unit());
        self.figures.extend(figure.map(|figure| (name.to_owned(), figure)));
        let mut proved = match answers {
            Answers { all, optimal, .. } if optimal == all => "all".into(),
            Answers { all, optimal, .. } => format!("{}%", 100 * optimal / all),
        };
        if answers.misfits > 0 {
            proved += &format!(" ({}% do not fit)", (100 * answers.misfits).div_ceil(answers.all));
        }
        let met = (!demands.is_empty()).then(|| demands.iter().all(|demand| demand.1));
        self.targets += usize::from(met.is_some());
        self.missed += usize::from(met == Some(false));
        let met = met.map_or("", |met| if met { "yes" } else { "**no**" });
        let target = demands.into_iter().map(|demand| demand.0).collect::<Vec<_>>().join(", ");
        self.print(&format!("| `{name}` | {measured} | {proved} | {target} | {met} |"));
    }

    fn print(&mut self, lines: &str) {
        println!("{lines}");
        self.text.extend([lines, "\n"]);
    }

    pub fn tables(&self) -> &str {
        self.text.trim()
    }

    pub fn summary(&self) -> String {
        let units = Spread::new(if self.units.is_empty() { vec![unit()] } else { self.units.clone() });
        let [least, median, most] = [0.0, 0.5, 1.0].map(|share| time(units.quantile(share)));
        let (missed, targets) = (self.missed, self.targets);
        format!(
            "T is {median}, and went from {least} to {most}. {missed} of the {targets} rows with a target miss it."
        )
    }
}

/// `value` to about three digits.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$}")
}

pub fn in_t(seconds: f64) -> String {
    format!("{} T", figure(seconds / unit()))
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}
