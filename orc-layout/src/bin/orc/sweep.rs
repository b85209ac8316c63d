//! `orc sweep`

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};

use indicatif::{ProgressBar, ProgressStyle};
use orc_layout::strategy::ChoiceKind;
use orc_layout::{Decision, Solver};
use serde_json::json;

use crate::arguments::Sweep;
use crate::files::Input;
use crate::{Failure, json_number, map, rounded};

const MOST_SIZES: f64 = 4e6;

pub fn run(arguments: &Sweep, out: &mut dyn Write) -> Result<(), Failure> {
    let input = Input::read(&arguments.file)?;
    let Sweep { width, height, step, .. } = arguments;
    let [columns, rows] =
        [width, height].map(|range| ((range.end() - range.start()) / step - 1e-9).ceil() + 1.0);
    if columns * rows > MOST_SIZES {
        let count = columns * rows;
        return Err(Failure::Message(format!(
            "error: that is {count} sizes, above the limit of {MOST_SIZES}\nhelp: take a larger `--step`"
        )));
    }
    let samples = |range: &RangeInclusive<f64>, count: f64| {
        (0..count as u32).map(|index| (range.start() + f64::from(index) * step).min(*range.end())).collect()
    };
    let survey =
        Survey::take(input.solver(&arguments.search)?, [samples(width, columns), samples(height, rows)]);
    if let Some(path) = &arguments.svg {
        input.write_picture(path, &map::draw(&survey, &input.name))?;
    }
    Ok(if arguments.json { survey.print_json(out) } else { survey.print(*step, out) }?)
}

/// Samples that form a rectangle, by their indices on each axis.
pub type Area = [Range<usize>; 2];

/// The sizes at which one arrangement wins, or at which nothing fits.
pub struct Region {
    /// `None` where nothing fits.
    pub label: Option<String>,
    /// `None` if the layout has no stages, and where nothing fits.
    pub stage: Option<u32>,
    pub choices: Vec<String>,
    /// They cover it and do not overlap.
    pub areas: Vec<Area>,
    /// The largest rectangle in it.
    pub core: Area,
}

impl Region {
    fn count(&self) -> usize {
        self.areas.iter().map(count).sum()
    }

    fn bounds(&self) -> Area {
        [0, 1].map(|axis| {
            let spans = self.areas.iter().map(|area| area[axis].clone());
            spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
        })
    }

    pub fn description(&self) -> String {
        let stage = self.stage.map(|stage| format!("stage {stage}"));
        match (&self.label, stage) {
            (None, _) => "nothing fits".into(),
            (_, stage) if self.choices.is_empty() => {
                stage.unwrap_or_else(|| "no choice sets it apart".into())
            }
            (_, Some(stage)) => format!("{stage}: {}", self.choices.join("; ")),
            (_, None) => self.choices.join("; "),
        }
    }
}

fn count([columns, rows]: &Area) -> usize {
    columns.len() * rows.len()
}

/// The answers on a grid of sizes.
pub struct Survey {
    /// The widths and the heights tried.
    pub samples: [Vec<f64>; 2],
    /// Largest first, and last where nothing fits.
    pub regions: Vec<Region>,
    unproved: usize,
}

