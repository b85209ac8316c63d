//! Measures ORC against its targets. `scripts/bench` runs this, and `docs/performance.md` has the method.

mod report;
mod rows;
mod timing;

use std::process::ExitCode;

use clap::Parser;
use orc_bench::workloads::patterns::Pattern;

use report::Report;

/// Measures ORC against its targets, and prints a table.
#[derive(Parser)]
struct Arguments {
    /// Runs only the rows whose names contain one of these, as in `resize/` or `simple-flow/100/`
    filters: Vec<String>,
    /// Prints the layouts of the six patterns with this many widgets instead, for `orc solve`
    #[arg(long, value_name = "COUNT")]
    print: Option<usize>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(count) = arguments.print {
        let wanted = |name: &str| arguments.filters.iter().all(|filter| name.contains(filter));
        for pattern in Pattern::ALL.into_iter().filter(|pattern| wanted(pattern.name())) {
            let workload = pattern.workload(count);
            println!("# {}: {:?}\n{}", pattern.name(), workload.sweep, workload.layout);
        }
        return ExitCode::SUCCESS;
    }
    let mut report = Report::new(arguments.filters);
    rows::run(&mut report);
    if report.is_empty() {
        eprintln!("error: no row has such a name; docs/performance.md lists them");
        return ExitCode::FAILURE;
    }
    println!("\n{}", report.summary());
    ExitCode::SUCCESS
}
