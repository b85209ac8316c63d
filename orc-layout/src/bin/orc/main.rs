//! The `orc` command: solves, maps and checks `.orc` files.

mod arguments;
mod check;
mod files;
mod flicker;
mod map;
mod picture;
mod solve;
mod svg;
mod sweep;
mod trial;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

/// Why a command stopped.
enum Failure {
    /// What to tell the user.
    Message(String),
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn main() -> ExitCode {
    let command = Command::parse();
    let out = &mut BufWriter::new(io::stdout().lock());
    let result = match command {
        Command::Solve(arguments) => solve::run(&arguments, out),
        Command::Sweep(arguments) => sweep::run(&arguments, out),
        Command::Check(arguments) => check::run(&arguments, out),
    };
    let message = match result.and(out.flush().map_err(Failure::from)) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has all that it wants, as `head` does.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("error: cannot write the output: {error}"),
        Err(Failure::Message(message)) => message,
    };
    // If standard error is closed too, the exit code is all that is left.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::FAILURE
}

/// A length or a loss, rounded so that the noise of floating point does not show.
fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    if value.abs() < 1e9 { (value * scale).round() / scale + 0.0 } else { value }
}

/// Whole numbers have no fraction, as in `[640, 480]`.
fn json_number(value: f64) -> serde_json::Value {
    let value = rounded(value, 6);
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}
