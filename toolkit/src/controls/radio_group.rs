use super::choice::{Choice, Look, chosen};
use crate::{
    Access, Content, Cx, Emits, Event, Measure, Painter, Role, Size, Widget, column, horizontal_flow,
};

/// After each option in a row. A flow's gap would come between its lines too.
const SPACING: f64 = 16.0;

/// A few options, all in view, of which one can be selected. It emits the index that the user selects.
///
/// The group is one stop of Tab, and the arrow keys move the selection.
#[derive(Debug)]
pub struct RadioGroup {
    label: String,
    choice: Choice,
    horizontal: bool,
    content: Option<Content>,
}

impl RadioGroup {
    /// A column of options with none selected. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>, options: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { label: label.into(), choice: Choice::new(options), horizontal: false, content: None }
    }

    /// Puts the options in a row, which wraps where it must.
    #[must_use]
    pub fn horizontal(self) -> Self {
        Self { horizontal: true, content: None, ..self }
    }

    /// Starts with this option selected.
    #[must_use]
    pub fn with_selected(mut self, index: usize) -> Self {
        self.set_selected(index);
        self
    }

    /// The selected option.
    pub fn selected(&self) -> Option<usize> {
        self.choice.selected()
    }

    /// Selects an option, or none, and emits nothing.
    pub fn set_selected(&mut self, index: impl Into<Option<usize>>) {
        self.choice.set_selected(index.into());
    }

    /// Changes the options. The selected index stays if there is still such an option.
    pub fn set_options(&mut self, options: impl IntoIterator<Item = impl Into<String>>) {
        if self.choice.set_options(options) {
            self.content = None;
        }
    }

    fn content(&mut self) -> &mut Content {
        self.content.get_or_insert_with(|| {
            Content::new(match self.horizontal {
                true => horizontal_flow(self.choice.items(Look::Radio { trailing: SPACING })),
                false => column(self.choice.items(Look::Radio { trailing: 0.0 })),
            })
        })
    }
}

impl Emits for RadioGroup {
    type Output = usize;
}

impl Widget for RadioGroup {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.content().measure(cx)
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        self.content().shape(cx, width)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.content().show_afresh(cx);
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::RadioGroup);
        access.set_label(self.label.as_str());
        access.set_size_of_set(self.choice.options().len());
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        chosen(event).inspect(|&index| self.choice.choose::<Self>(index, cx)).is_some()
    }
}
