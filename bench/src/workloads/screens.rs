//! Screens shaped like those of real apps: widgets do not mind more room, and children have choices.

use fastrand::Rng;
use orc_layout::{
    Anchor, Configure, Layout, Node, column, either, flow_around, horizontal_flow, pivot, place, require,
    row, vertical_flow, widget,
};

use super::{Sweep, WIDTHS, Workload};

/// The count of items that a screen usually has.
pub const USUAL: usize = 40;

/// One of the screens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    /// Tools above a page, which go on in columns beside it.
    Ribbon,
    /// The same, with stages that say when a tool is an icon or hidden.
    StagedRibbon,
    /// Tools above a page, with an overflow button.
    Toolbar,
    /// Optional chips in three lines at most, with an overflow button, above a page.
    Tags,
    /// Chips that are either above a page or beside it.
    Palette,
    /// Chips around a photo.
    Around,
    /// A scrolling flow of cards, each with a title that wraps and buttons that turn.
    Feed,
    /// The same as a grid of equal cards with margins, whose covers keep their ratio.
    EqualFeed,
    /// A scrolling column of rows that turn, with rules that line up their fields.
    Form,
}

impl Screen {
    /// Every screen.
    pub const ALL: [Self; 9] = [
        Self::Ribbon,
        Self::StagedRibbon,
        Self::Toolbar,
        Self::Tags,
        Self::Palette,
        Self::Around,
        Self::Feed,
        Self::EqualFeed,
        Self::Form,
    ];

    /// The name in the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ribbon => "ribbon",
            Self::StagedRibbon => "staged-ribbon",
            Self::Toolbar => "toolbar",
            Self::Tags => "tags",
            Self::Palette => "palette",
            Self::Around => "around",
            Self::Feed => "feed",
            Self::EqualFeed => "equal-feed",
            Self::Form => "form",
        }
    }

    /// The screen with `count` items, in a window whose height grows with them.
    pub fn workload(self, count: usize, seed: u64) -> Workload {
        let height = count as f64 * if self == Self::Around { 10.0 } else { 20.0 };
        let sweep = Sweep::widths(WIDTHS.start, WIDTHS.end, height);
        let layout = self.layout(count, &mut Rng::with_seed(seed));
        let scrolls = matches!(self, Self::Feed | Self::EqualFeed | Self::Form);
        Workload { scrolls, ..Workload::new(layout, sweep) }
    }

    /// The same in the window for the usual count.
    pub fn crammed(self, count: usize, seed: u64) -> Workload {
        Workload { sweep: self.workload(USUAL, seed).sweep, ..self.workload(count, seed) }
    }

    fn layout(self, count: usize, rng: &mut Rng) -> Layout {
        let mut items = |item: fn(usize, &mut Rng) -> Node| -> Vec<Node> {
            (0..count).map(|index| item(index, rng)).collect()
        };
        let more = |width, height| [control("more", width, height).overflow(true)];
        let mut layout = Layout::default();
        let root = match self {
            Self::Ribbon => ribbon(items(tool)),
            Self::StagedRibbon => ribbon(items(staged_tool)),
            Self::Toolbar => {
                let tools = items(tool).into_iter().chain(more(36, 32));
                column([horizontal_flow(tools).gap(4).wrap(400), page()]).gap(6)
            }
            Self::Tags => {
                let tags = items(chip).into_iter().map(|chip| chip.optional(50)).chain(more(48, 28));
                column([horizontal_flow(tags).height((28, 92, 92)).stretch(0).gap(4), page()])
            }
            Self::Palette => {
                let tools = layout.define(horizontal_flow(items(chip)).name("tools").gap(4));
                column([place(tools), row([place(tools).cost(200), page()]).gap(6)]).gap(6)
            }
            Self::Around => {
                let photo = widget("photo").width(180).height(160).stretch(0);
                flow_around(photo, items(chip)).x(200).y(64).gap(4)
            }
            Self::Feed => horizontal_flow(items(card)).gap(12).padding(12),
            Self::EqualFeed => horizontal_flow(items(equal_card)).equal(true).padding(6),
            Self::Form => {
                let left = |index: usize| format!("field{index}").left();
                for index in 1..count {
                    layout.add_rule(require(left(index - 1).equals(left(index))));
                }
                column(items(entry)).gap(10).padding(16)
            }
        };
        layout.set_root(root);
        layout
    }
}

