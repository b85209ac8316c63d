//! Every way to break children into lines.

use std::rc::Rc;

use orc_layout::{Balance, Setting};

use super::arrangements::{Content, Line, Shown};
use super::counting::{product, splits};
use super::ties::{Rank, more_first};
use super::written::{gaps, margin, option};

/// A child of a line. One that hides all it holds is `None`: it takes no room, but counts in a tie.
pub type Slot = Option<Rc<Shown>>;

/// One way for a container to arrange given children: its rank, its cost and the result.
pub type Way = (Rank, f64, Content);

pub fn flow(axis: usize, settings: &[Setting], items: &[Slot], most: usize) -> Option<Vec<Way>> {
    let equal = option!(settings, Equal) == Some(true);
    let mut breaks: Vec<Vec<_>> = match option!(settings, Balance) {
        Some(balance) if !items.is_empty() => {
            let counts =
                (1..=items.len()).filter(|&n| balance == Balance::Near || items.len().is_multiple_of(n));
            let even = |count: usize| {
                let mut rest = items.to_vec();
                (1..=count).rev().map(|left| rest.drain(..rest.len().div_ceil(left)).collect()).collect()
            };
            counts.map(even).collect()
        }
        None if equal && !items.is_empty() => {
            (1..=items.len()).map(|count| items.chunks(count).map(<[_]>::to_vec).collect()).collect()
        }
        _ => breaks(items, most)?,
    };
    breaks.retain(|lines| option!(settings, MaxLines).is_none_or(|most| lines.len() <= most as usize));
    let way = |lines: Vec<Vec<Slot>>| {
        let shown = shown_lines(&lines);
        let (rank, cost) = (line_rank(&lines), wrapping(settings, shown.len()));
        (rank, cost, if equal { Content::Cards(axis, lines) } else { Content::Lines(axis, shown) })
    };
    Some(breaks.into_iter().map(way).collect())
}

pub fn bands(settings: &[Setting], children: &[Slot], most: usize) -> Option<Vec<Way>> {
    let [Some(fixed), items @ ..] = children else { unreachable!("the fixed child is a widget") };
    let mut all = Vec::new();
    // A band or a left Row with no room takes no child.
    let offset = [option!(settings, X), option!(settings, Y)].map(Option::unwrap_or_default);
    let [left, top] = [0, 1].map(|axis| offset[axis] > gaps(settings)[axis]);
    let height = option!(fixed.settings, Height).map_or(0.0, |height| height.preferred);
    let middle = height + margin(&fixed.settings)[1].iter().sum::<f64>() > 0.0;
    for bands in splits(items, 3) {
        if (!top && !bands[0].is_empty()) || (!middle && !bands[1].is_empty()) {
            continue;
        }
        let breaks: Option<Vec<_>> = bands.iter().map(|band| breaks(band, most)).collect();
        for lines in product(breaks?, most)? {
            for sides in product(lines[1].iter().map(|line| splits(line, 2)), most)? {
                if !left && sides.iter().any(|side| !side[0].is_empty()) {
                    continue;
                }
                let rank = [
                    vec![more_first(bands[0].len()), more_first(bands[1].len())],
                    line_rank(&lines[0]),
                    line_rank(&lines[1]),
                    sides.iter().map(|side| more_first(side[0].len())).collect(),
                    line_rank(&lines[2]),
                ];
                let beside = sides.iter().map(|side| [shown(&side[0]), shown(&side[1])]);
                let beside: Vec<_> = beside.filter(|rows| rows.iter().any(|row| !row.is_empty())).collect();
                let (above, below) = (shown_lines(&lines[0]), shown_lines(&lines[2]));
                let cost = [above.len(), beside.len(), below.len()].map(|count| wrapping(settings, count));
                let content = Content::Around { fixed: fixed.clone(), above, beside, below };
                all.push((rank.concat(), cost.iter().sum(), content));
            }
            (all.len() <= most).then_some(())?;
        }
    }
    Some(all)
}

/// Every way to break items into lines that are not empty.
fn breaks(items: &[Slot], most: usize) -> Option<Vec<Vec<Vec<Slot>>>> {
    let gaps = items.len().saturating_sub(1);
    (gaps <= most.ilog2() as usize).then_some(())?;
    let broken = |mask: usize| {
        let mut gap = 0..;
        items.chunk_by(|_, _| mask >> gap.next().unwrap() & 1 == 0).map(<[_]>::to_vec).collect()
    };
    Some((0..1 << gaps).map(broken).collect())
}

pub fn shown(line: &[Slot]) -> Line {
    line.iter().flatten().cloned().collect()
}

fn shown_lines(lines: &[Vec<Slot>]) -> Vec<Line> {
    lines.iter().map(|line| shown(line)).filter(|line| !line.is_empty()).collect()
}

fn wrapping(settings: &[Setting], lines: usize) -> f64 {
    option!(settings, Wrap).unwrap_or(0.0) * lines.saturating_sub(1) as f64
}

/// Fewer lines, then fuller early lines.
fn line_rank(lines: &[Vec<Slot>]) -> Rank {
    let early = lines.iter().take(lines.len().saturating_sub(1));
    [early.len() as u32].into_iter().chain(early.map(|line| more_first(line.len()))).collect()
}
