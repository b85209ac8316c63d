//! The titles of a table. They are widgets in a row, so the solver sizes the columns by laying them out.

use std::cell::RefCell;
use std::rc::Rc;

use accesskit::{Action, SortDirection};

use super::column::{Column, Sort};
use super::{PADDING, text_rect};
use crate::kurbo::Axis;
use crate::layout::Configure;
use crate::{
    Access, Color, CursorIcon, Cx, Emits, Event, Icon, Key, KeyPress, Measure, Painter, Point, Rect, Role,
    Swipe, Text, View, Widget,
};

/// How near its end a title is dragged and not clicked.
const GRIP: f64 = 8.0;
const KEY_STEP: f64 = 16.0;
const NARROWEST: f64 = 24.0;
/// A column is dropped once the others would each be squeezed by some 30 pixels.
const HIDING_COST: f64 = 2500.0;
/// A width that the user chose gives way last.
const CHOSEN_WEIGHT: f64 = 100.0;

/// What the titles and the table all know.
#[derive(Default)]
pub(super) struct Shared {
    pub sort: Option<Sort>,
    /// Where each column is in the header, unless it is dropped.
    pub rects: Vec<Option<Rect>>,
    /// The widths that the user chose, at a text scale of 1.
    chosen: Vec<Option<f64>>,
    /// The title that Tab stops at.
    pub active: usize,
}

pub(super) fn header(columns: &[Column], shared: &Rc<RefCell<Shared>>) -> View {
    shared.borrow_mut().chosen = vec![None; columns.len()];
    let titles = columns.iter().enumerate().map(|(index, column)| {
        let text = Text::new(&column.title).bold().scaled(0.92);
        let title = View::from(Title {
            index,
            column: column.clone(),
            text,
            shared: shared.clone(),
            grip: None,
            is_on_grip: false,
        });
        match column.hide_stage {
            Some(stage) => title.hide_stage(stage).optional(HIDING_COST),
            None => title,
        }
    });
    crate::row(titles.collect::<Vec<_>>())
}

pub(super) struct Title {
    index: usize,
    column: Column,
    text: Text,
    shared: Rc<RefCell<Shared>>,
    /// How far from its end the last press was, if that was on the grip.
    grip: Option<f64>,
    is_on_grip: bool,
}

impl Emits for Title {
    type Output = Sort;
}

impl Title {
    fn own_sort(&self) -> Option<Sort> {
        self.shared.borrow().sort.filter(|sort| sort.column == self.index)
    }

    fn along(cx: &Cx, point: Point) -> f64 {
        cx.mirror(Rect::from_points(point, point)).x0
    }

    /// The columns before it keep their widths, or they would take up the change and its end would not move.
    fn resize(&self, width: Option<f64>, cx: &mut Cx) {
        let (Shared { chosen, rects, .. }, scale) =
            (&mut *self.shared.borrow_mut(), cx.environment().text_scale);
        for (chosen, rect) in chosen.iter_mut().zip(rects).take(self.index) {
            *chosen = width.and(chosen.or(rect.map(|rect| rect.width() / scale)));
        }
        chosen[self.index] = width.map(|width| width.max(NARROWEST) / scale);
        cx.siblings().to_vec().into_iter().for_each(|title| cx.send(title, Event::Wake));
    }

    fn key(&mut self, press: KeyPress, cx: &mut Cx) -> Option<()> {
        (matches!(press.key, Key::Left | Key::Right) && press.is_plain()).then_some(())?;
        let is_forward = (press.key == Key::Right) != cx.is_right_to_left();
        if press.shift {
            self.resize(Some(cx.size().width + if is_forward { KEY_STEP } else { -KEY_STEP }), cx);
            return Some(());
        }
        let shared = &mut *self.shared.borrow_mut();
        let mut shown = (0..shared.rects.len()).filter(|&index| shared.rects[index].is_some());
        shared.active =
            if is_forward { shown.find(|&it| it > self.index) } else { shown.rfind(|&it| it < self.index) }?;
        cx.give_focus(*cx.siblings().get(shared.active)?);
        Some(())
    }
}