impl Survey {
    fn take(mut solver: Solver, samples: [Vec<f64>; 2]) -> Self {
        let [widths, heights] = &samples;
        // It draws itself only on a terminal.
        let progress = ProgressBar::new((widths.len() * heights.len()) as u64);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} sizes, {eta} left") {
            progress.set_style(style);
        }
        let (mut regions, mut known, mut unproved) = (Vec::new(), HashMap::new(), 0);
        // The areas that reach the row before, by their region and columns.
        let mut open: HashMap<(usize, Range<usize>), usize> = HashMap::new();
        // For each column, its last winner and the row since which that has won.
        let mut streaks = vec![(usize::MAX, 0); widths.len()];
        for (row, &height) in heights.iter().enumerate() {
            let winners: Vec<usize> = (widths.iter())
                .map(|&width| {
                    progress.inc(1);
                    let solution = solver.solve((width, height));
                    unproved += usize::from(!solution.optimal());
                    let arrangement = solution.fits().then(|| solution.arrangement());
                    *known.entry(arrangement).or_insert_with(|| {
                        let (stage, choices) = arrangement.map(|_| choices(&mut solver)).unwrap_or_default();
                        regions.push(Region {
                            label: arrangement.map(|_| String::new()),
                            stage,
                            choices,
                            areas: vec![],
                            core: Area::default(),
                        });
                        regions.len() - 1
                    })
                })
                .collect();
            for (streak, &winner) in
                streaks.iter_mut().zip(&winners).filter(|(streak, winner)| streak.0 != **winner)
            {
                *streak = (winner, row);
            }
            let (above, mut start) = (std::mem::take(&mut open), 0);
            for run in winners.chunk_by(|a, b| a == b) {
                let key = (run[0], start..start + run.len());
                let Region { areas, core, .. } = &mut regions[run[0]];
                grow_core(core, key.1.clone(), row, |column| streaks[column].1);
                let area = above.get(&key).copied().unwrap_or_else(|| {
                    areas.push([key.1.clone(), row..row]);
                    areas.len() - 1
                });
                areas[area][1].end += 1;
                start += run.len();
                open.insert(key, area);
            }
        }
        progress.finish_and_clear();
        name(&mut regions);
        Self { samples, regions, unproved }
    }

    fn limits(&self, area: &Area) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| [area[axis].start, area[axis].end - 1].map(|index| self.samples[axis][index]))
    }

    /// As in "300..420 × 600".
    pub fn ranges(&self, area: &Area) -> String {
        let range = |[min, max]: [f64; 2]| {
            let (min, max) = (rounded(min, 2), rounded(max, 2));
            if min == max { min.to_string() } else { format!("{min}..{max}") }
        };
        self.limits(area).map(range).join(" × ")
    }

    fn whole(&self) -> Area {
        [0, 1].map(|axis| 0..self.samples[axis].len())
    }

    fn print(&self, step: f64, out: &mut dyn Write) -> io::Result<()> {
        const MOST_AREAS: usize = 4;
        let total = count(&self.whole());
        writeln!(out, "Tried {total} sizes in {}, {step} px apart.", self.ranges(&self.whole()))?;
        if self.unproved > 0 {
            writeln!(out, "At {} of them the answer was not proved optimal.", self.unproved)?;
        }
        for region in &self.regions {
            let share = 100.0 * region.count() as f64 / total as f64;
            let label = region.label.as_deref().unwrap_or("-");
            writeln!(out, "\n{label:<3}{share:>5.1}%  {}", region.description())?;
            if region.areas.len() <= MOST_AREAS {
                region
                    .areas
                    .iter()
                    .try_for_each(|area| writeln!(out, "{:11}at {}", "", self.ranges(area)))?;
            } else {
                let (bounds, core) = (self.ranges(&region.bounds()), self.ranges(&region.core));
                writeln!(out, "{:11}within {bounds}, and everywhere in {core}", "")?;
            }
        }
        Ok(())
    }

    fn print_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let ranges = |area: &Area| {
            let [width, height] = self.limits(area).map(|range| range.map(json_number));
            json!({ "width": width, "height": height })
        };
        self.regions.iter().try_for_each(|region| {
            let line = json!({
                "label": region.label,
                "fits": region.label.is_some(),
                "stage": region.label.as_ref().map(|_| region.stage.unwrap_or(0)),
                "choices": region.choices,
                "sizes": region.count(),
                "areas": region.areas.iter().map(ranges).collect::<Vec<_>>(),
            });
            writeln!(out, "{line}")
        })
    }
}

/// Replaces `core` with any larger rectangle that ends at `row` within `columns`, each of which is free from
/// its `top` row down.
fn grow_core(core: &mut Area, columns: Range<usize>, row: usize, top: impl Fn(usize) -> usize) {
    // The rectangles that may still widen, by left column and top row, tallest last.
    let mut widening: Vec<(usize, usize)> = Vec::new();
    for column in columns.start..=columns.end {
        let (mut left, top) = (column, if column < columns.end { top(column) } else { row + 1 });
        while let Some((start, taller)) = widening.pop_if(|(_, other)| *other <= top) {
            let ended = [start..column, taller..row + 1];
            if count(&ended) > count(core) {
                *core = ended;
            }
            left = start;
        }
        widening.push((left, top));
    }
}

/// The stage of the last answer, if the layout has stages, and its other choices.
fn choices(solver: &mut Solver) -> (Option<u32>, Vec<String>) {
    let (stage, choices): (Vec<_>, Vec<_>) =
        solver.choices().into_iter().partition(|choice| choice.kind == ChoiceKind::Stage);
    let in_words = |choice: &Decision| match choice.position {
        // "The Pivot" could be any of them.
        Some(position) if choice.node.is_some_and(|node| solver.layout().name(node).is_none()) => {
            format!("{} at {position} {}", choice.subject, choice.chosen)
        }
        _ => choice.to_string(),
    };
    (stage.first().map(|_| solver.solution().stage()), choices.iter().map(in_words).collect())
}

/// Puts the regions in order, labels them, and drops the choices that they all share.
fn name(regions: &mut [Region]) {
    regions.sort_by_cached_key(|region| (region.label.is_none(), std::cmp::Reverse(region.count())));
    let fitting = regions.iter().filter(|region| region.label.is_some()).count();
    let mut uses: HashMap<String, usize> = HashMap::new();
    for choice in regions.iter().flat_map(|region| &region.choices) {
        *uses.entry(choice.clone()).or_default() += 1;
    }
    for (index, region) in regions.iter_mut().enumerate() {
        region.choices.retain(|choice| uses[choice] < fitting);
        region.label = region.label.as_ref().map(|_| letters(index));
    }
}

/// A to Z, then AA, AB and so on.
fn letters(index: usize) -> String {
    let before = if index < 26 { String::new() } else { letters(index / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}
