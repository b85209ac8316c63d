//! `orc solve`

use std::fmt::Display;
use std::io::{self, Write};

use orc_layout::{Kind, Layout, NodeId, Position, Rect, Setting, Solution, Viewport};
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use crate::arguments::Solve;
use crate::files::Input;
use crate::picture::Picture;
use crate::{Failure, json_number, rounded};

pub fn run(arguments: &Solve, out: &mut dyn Write) -> Result<(), Failure> {
    let input = Input::read(&arguments.file)?;
    let mut solver = input.solver(&arguments.search)?;
    let mut picture = arguments.svg.as_ref().map(|path| (path, Picture::default()));
    let mut printed = Ok(());
    for (index, &[width, height]) in arguments.sizes.iter().enumerate() {
        if arguments.cold && index > 0 {
            solver = input.solver(&arguments.search)?;
        }
        let viewport = Viewport::new(width, height).right_to_left(arguments.rtl);
        let solution = solver.solve(arguments.snap.map_or(viewport, |scale| viewport.snap(scale))).clone();
        let reasons = arguments
            .explain
            .then(|| solver.explain(None).iter().map(|it| with_line(it.decision.position, it)).collect());
        let answer = Answer { layout: &input.layout, solution, reasons };
        // The picture is still wanted when nobody reads the text.
        printed = printed.and_then(|()| {
            if arguments.json {
                writeln!(out, "{}", answer.json())?;
            } else {
                out.write_all(if index > 0 { b"\n" } else { b"" })?;
                answer.print(out)?;
            }
            out.flush()
        });
        match &mut picture {
            Some((_, picture)) => picture.add(&answer),
            None if printed.is_err() => break,
            None => {}
        }
    }
    if let Some((path, picture)) = picture {
        input.write_picture(path, &picture.finish(&input.name))?;
    }
    Ok(printed?)
}

/// A solution in the layout's names.
pub struct Answer<'a> {
    pub layout: &'a Layout,
    pub solution: Solution,
    /// Why each choice went as it did, if that was asked.
    reasons: Option<Vec<String>>,
}

impl Answer<'_> {
    /// The shown widgets and named containers, in reading order.
    pub fn rects(&self) -> impl Iterator<Item = (&str, NodeId, Rect)> {
        let shown = self.solution.shown().iter();
        shown.filter_map(|&node| Some((self.layout.name(node)?, node, self.solution.rect(node)?)))
    }

    pub fn hidden(&self) -> Vec<&str> {
        let widgets = self.layout.nodes().filter(|&node| self.layout.kind(node) == Some(Kind::Widget));
        widgets
            .filter(|&node| self.solution.rect(node).is_none())
            .filter_map(|node| self.layout.name(node))
            .collect()
    }

    /// As in "640 × 480, loss 12.5".
    pub fn headline(&self) -> String {
        let (width, height) = self.solution.size();
        let [width, height, loss] = [width, height, self.solution.loss()].map(|value| rounded(value, 2));
        let fits = if self.solution.fits() { "" } else { ", does not fit" };
        let optimal = match (self.solution.optimal(), self.solution.stats().out_of_budget) {
            (true, _) => "",
            (false, true) => ", not proved optimal within the budget",
            (false, false) => ", not proved optimal",
        };
        let is_staged = |setting: &Setting| {
            matches!(setting, Setting::HideStage(_) | Setting::TurnStage(_) | Setting::ShowStage(_))
        };
        let has_stages = self
            .layout
            .nodes()
            .filter_map(|node| self.layout.options(node))
            .any(|all| all.iter().any(is_staged));
        let stage = if has_stages { format!(", stage {}", self.solution.stage()) } else { String::new() };
        format!("{width} × {height}{stage}, loss {loss}{fits}{optimal}")
    }

    fn conflicts(&self) -> impl Iterator<Item = String> {
        self.solution.conflicts().iter().map(|conflict| with_line(conflict.position, &conflict.message))
    }

    fn json(&self) -> Value {
        let Self { solution, .. } = self;
        let corners = |rect: Rect| Value::from([rect.x, rect.y, rect.width, rect.height].map(json_number));
        let rects: Map<_, _> = self.rects().map(|(name, _, rect)| (name.into(), corners(rect))).collect();
        let stats = solution.stats();
        let mut answer = json!({
            "size": <[f64; 2]>::from(solution.size()).map(json_number),
            "fits": solution.fits(),
            "loss": json_number(solution.loss()),
            "optimal": solution.optimal(),
            "stage": solution.stage(),
            "rects": rects,
            "hidden": self.hidden(),
            "conflicts": self.conflicts().collect::<Vec<_>>(),
            "stats": {
                "micros": json_number(stats.time.as_secs_f64() * 1e6),
                "nodes": stats.nodes,
                "qp_solves": stats.qp_solves,
                "qp_warm": stats.qp_warm,
                "qp_iterations": stats.qp_iterations,
                "z3_calls": stats.z3_calls,
                "work": stats.work,
                "out_of_budget": stats.out_of_budget,
            },
        });
        if let Some(reasons) = &self.reasons {
            answer["reasons"] = json!(reasons);
        }
        answer
    }

    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.headline())?;
        let names = self.rects().map(|(name, ..)| name.width()).max().unwrap_or(0).min(40);
        writeln!(out, "  {:names$} {:>9} {:>9} {:>9} {:>9}", "", "x", "y", "width", "height")?;
        for (name, _, rect) in self.rects() {
            let [x, y, width, height] =
                [rect.x, rect.y, rect.width, rect.height].map(|value| rounded(value, 2));
            let padding = names.saturating_sub(name.width());
            writeln!(out, "  {name}{:padding$} {x:>9} {y:>9} {width:>9} {height:>9}", "")?;
        }
        let hidden = self.hidden();
        if !hidden.is_empty() {
            writeln!(out, "  hidden: {}", hidden.join(", "))?;
        }
        self.conflicts().try_for_each(|conflict| writeln!(out, "  conflict: {conflict}"))?;
        match self.reasons.as_deref() {
            Some([]) => writeln!(out, "  There was no choice to make."),
            reasons => reasons.into_iter().flatten().try_for_each(|reason| writeln!(out, "  {reason}")),
        }
    }
}

fn with_line(position: Option<Position>, text: impl Display) -> String {
    position.map_or_else(|| text.to_string(), |position| format!("line {}: {text}", position.line))
}
