//! The picture of `orc sweep --svg`: width runs to the right and height down, as a window's corner does.

use orc_layout::Rect;

use crate::rounded;
use crate::svg::{FAINT, INK, Svg, colours, shortened};
use crate::sweep::{Area, Region, Survey};

const ORIGIN: [f64; 2] = [64.0, 52.0];
const SPAN: [f64; 2] = [760.0, 540.0];
const LEGEND_LINE: f64 = 20.0;
const MOST_IN_LEGEND: usize = 26;
const HATCH: &str = r##"<defs><pattern id="unfit" width="8" height="8" patternUnits="userSpaceOnUse">
<rect width="8" height="8" fill="#f3f4f6"/><path d="M0 8L8 0" stroke="#9ca3af"/></pattern></defs>"##;

pub fn draw(survey: &Survey, title: &str) -> String {
    let counts = [0, 1].map(|axis| survey.samples[axis].len() as f64);
    let span = [0, 1].map(|axis| SPAN[axis].min(counts[axis] * 60.0));
    let edge = |axis: usize, index: f64| ORIGIN[axis] + index * span[axis] / counts[axis];
    let rect = |area: &Area| {
        let [[x, right], [y, bottom]] =
            [0, 1].map(|axis| [area[axis].start, area[axis].end].map(|index| edge(axis, index as f64)));
        Rect { x, y, width: right - x, height: bottom - y }
    };
    let mut svg = Svg::default();
    svg.raw(HATCH);
    for (index, region) in survey.regions.iter().enumerate() {
        let style = format!(r#"fill="{}" shape-rendering="crispEdges""#, fill(index, region));
        for area in &region.areas {
            let tooltip =
                shortened(&format!("{}: {}", survey.ranges(area), region.description()), 1.0, 200.0);
            svg.rect(rect(area), &style, &tooltip);
        }
    }
    for region in &survey.regions {
        region.label.iter().for_each(|label| svg.label(rect(&region.core), label));
    }
    let plot = Rect { x: ORIGIN[0], y: ORIGIN[1], width: span[0], height: span[1] };
    svg.rect(plot, &format!(r#"fill="none" stroke="{INK}""#), "");

    let faint = |anchor: &str| format!(r#"fill="{FAINT}" text-anchor="{anchor}""#);
    svg.text([plot.x + plot.width / 2.0, 18.0], 12.0, &faint("middle"), "width");
    let turned = format!(r#"{} transform="rotate(-90)""#, faint("middle"));
    svg.text([-plot.y - plot.height / 2.0, 14.0], 12.0, &turned, "height");
    for (axis, samples) in survey.samples.iter().enumerate() {
        let stride = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
        let stride = stride.into_iter().find(|stride| samples.len() <= 16 * stride).unwrap_or(1);
        for (index, &sample) in samples.iter().enumerate().step_by(stride) {
            let (along, number) = (edge(axis, index as f64 + 0.5), rounded(sample, 2).to_string());
            let (tick, at, anchor) = match axis {
                0 => (
                    Rect { x: along, y: plot.y - 4.0, width: 1.0, height: 4.0 },
                    [along, plot.y - 13.0],
                    "middle",
                ),
                _ => (
                    Rect { x: plot.x - 4.0, y: along, width: 4.0, height: 1.0 },
                    [plot.x - 7.0, along],
                    "end",
                ),
            };
            svg.rect(tick, "", "");
            svg.text(at, 10.0, &faint(anchor), &number);
        }
    }
    let bottom = legend(&mut svg, &survey.regions, plot.y + plot.height + 4.0);
    svg.finish([ORIGIN[0] + SPAN[0] + 24.0, bottom + LEGEND_LINE], title)
}

fn fill(index: usize, region: &Region) -> String {
    let [fill, _] = colours(index);
    if region.label.is_some() { fill } else { "url(#unfit)".into() }
}

/// Returns the middle of its last line.
fn legend(svg: &mut Svg, regions: &[Region], mut y: f64) -> f64 {
    let (listed, rest): (Vec<_>, Vec<_>) = regions
        .iter()
        .enumerate()
        .partition(|(index, region)| *index < MOST_IN_LEGEND || region.label.is_none());
    let text_x = ORIGIN[0] + 32.0;
    for (index, region) in listed {
        y += LEGEND_LINE;
        let swatch = Rect { x: ORIGIN[0], y: y - 8.0, width: 24.0, height: 16.0 };
        let description = region.description();
        svg.rect(swatch, &format!(r#"fill="{}" rx="2""#, fill(index, region)), &description);
        region.label.iter().for_each(|label| svg.label(swatch, label));
        svg.text([text_x, y], 11.0, "", &shortened(&description, 11.0, SPAN[0]));
    }
    if !rest.is_empty() {
        y += LEGEND_LINE;
        svg.text([text_x, y], 11.0, "", &format!("and {} rarer arrangements", rest.len()));
    }
    y
}
