use std::fmt;
use std::hash::Hash;
use std::rc::Rc;

use accesskit::{Action, Node};

use super::rows::{Model, Pick, Rows, Source};
use super::scroller::BAR;
use crate::kurbo::Axis;
use crate::{
    Access, Content, Cx, Emits, Event, Extent, Measure, Painter, Role, Size, Swipe, Vec2, View, Widget,
};

/// Between the list's edge and its rows.
const MARGIN: f64 = 4.0;
/// Between a row's edge and its view.
const PADDING: Vec2 = Vec2::new(10.0, 7.0);
/// However tall the first row is, the list asks for no more than so many lines for each.
const TALLEST_SAMPLE: f64 = 5.0;

/// A scrolling list of any length, whose rows can be selected.
///
/// Only the rows in view exist: each is made by a function when it scrolls in, and is as tall as the solver makes it at
/// the list's width. A control in a row gets its handler from [`WithHandler`](crate::WithHandler).
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// List::new("Numbers").with_rows(100_000, |index| Label::new(format!("Row {index}")).ellipsis());
/// ```
pub struct List {
    label: String,
    views: Views,
    /// The first row, which stays for its size.
    sample: Option<Content>,
    rows: Rows<Content>,
    has_frame: bool,
}

struct Views(Box<dyn FnMut(usize) -> View>);

fn extents(row_width: f64) -> [Extent; 2] {
    [Extent::Fixed((row_width - 2.0 * PADDING.x).max(0.0)), Extent::Auto]
}

impl Source for Views {
    type Row = Content;

    fn make(&mut self, cx: &mut Cx, index: usize, outdated: Option<Content>) -> Content {
        let view = self.0(index);
        let Some(mut content) = outdated else { return Content::new(view) };
        content.replace(cx, view);
        content
    }

    fn height(&mut self, cx: &mut Cx, row: &mut Content, width: f64) -> f64 {
        let [width, height] = extents(width);
        row.size(cx, width, height).height + 2.0 * PADDING.y
    }

    fn is_in_use(&self, cx: &Cx, row: &Content) -> bool {
        row.is_in_use(cx)
    }
}

impl List {
    /// An empty list. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        let views = Views(Box::new(|_| crate::row(())));
        Self { label: label.into(), views, sample: None, rows: Rows::new(MARGIN), has_frame: true }
    }

    /// Starts with these rows. See [`set_rows`](Self::set_rows).
    #[must_use]
    pub fn with_rows<V: Into<View>>(mut self, len: usize, row: impl FnMut(usize) -> V + 'static) -> Self {
        self.set_rows(len, row);
        self
    }

    /// Has no background and no border of its own.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { has_frame: false, ..self }
    }

    /// Has rows that are only to be read, and keys that scroll.
    #[must_use]
    pub fn unselectable(mut self) -> Self {
        self.rows.is_selectable = false;
        self
    }

    /// Starts at its end, and stays there as rows come in, unless the user has scrolled away.
    #[must_use]
    pub fn sticks_to_end(mut self) -> Self {
        self.rows.sticks_to_end = true;
        self
    }

    /// Gives it `len` rows, each made by `row`. The scroll position stays, and so does the selection if
    /// there is still such a row.
    pub fn set_rows<V: Into<View>>(&mut self, len: usize, row: impl FnMut(usize) -> V + 'static) {
        self.set_model(Model::counted(len), row);
    }

    /// Gives it a row for each item. The scroll position, the focus and the selection stay with an item's key, wherever
    /// that moves. A row is made again only if its item has changed, so `row` should look at nothing else.
    ///
    /// A key that is used twice is an [error](crate::Runtime::take_error).
    pub fn set_items<T: PartialEq + 'static, K: Hash + fmt::Debug, V: Into<View>>(
        &mut self,
        items: impl Into<Rc<Vec<T>>>,
        key: impl Fn(&T) -> K,
        mut row: impl FnMut(&T) -> V + 'static,
    ) {
        let items = items.into();
        self.set_model(Model::of(&items, key), move |index| row(&items[index]));
    }

    fn set_model<V: Into<View>>(&mut self, model: Model, mut row: impl FnMut(usize) -> V + 'static) {
        (self.views, self.sample) = (Views(Box::new(move |index| row(index).into())), None);
        self.rows.set_model(model);
    }

    /// Lets the user select several rows, with Ctrl, Shift and Ctrl+A.
    #[must_use]
    pub fn multiple(mut self) -> Self {
        self.rows.selection.allow_several();
        self
    }

    /// The selected row. Of several, it is the one that the keys act on.
    pub fn selected(&self) -> Option<usize> {
        self.rows.selection.cursor.filter(|&index| self.rows.selection.contains(index))
    }

    /// All selected rows, in order.
    pub fn selection(&self) -> Vec<usize> {
        self.rows.selection.all()
    }

    /// Selects a row and scrolls to it, or selects none. It emits nothing.
    pub fn set_selected(&mut self, index: impl Into<Option<usize>>) {
        self.rows.select(index.into());
    }

    /// The same for several rows, if it allows that.
    pub fn set_selection(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.rows.select(rows);
    }

    /// Scrolls a row into view.
    pub fn scroll_to_row(&mut self, index: usize) {
        self.rows.follow = Some(index);
    }

    /// Scrolls to the last row.
    pub fn scroll_to_end(&mut self) {
        self.rows.scroll_to_end();
    }

    /// The size of the first row with its padding, when its view has this width.
    fn sample_size(&mut self, cx: &mut Cx, width: Extent) -> Size {
        if self.sample.is_none() && self.rows.len() > 0 {
            self.sample = Some(Content::new(self.views.0(0)));
        }
        let inner = self.sample.as_mut().map(|sample| sample.size(cx, width, Extent::Auto));
        inner.unwrap_or(Size::new(0.0, cx.theme().line_height())) + PADDING.to_size() * 2.0
    }

    /// The rows that exist now, with their indices.
    pub(crate) fn live_rows(&self) -> impl Iterator<Item = (usize, &Content)> {
        self.rows.live.iter().map(|(&index, live)| (index, &live.row))
    }
}

