//! Measures ORC against its targets. `scripts/bench` runs this, and `docs/performance.md` has the method.

mod headlines;
mod jumps;
mod page;
mod plot;
mod report;
mod rows;
mod timing;
mod trial;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use orc_bench::workloads::patterns::Pattern;
use orc_bench::workloads::screens::Screen;

use jumps::Effort;
use report::Report;

/// Measures ORC against its targets, prints tables, and draws the plots into target/patterns.svg.
#[derive(Parser)]
struct Arguments {
    /// Runs only the rows whose names contain one of these, as in `screen/`, `ribbon/40/resize` or `plots`
    filters: Vec<String>,
    /// Puts the tables and the plots into docs/performance.md, and the headlines into README.md
    #[arg(long, conflicts_with_all = ["filters", "print", "quick"])]
    write: bool,
    /// Takes one seed and few widths for a screen or a pattern, and does not compare its loss
    #[arg(long)]
    quick: bool,
    /// Repeats each screen or pattern for this long, as a profiler needs
    #[arg(long, default_value_t = timing::ENOUGH, value_parser = parse_seconds)]
    seconds: f64,
    /// Prints each solve of a screen or a pattern, with its seed and width
    #[arg(long)]
    each: bool,
    /// Prints the screens and patterns with this many items instead, for `orc solve`
    #[arg(long, value_name = "COUNT")]
    print: Option<usize>,
    /// The seed of what is printed
    #[arg(long, default_value_t = 0, requires = "print")]
    seed: u64,
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| (0.0..=3600.0).contains(seconds)).ok_or("it must be from 0 to 3600")
}

impl Arguments {
    fn effort(&self) -> Effort {
        let (seeds, resizes, firsts) = if self.quick { (1, 20, 4) } else { (3, 40, 8) };
        Effort {
            seeds,
            resizes,
            firsts,
            compares_loss: !self.quick,
            seconds: self.seconds,
            prints_each: self.each,
        }
    }
}

fn print_layouts(Arguments { filters, seed, .. }: Arguments, count: usize) -> Result<(), String> {
    let screens =
        Screen::ALL.map(|screen| (format!("screen/{}", screen.name()), screen.workload(count, seed)));
    let patterns =
        Pattern::ALL.map(|pattern| (format!("pattern/{}", pattern.name()), pattern.seeded(count, seed)));
    let mut layouts: Vec<_> = screens.into_iter().chain(patterns).collect();
    layouts.retain(|(name, _)| filters.iter().all(|filter| name.contains(filter)));
    for (name, workload) in &layouts {
        let height = if workload.scrolls { "auto".into() } else { workload.sweep.from.1.to_string() };
        println!("# {name}, for a height of {height}\n{}", workload.layout);
    }
    if layouts.is_empty() { Err("no screen or pattern has such a name".into()) } else { Ok(()) }
}

fn measure(arguments: Arguments) -> Result<(), String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (write, effort) = (arguments.write, arguments.effort());
    let mut report = Report::new(arguments.filters, effort);
    rows::run(&mut report);
    if !report.tables().is_empty() {
        println!("\n{}", report.summary());
    } else if !report.wants("plots") {
        return Err("no row has such a name; docs/performance.md lists them".into());
    }
    if write {
        let results = format!("{} {}\n\n{}", page::machine(), report.summary(), report.tables());
        for (file, text) in
            [("docs/performance.md", results), ("README.md", headlines::table(&report.figures))]
        {
            page::write(&root.join(file), &text).map_err(|error| format!("cannot write {file}: {error}"))?;
        }
    }
    if report.wants("plots") {
        let folder = if write { "docs/images" } else { "target" };
        fs::create_dir_all(root.join(folder))
            .and_then(|()| fs::write(root.join(folder).join("patterns.svg"), plot::patterns()))
            .map_err(|error| format!("cannot write {folder}/patterns.svg: {error}"))?;
        println!("The plots are in {folder}/patterns.svg.");
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let done = match arguments.print {
        Some(count) => print_layouts(arguments, count),
        None => measure(arguments),
    };
    if let Err(message) = done {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
