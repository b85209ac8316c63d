//! The `orc` command.

use std::io::Read;

use clap::Parser;
use orc_layout::{Extent, Kind, Layout, Solver, Viewport};
use serde_json::{Map, json};

#[derive(Parser)]
enum Command {
    Solve {
        file: String,
        #[arg(long)]
        size: Vec<String>,
        #[arg(long)]
        json: bool,
        #[arg(long)]
        rtl: bool,
        #[arg(long)]
        snap: Option<f64>,
    },
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Command::Solve { file, size, rtl, snap, .. } = Command::parse();
    let mut bytes = Vec::new();
    if file == "-" {
        std::io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = std::fs::read(&file)?;
    }
    let layout = Layout::from_bytes(&bytes).map_err(|error| error.to_string())?;
    let mut solver = Solver::new(layout.clone())?;
    for size in size {
        let (width, height) = size.split_once('x').ok_or("a size is WxH")?;
        let extent =
            |text: &str| if text == "auto" { Ok(Extent::Auto) } else { text.parse().map(Extent::Fixed) };
        let solution =
            solver.solve(Viewport::new(extent(width)?, extent(height)?).rtl(rtl).snap(snap.unwrap_or(0.0)));
        let (mut rects, mut hidden) = (Map::new(), Vec::new());
        for (node, name) in layout.nodes().filter_map(|node| Some((node, layout.name(node)?))) {
            match solution.rect(node) {
                Some(rect) => {
                    drop(rects.insert(name.into(), json!([rect.x, rect.y, rect.width, rect.height])))
                }
                None if layout.kind(node) == Some(Kind::Widget) => hidden.push(name),
                None => {}
            }
        }
        let stats = solution.stats();
        let conflicts: Vec<_> = solution.conflicts().iter().map(|conflict| &conflict.message).collect();
        let line = json!({
            "size": solution.size(), "fits": solution.fits(), "loss": solution.loss(), "optimal": solution.optimal(),
            "rects": rects, "hidden": hidden, "conflicts": conflicts,
            "stats": {"micros": stats.time.as_secs_f64() * 1e6, "nodes": stats.nodes, "qp_solves": stats.qp_solves,
                "qp_warm": stats.qp_warm, "qp_iterations": stats.qp_iterations, "z3_calls": stats.z3_calls},
        });
        println!("{line}");
    }
    Ok(())
}
