use orc_layout::Configure;

use super::choice::{Choice, Look, chosen};
use super::{Dropdown, ScrollArea};
use crate::{
    Access, Content, Cx, Emits, Event, Extent, Key, Measure, Painter, Rect, Role, View, Widget, column,
    either, place, row,
};

/// More than any squeeze of the tabs costs, so the dropdown shows only where they cannot fit.
const DROPDOWN_COST: f64 = 1e6;

/// Pages of which one is shown, under a row of their titles. It emits the index that the user selects.
///
/// Where the titles do not fit in a row, they become a dropdown. A page that does not fit scrolls, and a
/// hidden one keeps its state. Its size is that of the largest page, so a change of page moves nothing.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// Tabs::new("Settings", [
///     ("General", column((Switch::new("Open at login"),)).padding(12)),
///     ("About", column((Label::new("Version 1"),)).padding(12)),
/// ]);
/// ```
#[derive(Debug)]
pub struct Tabs {
    choice: Choice,
    content: Content,
}

impl Tabs {
    /// Titles with their pages, of which the first is shown. `label` names the row to assistive technology.
    pub fn new(
        label: impl Into<String>,
        pages: impl IntoIterator<Item = (impl Into<String>, impl Into<View>)>,
    ) -> Self {
        let pages = pages.into_iter().map(|(title, page)| (title.into(), ScrollArea::for_page(page.into())));
        let (titles, areas): (Vec<String>, _) = pages.unzip();
        let (label, choice) = (label.into(), Choice::new(titles));
        choice.set_selected(Some(0));
        let dropdown = place(Dropdown::of(label.clone(), choice.clone())).grow_x(1).cost(DROPDOWN_COST);
        let strip =
            Strip { label, count: choice.options().len(), tabs: Content::new(row(choice.items(Look::Tab))) };
        let content =
            Content::new(column((either((strip, dropdown)), Pages { choice: choice.clone(), areas })));
        Self { choice, content }
    }

    /// Starts on this page.
    #[must_use]
    pub fn with_selected(mut self, index: usize) -> Self {
        self.set_selected(index);
        self
    }

    /// The page that is shown.
    pub fn selected(&self) -> usize {
        self.choice.selected().unwrap_or(0)
    }

    /// Shows a page, if there is such a one, and emits nothing.
    pub fn set_selected(&mut self, index: usize) {
        if index < self.choice.options().len() {
            self.choice.set_selected(Some(index));
        }
    }
}

impl Emits for Tabs {
    type Output = usize;
}

impl Widget for Tabs {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let preferred = self.content.size(cx, Extent::Auto, Extent::Auto);
        let width = self.content.size(cx, Extent::AtLeast(0.0), Extent::Auto).width.min(preferred.width);
        let height = self.content.size(cx, Extent::Fixed(preferred.width), Extent::AtLeast(0.0)).height;
        Measure::new((width, preferred.width), (height.min(preferred.height), preferred.height))
            .weight(0.02)
            .grow_x(1)
            .grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.content.show_afresh(cx);
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, _: &mut Access) {}

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let count = self.choice.options().len();
        match event {
            Event::Key(press)
                if press.ctrl && matches!(press.key, Key::PageUp | Key::PageDown) && count > 0 =>
            {
                let step = if press.key == Key::PageDown { 1 } else { count - 1 };
                self.choice.choose::<Self>((self.selected() + step) % count, cx);
            }
            // Its own dropdown shares the selection, and has changed it already.
            Event::Output(output) if self.content.holds(cx, output.source()) => {
                cx.emit::<Self>(self.selected());
                cx.rearrange();
            }
            event => return chosen(event).inspect(|&index| self.choice.choose::<Self>(index, cx)).is_some(),
        }
        true
    }
}

/// The row of titles.
struct Strip {
    label: String,
    count: usize,
    tabs: Content,
}

impl Widget for Strip {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.tabs.measure(cx).grow_x(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.tabs.show_afresh(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let bounds = painter.bounds();
        painter.hairline(Rect { y0: bounds.y1 - 1.0, ..bounds }, painter.theme().border);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::TabList);
        access.set_label(self.label.as_str());
        access.set_size_of_set(self.count);
    }
}

/// Acts as the scroll area of the selected page.
struct Pages {
    choice: Choice,
    areas: Vec<ScrollArea>,
}

impl Pages {
    fn shown(&mut self) -> Option<&mut ScrollArea> {
        self.areas.get_mut(self.choice.selected()?)
    }
}

impl Widget for Pages {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let measures: Vec<Measure> = self.areas.iter_mut().map(|area| area.measure(cx)).collect();
        let most = |length: fn(&Measure) -> f64| measures.iter().map(length).fold(0.0, f64::max);
        let width = (most(|page| page.width.min), most(|page| page.width.preferred));
        let height = (most(|page| page.height.min), most(|page| page.height.preferred));
        Measure::new(width, height).grow_x(1).grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.shown().into_iter().for_each(|area| area.arrange(cx));
    }

    fn paint(&mut self, painter: &mut Painter) {
        self.shown().into_iter().for_each(|area| area.paint(painter));
    }

    fn describe(&mut self, access: &mut Access) {
        if let Some(index) = self.choice.selected() {
            self.areas[index].describe(access);
            access.set_label(self.choice.options()[index].as_str());
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        self.shown().is_some_and(|area| area.event(event, cx))
    }

    fn focusable(&self) -> bool {
        self.choice.selected().is_some_and(|index| self.areas[index].focusable())
    }
}
