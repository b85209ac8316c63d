//! The sizes of one widget, and what they cost.

use orc_layout::{Kind, Length, Options, RelativeSize, Setting, Size};

use super::{names, number};
use crate::WidgetId;
use crate::base::Leaf;
use crate::tree::Tree;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Probe {
    pub name: String,
    /// For the width and the height: min, preferred, max and actual.
    pub lengths: [[String; 4]; 2],
    pub loss: String,
    /// Its options but for the sizes, as in the notation.
    pub options: String,
}

impl Probe {
    pub fn of(tree: &mut Tree, id: WidgetId) -> Option<Self> {
        let name = [Some(names::kind(tree, id).to_owned()), names::label(tree, id)];
        let spot = tree.screen.spot(id)?;
        let pane = tree.contents.panes.get(spot.holder?.pane)?;
        let (solver, &node) =
            (pane.built.solver.as_ref()?, pane.built.nodes.get(&Leaf { widget: id, form: spot.form })?);
        let (layout, solution) = (solver.layout(), solver.solution());

        // The layout's options override the widget's measure, and those at its place override both.
        let measure = tree.contents.widgets.slot(id)?.measures[spot.form as usize]?;
        let mut sizes = [measure.width, measure.height].map(absolute);
        let mut others = Options::default();
        let mut places = layout.nodes().filter(|&other| layout.kind(other) == Some(Kind::Place(node)));
        let taken = places.find(|&place| layout.parent(place).is_some_and(|it| solution.rect(it).is_some()));
        for setting in
            [Some(node), taken].into_iter().filter_map(|it| layout.options(it?)).flat_map(|it| it.iter())
        {
            match *setting {
                Setting::Width(size) => sizes[0] = absolute(size),
                Setting::Height(size) => sizes[1] = absolute(size),
                Setting::RelativeWidth(size) => sizes[0] = relative(size),
                Setting::RelativeHeight(size) => sizes[1] = relative(size),
                _ => _ = others.set(setting.clone()),
            }
        }
        let [width, height] = sizes;
        let lengths = [(width, spot.rect.width()), (height, spot.rect.height())]
            .map(|([min, preferred, max], actual)| [min, preferred, max, number(actual)]);
        let options = others.iter().map(Setting::to_string).collect::<Vec<_>>().join(", ");

        let (own, whole) = (solution.loss_of(node).unwrap_or(0.0), solution.loss());
        let share = if own > 0.0 && whole > 0.0 { 100.0 * own / whole } else { 0.0 };
        let loss = format!("Loss {}, {share:.0}% of its layout’s {}", number(own), number(whole));
        Some(Self { name: name.into_iter().flatten().collect::<Vec<_>>().join(" "), lengths, loss, options })
    }
}

fn absolute(size: Size) -> [String; 3] {
    [number(size.min), number(size.preferred), size.max.map_or("none".into(), number)]
}

fn relative(size: RelativeSize) -> [String; 3] {
    let length =
        |length| if let Length::Pixels(pixels) = length { number(pixels) } else { length.to_string() };
    [length(size.min), length(size.preferred), size.max.map_or("none".into(), length)]
}
