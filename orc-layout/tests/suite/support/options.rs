//! Scatters options over a random layout: space, alignment, proportions, stages and separators.

use fastrand::Rng;
use orc_layout::Setting::*;
use orc_layout::{Configure, Kind, Layout, NodeId, RelativeSize, Setting, Solver, percent, widget};

use super::text::Text;

/// A group of options that work together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Space,
    Alignment,
    /// And a max alone.
    Aspect,
    Equal,
    Lines,
    Stages,
    /// Only of lengths that follow from the window.
    FirmPercentages,
    Percentages,
}

impl Family {
    pub const ALL: &[Self] = &[
        Self::Space,
        Self::Alignment,
        Self::Aspect,
        Self::Equal,
        Self::Lines,
        Self::Stages,
        Self::Percentages,
    ];
    /// Those that any window can have, an `auto` one too.
    pub const ABSOLUTE: &[Self] =
        &[Self::Space, Self::Alignment, Self::Aspect, Self::Equal, Self::Lines, Self::Stages];
    /// Those that the enumerator can do. Percentages come last, when it is known which parents are firm.
    pub const EXACT: &[Self] = &[
        Self::Space,
        Self::Alignment,
        Self::Aspect,
        Self::Equal,
        Self::Lines,
        Self::Stages,
        Self::FirmPercentages,
    ];
}

/// `layout` with options of one of `families`, and of each other one time in four.
pub fn decorated(rng: &mut Rng, mut layout: Layout, families: &[Family]) -> Layout {
    let sure = rng.usize(..families.len());
    for (index, &family) in families.iter().enumerate() {
        let count = if index == sure || rng.u8(..4) == 0 { rng.usize(1..=4) } else { 0 };
        // Most options do not suit most nodes, so each gets several tries.
        let mut tries = (0..12 * count).filter(|_| attempt(rng, &mut layout, family).is_some());
        (0..count).for_each(|_| _ = tries.next());
    }
    layout
}

/// `layout`, or half the time that with more options.
pub fn maybe_decorated(rng: &mut Rng, layout: Layout) -> Layout {
    if rng.bool() { decorated(rng, layout, Family::ALL) } else { layout }
}

fn pick<T: Clone>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())].clone()
}

/// Any option of `family` with a plausible value, which may not suit the node that gets it.
pub fn setting(rng: &mut Rng, family: Family) -> Setting {
    use orc_layout::{Align, Justify};
    let (length, stage) = (pick(rng, &[0.0, 3.0, 8.0, 20.0]), rng.u32(1..=3));
    let align = pick(rng, &[Align::Start, Align::Center, Align::End]);
    let justify =
        pick(rng, &[Justify::Center, Justify::End, Justify::Between, Justify::Around, Justify::Evenly]);
    let space: &[fn(f64) -> Setting] = &[
        GapX,
        GapY,
        PaddingX,
        PaddingY,
        PaddingLeft,
        PaddingRight,
        PaddingTop,
        PaddingBottom,
        Margin,
        MarginX,
        MarginY,
        MarginLeft,
        MarginRight,
        MarginTop,
        MarginBottom,
    ];
    match family {
        Family::Space if rng.u8(..4) == 0 => pick(rng, &space[8..])(-length),
        Family::Space => pick(rng, space)(length),
        Family::Alignment => pick(
            rng,
            &[
                AlignX(align),
                AlignY(align),
                AlignX(align),
                Centered(true),
                Justify(justify),
                JustifyLines(justify),
            ],
        ),
        Family::Aspect if rng.u8(..4) == 0 => {
            pick(rng, &[MaxWidth, MaxHeight])(pick(rng, &[25, 45, 90]).into())
        }
        Family::Aspect => Aspect(pick(rng, &[0.5, 1.0, 1.5, 2.0])),
        Family::Equal => Equal(true),
        Family::Lines => MaxLines(stage),
        Family::Stages => {
            pick(rng, &[HideStage(stage), TurnStage(stage), ShowStage(stage), ShowStage(stage)])
        }
        Family::FirmPercentages | Family::Percentages if rng.u8(..4) == 0 => {
            pick(rng, &[MaxWidth, MaxHeight])(percent(pick(rng, &[25, 75])))
        }
        Family::FirmPercentages | Family::Percentages => {
            let share = percent(pick(rng, &[10, 25, 50, 75]));
            let sizes: [RelativeSize; 5] = [
                share.into(),
                (20, share).into(),
                (30, share, 80).into(),
                (0, 60, share).into(),
                (share, 40, 100).into(),
            ];
            pick(rng, &[RelativeWidth, RelativeHeight])(pick(rng, &sizes))
        }
    }
}

