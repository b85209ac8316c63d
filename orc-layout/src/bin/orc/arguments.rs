//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, Parser};
use orc_layout::{Extent, Size, Solver, strategy};

/// Solves adaptive layouts that are written in the .orc notation.
#[derive(Parser)]
#[command(
    name = "orc",
    version,
    after_help = "\
Examples:
  orc solve app.orc --size 640x480            Where everything goes in that window
  orc sweep app.orc --svg map.svg             Which arrangement wins at which sizes
  orc check app.orc                           Errors, blinks, and choices that are never taken
  echo 'Row(a, b)' | orc solve - --size 300x100 --json"
)]
pub enum Command {
    /// Find the best arrangement for one or more window sizes
    #[command(after_help = "\
Examples:
  orc solve app.orc --size 640x480
  orc solve app.orc --size 360xauto --json            The height that a phone needs
  orc solve app.orc --size 900x400 --size 400x900 --svg both.svg
  orc solve app.orc --size 640x480 --explain          Why each choice went as it did")]
    Solve(Solve),
    /// Show which arrangement wins at which sizes, and where nothing fits
    #[command(after_help = "\
Examples:
  orc sweep app.orc --svg map.svg
  orc sweep app.orc --width 300..900 --height 600 --step 1     The exact breakpoints at one height")]
    Sweep(Sweep),
    /// Report errors, and warn of blinks, slivers, and what has no effect or never wins
    #[command(after_help = "\
Examples:
  orc check app.orc
  orc check layouts/*.orc --strict            For a CI: any warning fails")]
    Check(Check),
}

#[derive(Args)]
pub struct Solve {
    /// The layout, or - for standard input
    pub file: PathBuf,
    /// A window size; either side may be `auto`. Several are solved in order by one solver
    #[arg(long = "size", value_name = "WxH", required = true, allow_hyphen_values = true, value_parser = size)]
    pub sizes: Vec<[Extent; 2]>,
    /// Solve each size with a new solver
    #[arg(long)]
    pub cold: bool,
    #[command(flatten)]
    pub search: Search,
    /// Mirror the layout, for right-to-left scripts
    #[arg(long)]
    pub rtl: bool,
    /// Round edges to device pixels, at this many to a logical pixel
    #[arg(long, value_name = "SCALE", allow_hyphen_values = true, value_parser = scale)]
    pub snap: Option<f64>,
    /// Print one line of JSON for each size
    #[arg(long)]
    pub json: bool,
    /// Say what each choice took, and what the runner-up would have cost
    #[arg(long)]
    pub explain: bool,
    /// Draw the named rectangles, the sizes side by side
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct Sweep {
    /// The layout, or - for standard input
    pub file: PathBuf,
    /// The widths to try, or one width
    #[arg(long, value_name = "MIN..MAX", default_value = "100..1600", value_parser = range)]
    pub width: RangeInclusive<f64>,
    /// The heights to try, or one height
    #[arg(long, value_name = "MIN..MAX", default_value = "100..1200", value_parser = range)]
    pub height: RangeInclusive<f64>,
    /// The distance between the sizes tried
    #[arg(long, value_name = "PIXELS", default_value = "20", value_parser = step)]
    pub step: f64,
    #[command(flatten)]
    pub search: Search,
    /// Print one line of JSON for each arrangement
    #[arg(long)]
    pub json: bool,
    /// Draw the arrangements as a map over width and height
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct Check {
    /// The layouts, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Exit with 1 if there is any warning
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Search {
    /// The method of solving
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = strategy::NAMES[0], value_parser = strategies())]
    pub strategy: String,
    /// The work that one solve may take before it settles for the best so far, or `frame` for a few milliseconds' worth
    #[arg(long, value_name = "WORK", value_parser = budget, default_value_t = Solver::DEFAULT_BUDGET)]
    pub budget: u64,
}

fn budget(text: &str) -> Result<u64, String> {
    match text.parse() {
        _ if text.eq_ignore_ascii_case("frame") => Ok(Solver::FRAME_BUDGET),
        Ok(work) => Ok(work),
        Err(_) => Err("a budget is a whole number, or `frame`".into()),
    }
}

/// A build without Z3 does not list `pure-z3`, but takes the name so that it can say what is missing.
fn strategies() -> PossibleValuesParser {
    let built = strategy::NAMES.iter().map(PossibleValue::new);
    PossibleValuesParser::new(built.chain([PossibleValue::new("pure-z3").hide(true)]))
}

fn number(text: &str, allowed: RangeInclusive<f64>) -> Result<f64, String> {
    let text = text.trim();
    match text.to_ascii_lowercase().trim_end_matches("px").trim_end().parse() {
        Ok(value) if allowed.contains(&value) => Ok(value),
        Ok(_) => Err(format!("`{text}` is not from {} to {}", allowed.start(), allowed.end())),
        Err(_) if text.contains(',') => Err(format!("`{text}` has a comma; write a fraction as in `1.5`")),
        Err(_) => Err(format!("`{text}` is not a number")),
    }
}

fn length(text: &str) -> Result<f64, String> {
    number(text, 0.0..=Size::LIMIT)
}

fn scale(text: &str) -> Result<f64, String> {
    number(text, 0.01..=100.0)
}

fn step(text: &str) -> Result<f64, String> {
    number(text, 0.01..=Size::LIMIT)
}

fn size(text: &str) -> Result<[Extent; 2], String> {
    // The unit has an x of its own.
    let text = text.to_ascii_lowercase().replace("px", " ");
    let (width, height) =
        text.split_once(['x', '×']).ok_or("a size is WIDTHxHEIGHT, as in 640x480 or 640xauto")?;
    let extent =
        |side: &str| if side.trim() == "auto" { Ok(Extent::Auto) } else { length(side).map(Extent::Fixed) };
    Ok([extent(width)?, extent(height)?])
}

fn range(text: &str) -> Result<RangeInclusive<f64>, String> {
    let (min, max) = text.split_once("..").unwrap_or((text, text));
    let range = length(min)?..=length(max)?;
    if range.is_empty() { Err(format!("{min} is above {max}")) } else { Ok(range) }
}
