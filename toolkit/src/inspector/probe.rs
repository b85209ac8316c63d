//! The sizes of one widget, and what they cost.

use orc_layout::{Kind, Setting};

use super::{names, number};
use crate::WidgetId;
use crate::tree::Tree;
use crate::view::Leaf;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Probe {
    pub name: String,
    /// For the width and the height: min, preferred, max and actual.
    pub lengths: [[String; 4]; 2],
    pub loss: String,
}

impl Probe {
    pub fn of(tree: &mut Tree, id: WidgetId) -> Option<Self> {
        let name = [Some(names::kind(tree, id).to_owned()), names::label(tree, id)];
        let place = tree.place(id)?;
        let pane = tree.panes.get(&place.parent?.1)?;
        let (solver, &node) =
            (pane.solver.as_ref()?, pane.nodes.get(&Leaf { widget: id, form: place.form })?);
        let (layout, solution) = (solver.layout(), solver.solution());

        // The layout's options override the widget's measure, and those at its place override both.
        let measure = tree.widgets.get(&id)?.measures[place.form as usize]?;
        let mut sizes = [measure.width, measure.height];
        let mut places = layout.nodes().filter(|&other| layout.kind(other) == Some(Kind::Place(node)));
        let taken = places.find(|&place| layout.parent(place).is_some_and(|it| solution.rect(it).is_some()));
        for setting in
            [Some(node), taken].into_iter().filter_map(|it| layout.options(it?)).flat_map(|it| it.iter())
        {
            match *setting {
                Setting::Width(size) => sizes[0] = size,
                Setting::Height(size) => sizes[1] = size,
                _ => {}
            }
        }
        let lengths =
            [(sizes[0], place.rect.width()), (sizes[1], place.rect.height())].map(|(size, actual)| {
                [
                    number(size.min),
                    number(size.preferred),
                    size.max.map_or("none".into(), number),
                    number(actual),
                ]
            });

        let (own, whole) = (solution.loss_of(node).unwrap_or(0.0), solution.loss());
        let share = if own > 0.0 && whole > 0.0 { 100.0 * own / whole } else { 0.0 };
        let loss = format!("Loss {}, {share:.0}% of its layout’s {}", number(own), number(whole));
        Some(Self { name: name.into_iter().flatten().collect::<Vec<_>>().join(" "), lengths, loss })
    }
}
