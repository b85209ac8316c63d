//! The paper's six patterns, at any widget count.
//!
//! Widgets have the paper's loss, and mixed sizes with min < preferred < max. The window is 640 to 960 wide,
//! and as tall as the widgets prefer at 800. So they are squeezed at one end of the sweep and stretched at
//! the other, and no choice is free.

use fastrand::Rng;

use super::{Sweep, Workload, lines};

/// The height that a widget takes on average, in a flow 800 wide.
const SHARE: f64 = 84.0 * 36.0 / 800.0;
const SEED: u64 = 2;

/// One of the patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// A flow above a page.
    Flow,
    /// A flow above a page, which goes on in columns beside it.
    Connected,
    /// A flow around a picture.
    Around,
    /// A flow with the same count in each line, above a page.
    Balanced,
    /// A flow above a page in too little height, with every third widget optional and an overflow button.
    Optional,
    /// A flow that is either above a page or beside it.
    Alternative,
}

impl Pattern {
    /// Every pattern, in the paper's order.
    pub const ALL: [Self; 6] =
        [Self::Flow, Self::Connected, Self::Around, Self::Balanced, Self::Optional, Self::Alternative];

    /// The name in the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flow => "simple-flow",
            Self::Connected => "connected-flows",
            Self::Around => "flow-around",
            Self::Balanced => "balanced-flow",
            Self::Optional => "optional-widgets",
            Self::Alternative => "alternative-positions",
        }
    }

    /// The pattern with `count` widgets in its flows.
    pub fn workload(self, count: usize) -> Workload {
        self.seeded(count, SEED)
    }

    /// The same with other sizes for the widgets.
    pub fn seeded(self, count: usize, seed: u64) -> Workload {
        self.workload_with(count, "", seed)
    }

    /// The same with widgets that do not mind more room, as the toolkit's.
    pub fn without_stretch(self, count: usize) -> Workload {
        self.workload_with(count, "stretch = 0, ", SEED)
    }

    fn workload_with(self, count: usize, stretch: &str, seed: u64) -> Workload {
        let mut rng = Rng::with_seed(seed);
        let widgets = lines(count, |index| {
            let (width, height) = (rng.u32(40..=120), rng.u32(28..=36));
            let mut sizes =
                format!("width = {}..{width}..{}, height = 20..{height}..56", width * 3 / 5, width * 3 / 2);
            if self == Self::Optional && index % 3 == 2 {
                sizes += &format!(", optional = {}", rng.u32(50..=1000));
            }
            format!("w{index}({stretch}{sizes}),")
        });
        let page = |height: f64| {
            format!("page({stretch}width = 200..600.., height = 60..{height}.., weight = 0.01)")
        };
        let flow = (SHARE * count as f64).round().max(36.0);
        let above_page = |inside: &str| format!("Column(HorizontalFlow(gap = 4, {inside}), {})", page(300.0));
        let (notation, height) = match self {
            Self::Flow => (above_page(&widgets), flow + 300.0),
            Self::Balanced => (above_page(&format!("balance = equal, {widgets}")), flow + 300.0),
            Self::Optional => {
                let more = format!("more({stretch}width = 24..32..48, height = 20..32..56, overflow = true)");
                (above_page(&format!("{widgets} {more}")), (0.8 * flow).round() + 200.0)
            }
            Self::Connected => {
                let below = (0.5 * flow).round() + 300.0;
                let flows = format!(
                    "HorizontalFlow(gap = 4, next = side, {widgets}), Row(side: VerticalFlow(gap = 4)"
                );
                (format!("Column({flows}, {}))", page(below)), (0.75 * flow).round() + below)
            }
            Self::Around => {
                let band = (flow / 3.0).round().max(36.0);
                let picture = format!("picture(width = 200, height = {band})");
                let notation = format!("FlowAround(gap = 4, x = 240, y = {band}, {picture}, {widgets})");
                (notation, (flow + band / 4.0).round().max(3.0 * band))
            }
            Self::Alternative => {
                let height = 2.0 * flow + 100.0;
                let root = format!("Column(tools, Row(tools, {}))", page(0.75 * height));
                (format!("let tools = HorizontalFlow(gap = 4, {widgets})\n{root}"), height)
            }
        };
        Workload::parse(&notation, Sweep::widths(640.0, 960.0, height))
    }
}