impl Widget for Title {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (scale, height, (least, preferred)) =
            (cx.environment().text_scale, cx.theme().control_height(), self.column.width);
        match self.shared.borrow().chosen[self.index] {
            Some(chosen) => {
                let least = if least == preferred { chosen } else { least.min(chosen) };
                Measure::new((least * scale, chosen * scale), height).weight(CHOSEN_WEIGHT)
            }
            None => Measure::new((least * scale, preferred * scale), height)
                .weight(scale.powi(-2))
                .grow_x(self.column.grow),
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme, sort) = (painter.bounds(), painter.theme().clone(), self.own_sort());
        if self.column.is_sortable {
            painter.panel(bounds.inset(-2.0), theme.radius - 2.0, painter.face(Color::TRANSPARENT));
        }
        let mut room = bounds;
        if let Some(sort) = sort {
            let side = theme.font_size;
            let x = if self.column.is_at_end { PADDING / 2.0 } else { bounds.x1 - PADDING - side };
            let arrow = painter.mirror(Rect { x0: x, x1: x + side, ..bounds });
            painter.icon(if sort.descending { Icon::DOWN } else { Icon::UP }, arrow, theme.text);
            room = if self.column.is_at_end {
                Rect { x0: side, ..bounds }
            } else {
                Rect { x1: bounds.x1 - side, ..bounds }
            };
        }
        let rect = text_rect(painter, &mut self.text, painter.mirror(room), self.column.is_at_end);
        painter.text(&mut self.text, rect, if sort.is_some() { theme.text } else { theme.muted });
        painter.hairline(
            painter.mirror(Rect::new(bounds.x1 - 1.0, 9.0, bounds.x1, bounds.y1 - 9.0)),
            theme.border,
        );
        painter.focus_ring(bounds, theme.radius);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::ColumnHeader);
        access.set_label(self.column.title.as_str());
        access.set_column_index(self.index);
        if self.column.is_sortable {
            access.add_action(Action::Click);
        }
        if let Some(sort) = self.own_sort() {
            access.set_sort_direction(if sort.descending {
                SortDirection::Descending
            } else {
                SortDirection::Ascending
            });
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let from_end = |cx: &Cx, point| cx.size().width - Self::along(cx, point);
        match *event {
            Event::Wake => cx.remeasure(),
            Event::PointerDown(pointer) if !pointer.secondary => {
                self.grip = Some(from_end(cx, pointer.position)).filter(|&way| way <= GRIP);
                if self.grip.is_some() && pointer.clicks == 2 {
                    self.resize(None, cx);
                }
            }
            Event::PointerMove(pointer) => match self.grip.filter(|_| cx.is_pressed()) {
                Some(grip) => self.resize(Some(Self::along(cx, pointer.position) + grip), cx),
                None => {
                    self.is_on_grip = from_end(cx, pointer.position) <= GRIP;
                    return false;
                }
            },
            Event::PointerLeave => self.grip = self.grip.filter(|_| cx.is_pressed()),
            Event::Key(press) => {
                self.grip = None;
                return self.key(press, cx).is_some();
            }
            Event::Click if self.grip.take().is_none() && self.column.is_sortable => {
                let descending = self.own_sort().is_some_and(|sort| !sort.descending);
                cx.emit::<Self>(Sort { column: self.index, descending });
            }
            _ => return false,
        }
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        if axis == Axis::Horizontal { Swipe::Drags } else { Swipe::Passes }
    }

    fn focusable(&self) -> bool {
        self.shared.borrow().active == self.index
    }

    fn cursor(&self) -> CursorIcon {
        if self.is_on_grip { CursorIcon::ColResize } else { CursorIcon::Default }
    }
}