fn ribbon(tools: Vec<Node>) -> Node {
    let top = horizontal_flow(tools).gap(4).wrap(400).next("side");
    let side = vertical_flow([]).name("side").gap(4).wrap(800);
    column([top, row([side, page()]).gap(6)]).gap(6)
}

fn page() -> Node {
    widget("page").width((240, 700)).height((200, 520)).weight(0.01).grow(1)
}

/// A widget that can give up some of its padding, as a button does.
fn control(name: impl AsRef<str>, width: u32, height: u32) -> Node {
    widget(name).width((width - 12, width, width)).height(height).stretch(0)
}

/// A widget that fills the width that it is given.
fn filler(name: String, width: (u32, u32), height: u32) -> Node {
    widget(name).width(width).height(height).stretch(0).grow_x(1)
}

/// A stand-in for text, on one line, two or three. Words seldom break evenly, which takes some more width.
fn text(name: &str, length: u32) -> Node {
    either((1..=3).map(|lines| {
        let ragged = if lines > 1 { 9 } else { 0 };
        widget(format!("{name}_{lines}")).width(length / lines + ragged).height(18 * lines).stretch(0)
    }))
}

fn chip(index: usize, rng: &mut Rng) -> Node {
    control(format!("chip{index}"), rng.u32(44..=130), 28)
}

/// A label, or at a price an icon. Every third may be hidden.
fn tool(index: usize, rng: &mut Rng) -> Node {
    let label = control(format!("tool{index}"), rng.u32(64..=120), 32);
    let tool = either([label, control(format!("icon{index}"), 36, 32).cost(60)]);
    if index % 3 == 2 { tool.optional(1000 << rng.u32(0..3)) } else { tool }
}

/// The same at the same prices. The labels become icons in three stages, and in three more the tools hide.
fn staged_tool(index: usize, rng: &mut Rng) -> Node {
    let label = control(format!("tool{index}"), rng.u32(64..=120), 32);
    let icon = control(format!("icon{index}"), 36, 32).cost(60).show_stage(rng.u32(1..=3));
    let (tool, rank) = (either([label, icon]), rng.u32(0..3));
    if index % 3 == 2 { tool.optional(1000 << rank).hide_stage(4 + rank) } else { tool }
}

fn card(index: usize, rng: &mut Rng) -> Node {
    card_under(filler(format!("cover{index}"), (100, 200), 120), index, rng)
}

fn equal_card(index: usize, rng: &mut Rng) -> Node {
    let cover = widget(format!("cover{index}")).width((100, 200)).grow_x(1).aspect(1.6).margin_bottom(4);
    card_under(cover, index, rng).margin(6)
}

fn card_under(cover: Node, index: usize, rng: &mut Rng) -> Node {
    let title = text(&format!("title{index}"), rng.u32(120..=480));
    let open = control(format!("open{index}"), 96, 32);
    let share = control(format!("share{index}"), rng.u32(80..=170), 32);
    let buttons = pivot(row([open, share]).gap(4)).turned(100);
    column([cover, title, buttons]).width((200, 280, 360)).stretch(0).grow_x(1).padding(8).gap(6)
}

fn entry(index: usize, rng: &mut Rng) -> Node {
    let label = text(&format!("label{index}"), rng.u32(60..=300));
    pivot(row([label, filler(format!("field{index}"), (120, 260), 32)]).gap(8)).turned(100)
}
