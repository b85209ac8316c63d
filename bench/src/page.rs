//! Puts the results into the docs.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

const START: &str = "<!-- scripts/bench --write fills in from here -->";
const END: &str = "<!-- to here -->";

pub fn machine() -> String {
    let cpus = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpus.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or(std::env::consts::ARCH, |model| model.1);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc =
        Command::new("rustc").arg("--version").output().map(|output| output.stdout).unwrap_or_default();
    let rustc = String::from_utf8_lossy(&rustc).split_whitespace().take(2).collect::<Vec<_>>().join(" ");
    format!(
        "Measured on {model} ({cores} cores, {}), built by {rustc} in release mode.",
        std::env::consts::OS
    )
}

/// Replaces what is between the marks in `page`.
pub fn write(page: &Path, results: &str) -> io::Result<()> {
    let old = fs::read_to_string(page)?;
    let parts = old.split_once(START).and_then(|(before, rest)| Some((before, rest.split_once(END)?.1)));
    let (before, after) = parts.ok_or_else(|| io::Error::other(format!("it lacks `{START}` or `{END}`")))?;
    fs::write(page, format!("{before}{START}\n\n{results}\n\n{END}{after}"))
}