/// Gives some node an option of `family`, unless that leaves the layout unsound.
fn attempt(rng: &mut Rng, layout: &mut Layout, family: Family) -> Option<()> {
    let (node, mut edited) = (pick(rng, &layout.nodes().collect::<Vec<_>>()), layout.clone());
    if family == Family::Lines && rng.u8(..3) > 0 {
        let line = widget(format!("rule{}", layout.nodes().count())).separator(true);
        let line =
            line.width(pick(rng, &[1, 9])).height((0, pick(rng, &[0, 30]))).stretch(pick(rng, &[0, 0, 1]));
        edited.insert(node, rng.usize(..=layout.children(node).len()), line).ok()?;
    } else {
        let setting = Some(setting(rng, family)).filter(|setting| is_plain(layout, node, setting, family))?;
        edited.set(node, setting).ok()?;
    }
    Solver::new(edited.clone()).ok()?;
    *layout = edited;
    Some(())
}

fn has(layout: &Layout, node: NodeId, wanted: impl Fn(&Setting) -> bool) -> bool {
    layout.options(node).unwrap().iter().any(wanted)
}

/// Whether the enumerator can tell what `setting` means on `node`.
fn is_plain(layout: &Layout, node: NodeId, setting: &Setting, family: Family) -> bool {
    let parent = layout.parent(node);
    let is_fixed_child =
        parent.is_some_and(|it| layout.kind(it) == Some(Kind::FlowAround) && layout.children(it)[0] == node);
    match setting {
        Aspect(_) | MaxWidth(_) | MaxHeight(_) if family == Family::Aspect => !is_fixed_child,
        _ if family == Family::FirmPercentages => {
            let is_text = layout.name(node).and_then(Text::named).is_some();
            let is_place = matches!(layout.kind(node), Some(Kind::Place(_)));
            layout.children(node).is_empty()
                && !is_fixed_child
                && !is_text
                && !is_place
                && has_firm_parent(layout, node)
        }
        // Connected flows show their overflow child for a place that a stage hides, even if it has nothing to show.
        HideStage(_) if layout.nodes().any(|any| has(layout, any, |it| matches!(it, Next(_)))) => {
            layout.kind(node) == Some(Kind::Widget) && parent.is_some()
        }
        _ => true,
    }
}

/// Whether `node` lies in the root, with only a Free, Pivots and Eithers around its parent, and none a box.
fn has_firm_parent(layout: &Layout, node: NodeId) -> bool {
    let around: Vec<_> = std::iter::successors(layout.parent(node), |&it| layout.parent(it)).collect();
    let chooses = |it: &&NodeId| matches!(layout.kind(**it), Some(Kind::Either | Kind::Pivot));
    let mut holders = around.iter().skip_while(chooses);
    let is_box = |it: &Setting| {
        ["width", "height", "align_x", "align_y", "aspect"].iter().any(|name| it.name().ends_with(name))
    };
    let is_chained = layout.nodes().any(|any| has(layout, any, |it| matches!(it, Next(_))));
    layout.root() == Some(*around.last().unwrap_or(&node))
        && !is_chained
        && !holders.clone().any(|&it| has(layout, it, is_box))
        && holders.by_ref().skip(1).all(|it| chooses(&it) || layout.kind(*it) == Some(Kind::Free))
}
