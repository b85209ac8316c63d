use std::collections::BTreeMap;
use std::fmt;

use accesskit::{Action, Node};

use super::scroller::{BAR, Scroller};
use crate::{
    Access, Content, Cx, Emits, Event, Extent, Key, Measure, Painter, Point, Rect, Role, Size, Vec2, View,
    Widget,
};

/// Between the list's edge and its rows.
const MARGIN: f64 = 4.0;
/// Between a row's edge and its view.
const PADDING: Vec2 = Vec2::new(10.0, 7.0);

/// More rows than any screen shows, which bounds the work in a huge window.
const MAX_ROWS_IN_VIEW: usize = 600;

/// What a [`List`] emits, with the index of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The user moved the selection to this row.
    Selected(usize),
    /// The user clicked this row, or pressed Enter or Space on it.
    Activated(usize),
}

/// A scrolling list of any length, of which one row can be selected.
///
/// Only the rows in view exist: each is made by a function when it scrolls in, and laid out by the
/// solver. All rows are as tall as the first prefers at the list's width.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// List::new("Numbers").with_rows(100_000, |index| Label::new(format!("Row {index}")).ellipsis());
/// ```
pub struct List {
    label: String,
    len: usize,
    make_row: Box<dyn FnMut(usize) -> View>,
    /// The first row, which stays for its size.
    sample: Option<Content>,
    rows: BTreeMap<usize, Content>,
    row_height: f64,
    scroller: Scroller,
    selected: Option<usize>,
    /// The selection should come into view when the list is next arranged.
    follow_selection: bool,
    pointer: Option<Point>,
    /// The row that the press began on. `Some(None)` for a press elsewhere.
    pressed: Option<Option<usize>>,
}

impl List {
    /// An empty list. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            len: 0,
            make_row: Box::new(|_| crate::row(())),
            sample: None,
            rows: BTreeMap::new(),
            row_height: 1.0,
            scroller: Scroller::default(),
            selected: None,
            follow_selection: false,
            pointer: None,
            pressed: None,
        }
    }

    /// Starts with these rows. See [`set_rows`](Self::set_rows).
    #[must_use]
    pub fn with_rows<V: Into<View>>(mut self, len: usize, row: impl FnMut(usize) -> V + 'static) -> Self {
        self.set_rows(len, row);
        self
    }

    /// Gives it `len` rows, each made by `row`. The scroll position stays, and so does the selection if
    /// there is still such a row.
    pub fn set_rows<V: Into<View>>(&mut self, len: usize, mut row: impl FnMut(usize) -> V + 'static) {
        self.len = len;
        self.make_row = Box::new(move |index| row(index).into());
        self.sample = None;
        self.rows.clear();
        self.selected = self.selected.filter(|&index| index < len);
    }

    /// The selected row.
    pub fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// Selects a row and scrolls to it, or selects none. It emits nothing.
    pub fn set_selected(&mut self, index: impl Into<Option<usize>>) {
        self.selected = index.into().filter(|&index| index < self.len);
        self.follow_selection = true;
    }

    /// The size of a row with its padding, when its view has this width.
    fn row_size(sample: &mut Option<Content>, cx: &mut Cx, width: Extent) -> Size {
        let inner = sample.as_mut().map(|sample| sample.size(cx, width, Extent::Auto));
        inner.unwrap_or(Size::new(0.0, cx.theme().line_height())) + PADDING.to_size() * 2.0
    }

    fn make_sample(&mut self) {
        if self.sample.is_none() && self.len > 0 {
            self.sample = Some(Content::new((self.make_row)(0)));
        }
    }

    /// The rows that exist now, with their indices.
    pub(crate) fn live_rows(&self) -> impl Iterator<Item = (usize, &Content)> {
        self.rows.iter().map(|(&index, content)| (index, content))
    }

    fn row_rect(&self, index: usize) -> Rect {
        let all = self.scroller.content_rect().inset(-MARGIN);
        let top = all.y0 + index as f64 * self.row_height;
        Rect::new(all.x0, top, all.x1, top + self.row_height)
    }

    fn row_at(&self, point: Point) -> Option<usize> {
        let mut shown = self.rows.keys().copied().filter(|_| self.scroller.view.contains(point));
        shown.find(|&index| self.row_rect(index).contains(point))
    }

    fn select(&mut self, index: usize, cx: &mut Cx) {
        if self.selected != Some(index) {
            cx.emit::<Self>(Pick::Selected(index));
        }
        self.set_selected(Some(index));
        cx.rearrange();
    }

    fn row_for_key(&self, key: Key) -> Option<usize> {
        let (last, page) =
            (self.len.checked_sub(1)?, (self.scroller.view.height() / self.row_height) as usize);
        let step = if matches!(key, Key::PageUp | Key::PageDown) { page.max(1) } else { 1 };
        Some(match key {
            Key::Home => 0,
            Key::End => last,
            Key::Up | Key::PageUp => self.selected.map_or(0, |index| index.saturating_sub(step)),
            Key::Down | Key::PageDown => {
                self.selected.map_or(0, |index| index.saturating_add(step).min(last))
            }
            _ => return None,
        })
    }

    fn point(&mut self, pointer: Option<Point>, cx: &mut Cx) {
        let before = std::mem::replace(&mut self.pointer, pointer);
        if before.and_then(|point| self.row_at(point)) != pointer.and_then(|point| self.row_at(point)) {
            cx.repaint();
        }
    }
}