impl Emits for List {
    type Output = Pick;
}

impl Widget for List {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.rows.report_fault(cx, &self.label);
        let (around, em) = (BAR + 2.0 * MARGIN + 2.0, cx.theme().font_size);
        let row = self.sample_size(cx, Extent::Auto);
        let least = self.sample_size(cx, Extent::AtLeast(0.0)).width + around;
        let preferred = (row.width + around).clamp(14.0 * em, 28.0 * em).max(least);
        let row_height = row.height.min(TALLEST_SAMPLE * cx.theme().line_height());
        let height = |rows: usize| rows as f64 * row_height + 2.0 * MARGIN + 2.0;
        Measure::new((least, preferred), (height(2), height(self.rows.len().clamp(2, 8))))
            .weight(0.02)
            .grow_x(1)
            .grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.rows.lay_out(cx, cx.bounds().inset(-1.0), 0.0, &mut self.views);
        let view = self.rows.scroller.view;
        for live in self.rows.live.values_mut() {
            live.row.show(cx, live.rect.inflate(-PADDING.x, -PADDING.y), view);
            live.row.show_as(cx, Some(extents(view.width() - 2.0 * MARGIN)));
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, radius, theme) = (painter.bounds(), painter.radius(), painter.theme().clone());
        if self.has_frame {
            painter.panel(bounds, radius, theme.surface);
        }
        painter
            .clipped(self.rows.scroller.view, |painter| self.rows.paint_marks(painter, theme.radius - 2.0));
        self.rows.scroller.paint(painter);
        if self.has_frame {
            painter.border(bounds, radius, 1.0, theme.border);
        }
        painter.focus_ring(bounds, radius);
    }

    fn describe(&mut self, access: &mut Access) {
        let is_selectable = self.rows.is_selectable;
        access.set_role(if is_selectable { Role::ListBox } else { Role::List });
        access.set_label(self.label.as_str());
        access.set_size_of_set(self.rows.len());
        self.rows.describe(access, |index| index);
        for (&index, live) in &self.rows.live {
            let mut node = Node::new(if is_selectable { Role::ListBoxOption } else { Role::ListItem });
            node.set_position_in_set(index);
            if is_selectable {
                node.set_selected(self.rows.selection.contains(index));
                node.add_action(Action::Click);
            }
            node.add_action(Action::ScrollIntoView);
            access.part_with(index, live.rect, node, &live.row);
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let Some(picks) = self.rows.event(event, cx) else { return false };
        picks.into_iter().for_each(|pick| cx.emit::<Self>(pick));
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        self.rows.scroller.swipe(axis)
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        true
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("List")
            .field("label", &self.label)
            .field("len", &self.rows.len())
            .finish_non_exhaustive()
    }
}
