//! Measures ORC against its targets. `scripts/bench` runs this, and `docs/performance.md` has the method.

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

use report::Report;

/// Measures ORC against its targets, prints a table, and draws the plots into target/patterns.svg.
#[derive(Parser)]
struct Arguments {
    /// Runs only the rows whose names contain one of these, as in `resize/` or `simple-flow/100/`, or `plots`
    filters: Vec<String>,
    /// Puts the table and the plots into docs/performance.md
    #[arg(long, conflicts_with_all = ["filters", "print"])]
    write: bool,
    /// Prints the layouts of the six patterns with this many widgets instead, for `orc solve`
    #[arg(long, value_name = "COUNT")]
    print: Option<usize>,
}

fn print_patterns(filters: &[String], count: usize) {
    let wanted = |name: &str| filters.iter().all(|filter| name.contains(filter));
    for pattern in Pattern::ALL.into_iter().filter(|pattern| wanted(pattern.name())) {
        let workload = pattern.workload(count);
        println!("# {}: {:?}\n{}", pattern.name(), workload.sweep, workload.layout);
    }
}

fn measure(Arguments { filters, write, .. }: Arguments) -> Result<(), String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut report = Report::new(filters);
    rows::run(&mut report);
    if !report.is_empty() {
        println!("\n{}", report.summary());
    } else if !report.wants("plots") {
        return Err("no row has such a name; docs/performance.md lists them".into());
    }
    if write {
        let results = format!("{}\n\n{}", report.summary(), report.table());
        page::write(&root.join("docs/performance.md"), &results)
            .map_err(|error| format!("cannot write docs/performance.md: {error}"))?;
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
    if let Some(count) = arguments.print {
        print_patterns(&arguments.filters, count);
    } else if let Err(message) = measure(arguments) {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