impl Emits for List {
    type Output = Pick;
}

impl Widget for List {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.make_sample();
        let (around, em) = (BAR + 2.0 * MARGIN + 2.0, cx.theme().font_size);
        let row = Self::row_size(&mut self.sample, cx, Extent::Auto);
        let least = Self::row_size(&mut self.sample, cx, Extent::AtLeast(0.0)).width + around;
        let preferred = (row.width + around).clamp(14.0 * em, 28.0 * em).max(least);
        let height = |rows: usize| rows as f64 * row.height + 2.0 * MARGIN + 2.0;
        Measure::new((least, preferred), (height(2), height(self.len.clamp(2, 8))))
            .weight(0.02)
            .grow_x(1)
            .grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.make_sample();
        let before = self.row_height;
        let top = self.scroller.aim() / before;
        self.scroller.fit(cx, cx.bounds().inset(-1.0), |cx, view| {
            let width = (view.width - 2.0 * (MARGIN + PADDING.x)).max(0.0);
            self.row_height = Self::row_size(&mut self.sample, cx, Extent::Fixed(width)).height;
            Size::new(0.0, self.len as f64 * self.row_height + 2.0 * MARGIN)
        });
        // The same row stays on top when the rows change their height.
        if self.row_height != before {
            self.scroller.aim_at(top * self.row_height);
        }
        if let Some(selected) = self.selected.filter(|_| self.follow_selection) {
            self.scroller.reveal(self.row_rect(selected).inflate(0.0, MARGIN));
        }
        self.follow_selection = false;

        let view = self.scroller.view;
        let row_at = |y: f64| (self.scroller.offset().y + y - MARGIN) / self.row_height;
        let shown = row_at(0.0) as usize..(row_at(view.height()).ceil() as usize).min(self.len);
        self.rows.retain(|index, _| shown.contains(index));
        for index in shown.take(MAX_ROWS_IN_VIEW) {
            let rect = self.row_rect(index).inflate(-PADDING.x, -PADDING.y);
            self.rows
                .entry(index)
                .or_insert_with(|| Content::new((self.make_row)(index)))
                .show(cx, rect, view);
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        painter.panel(bounds, theme.radius, theme.surface);
        let selected = self.selected.filter(|index| self.rows.contains_key(index));
        let hovered = self.pointer.and_then(|point| self.row_at(point));
        painter.clipped(self.scroller.view, |painter| {
            for (row, color) in [(hovered, painter.face(theme.surface)), (selected, theme.selection())] {
                let Some(rect) = row.map(|index| self.row_rect(index)) else { continue };
                painter.panel(rect, theme.radius - 2.0, color);
            }
            // A mark besides the colour, which alone has too little contrast.
            if let Some(rect) = selected.map(|index| painter.mirror(self.row_rect(index))) {
                let mark = Rect::new(rect.x0, rect.y0 + 8.0, rect.x0 + 3.0, rect.y1 - 8.0);
                painter.panel(painter.mirror(mark), 1.5, theme.accent);
            }
        });
        self.scroller.paint(painter);
        painter.border(bounds, theme.radius, 1.0, theme.border);
        painter.focus_ring(bounds, theme.radius);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::ListBox);
        access.set_label(self.label.as_str());
        access.set_size_of_set(self.len);
        self.scroller.describe(access);
        for (&index, content) in &self.rows {
            let mut node = Node::new(Role::ListBoxOption);
            node.set_position_in_set(index);
            node.set_selected(self.selected == Some(index));
            node.add_action(Action::Click);
            node.add_action(Action::ScrollIntoView);
            access.part_with(index, self.row_rect(index), node, content);
            if self.selected == Some(index) {
                let id = access.part_id(index);
                access.set_active_descendant(id);
            }
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        if matches!(event, Event::PointerDown(_)) {
            self.pressed = Some(None);
        }
        if self.scroller.event(event, cx) {
            return true;
        }
        let activated = match *event {
            Event::PointerMove(pointer) => {
                self.point(Some(pointer.position), cx);
                return false;
            }
            Event::PointerLeave => {
                self.point(None, cx);
                return false;
            }
            Event::PointerDown(pointer) => {
                self.pressed = Some(self.row_at(pointer.position));
                self.pressed.flatten().inspect(|&index| self.select(index, cx));
                return true;
            }
            Event::Key(press) => {
                self.pressed = None;
                let row = self.row_for_key(press.key).filter(|_| press.is_plain());
                return row.inspect(|&index| self.select(index, cx)).is_some();
            }
            Event::Click => self.pressed.take().unwrap_or(self.selected),
            Event::Action { part, action: Action::Click, .. } => part,
            _ => None,
        };
        let Some(index) = activated.filter(|&index| index < self.len) else { return false };
        self.select(index, cx);
        cx.emit::<Self>(Pick::Activated(index));
        true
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
        f.debug_struct("List").field("label", &self.label).field("len", &self.len).finish_non_exhaustive()
    }
}
