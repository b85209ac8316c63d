//! A widget's view of the toolkit.

use std::any::TypeId;
use std::cell::Cell;
use std::fmt;
use std::rc::Rc;
use std::task::Waker;
use std::time::Duration;

use super::Request;
use crate::base::{Form, Leaf};
use crate::kurbo::Axis;
use crate::tree::{Contents, Facts, LayerKind, Panes, Reads, Slot, Spot, rect_of};
use crate::{Emits, Environment, Error, Event, Output, Platform, Popup, Rect, Size, Theme, WidgetId};

/// What a widget can ask and request, in any of its methods.
pub struct Cx<'a> {
    id: WidgetId,
    pub(crate) facts: Facts<'a>,
    reach: Reach<'a>,
    own_theme: Option<Rc<Theme>>,
    /// The form being measured, which need not be the one on screen.
    pub(crate) measuring: Option<Form>,
    pub(crate) reads: Cell<Reads>,
}

enum Reach<'a> {
    Writing(&'a mut Contents),
    Painting(&'a Panes),
    Describing(&'a Panes),
}

impl<'a> Cx<'a> {
    pub(crate) fn writing(contents: &'a mut Contents, facts: Facts<'a>, id: WidgetId) -> Self {
        Self::new(Reach::Writing(contents), facts, id)
    }

    pub(crate) fn painting(panes: &'a Panes, facts: Facts<'a>, id: WidgetId) -> Self {
        Self::new(Reach::Painting(panes), facts, id)
    }

    pub(crate) fn describing(panes: &'a Panes, facts: Facts<'a>, id: WidgetId) -> Self {
        Self::new(Reach::Describing(panes), facts, id)
    }

    fn new(reach: Reach<'a>, facts: Facts<'a>, id: WidgetId) -> Self {
        Self { id, facts, reach, own_theme: None, measuring: None, reads: Cell::default() }
    }

    pub(crate) fn themed(self, own_theme: Option<Rc<Theme>>) -> Self {
        Self { own_theme, ..self }
    }

    pub(crate) fn panes(&self) -> &Panes {
        match &self.reach {
            Reach::Writing(contents) => &contents.panes,
            Reach::Painting(panes) | Reach::Describing(panes) => panes,
        }
    }

    /// `None` in a pass that only reads.
    pub(crate) fn contents(&mut self) -> Option<&mut Contents> {
        if let Reach::Writing(contents) = &mut self.reach { Some(contents) } else { None }
    }

    /// Makes a change now or, in a pass that only reads, once that is over.
    pub(crate) fn change(&mut self, change: impl FnOnce(&mut Contents, Facts, WidgetId) + 'static) {
        match &mut self.reach {
            Reach::Writing(contents) => change(contents, self.facts, self.id),
            _ => self.request(Request::Later(Box::new(change))),
        }
    }

    pub(crate) fn change_slot(&mut self, change: impl FnOnce(&mut Slot) + 'static) {
        self.change(|contents, _, id| _ = contents.widgets.slot_mut(id).map(change));
    }

    fn request(&self, request: Request) {
        self.facts.requests.push(self.id, request);
    }

    fn spot(&self) -> Option<&Spot> {
        self.facts.screen.spot(self.id)
    }

    fn form(&self) -> Form {
        self.measuring.or(self.spot().map(|spot| spot.form)).unwrap_or(Form::Full)
    }
}

/// The widget and its surroundings.
impl Cx<'_> {
    /// This widget.
    pub fn id(&self) -> WidgetId {
        self.id
    }

    /// The theme in use. Its font size includes the user's text scale.
    pub fn theme(&self) -> &Theme {
        self.reads.set(Reads { theme: true, ..self.reads.get() });
        self.own_theme.as_deref().unwrap_or(&self.facts.surroundings.theme)
    }

    /// The conditions that the app is shown under.
    pub fn environment(&self) -> Environment {
        self.reads.set(Reads { theme: true, scale: true });
        self.facts.surroundings.environment
    }

    pub(crate) fn scale(&self) -> f64 {
        self.facts.surroundings.environment.scale
    }

    /// The fonts and the clipboard.
    pub fn platform(&self) -> &Platform {
        &self.facts.surroundings.platform
    }

    /// The time since the app started. Tests control this clock.
    pub fn now(&self) -> Duration {
        self.facts.surroundings.now
    }

    /// The size that the layout gave the widget.
    pub fn size(&self) -> Size {
        self.spot().map_or(Size::ZERO, |spot| spot.rect.size())
    }

    /// The widget's rectangle in its own coordinates.
    pub fn bounds(&self) -> Rect {
        self.size().to_rect()
    }

    /// Whether the layout runs from right to left.
    pub fn is_right_to_left(&self) -> bool {
        self.facts.surroundings.environment.right_to_left
    }

    /// A rectangle in the widget, mirrored if the layout runs from right to left.
    pub fn mirror(&self, rect: Rect) -> Rect {
        let width = self.size().width;
        if self.is_right_to_left() {
            Rect::new(width - rect.x1, rect.y0, width - rect.x0, rect.y1)
        } else {
            rect
        }
    }

    /// Whether the widget is being measured or shown in its [`compact`](crate::compact) form.
    pub fn is_compact(&self) -> bool {
        self.form() == Form::Compact
    }

    /// Whether the widget, and all that hold it, take input.
    pub fn is_enabled(&self) -> bool {
        self.spot().is_none_or(|spot| spot.enabled)
    }

    /// Whether the widget is in a menu, where Up and Down move the focus.
    pub fn is_in_menu(&self) -> bool {
        self.spot().and_then(|spot| self.facts.popups.kind(spot.layer)) == Some(LayerKind::Transient)
    }

    /// The widgets of the layout that it is in, itself too, in the order that the view names them.
    pub fn siblings(&self) -> &[WidgetId] {
        self.panes().around(self.facts.screen, self.id).map_or(&[], |pane| &pane.widgets)
    }

    /// Whether another widget is on screen, if perhaps scrolled out of view.
    pub fn is_shown(&self, widget: WidgetId) -> bool {
        self.facts.screen.spot(widget).is_some()
    }

    /// The widget whose menu is open just over this widget's window or popup.
    pub fn menu_owner(&self) -> Option<WidgetId> {
        let mut above = self.facts.popups.layers.iter().skip(self.spot()?.layer + 1);
        above.find(|layer| layer.kind == LayerKind::Transient)?.owner
    }

    /// The rectangle of the container that it is in, in its own coordinates.
    pub fn container(&self) -> Option<Rect> {
        let (spot, built) = (self.spot()?, &self.panes().around(self.facts.screen, self.id)?.built);
        let (solver, &node) =
            (built.solver.as_ref()?, built.nodes.get(&Leaf { widget: self.id, form: spot.form })?);
        Some(rect_of(solver.solution(), solver.shown_in(node)?)? - spot.rect.origin().to_vec2())
    }

    /// Asks the layout to put this [dividing line](crate::Widget::is_dividing_line) so far from the start of its container
    /// or, if `offset` is negative, from the end. That holds while the line moves along `axis`, as far as minimums allow.
    pub fn prefer_offset(&mut self, axis: Axis, offset: Option<f64>) {
        self.change(move |contents, _, id| {
            let offsets = contents.widgets.offsets.entry(id).or_default();
            offsets[usize::from(axis == Axis::Vertical)] = offset.filter(|offset| offset.is_finite());
            let panes = contents.widgets.slot(id).map(|slot| slot.panes.clone());
            panes.into_iter().flatten().for_each(|pane| contents.unsolve(pane));
        });
    }

    /// The siblings that the layout hid, if the widget has the option `overflow`.
    pub fn overflowed(&self) -> Vec<WidgetId> {
        self.panes().overflowed(self.facts.screen, self.id)
    }
}

/// The pointer and the keyboard.
impl Cx<'_> {
    /// Whether the pointer is over the widget or anything that it holds.
    pub fn is_hovered(&self) -> bool {
        self.facts.pointer.hovered.contains(&self.id)
    }

    /// Whether a press began on the widget and has not ended.
    pub fn is_pressed(&self) -> bool {
        self.facts.pointer.is_pressing(self.id)
    }

    /// Whether keys go to the widget.
    pub fn is_focused(&self) -> bool {
        self.focused() == Some(self.id) && !self.facts.focus.window_is_inactive
    }

    /// Whether it is focused, and the user is working with the keyboard.
    pub fn is_focus_visible(&self) -> bool {
        self.facts.focus.visible() == Some(self.id)
    }

    /// Whether the keyboard focus is on a widget that this one holds.
    pub fn is_focus_inside(&self) -> bool {
        self.focused().is_some_and(|id| self.facts.screen.ancestry(id).skip(1).any(|outer| outer == self.id))
    }

    /// The widget that has the keyboard focus.
    pub fn focused(&self) -> Option<WidgetId> {
        self.facts.focus.current
    }

    /// Whether the focus last moved by Shift+Tab, so that a widget with stops of its own starts at the last.
    pub fn focus_went_backward(&self) -> bool {
        self.facts.focus.backward
    }

    /// Takes the keyboard focus.
    pub fn focus(&mut self) {
        self.give_focus(self.id);
    }

    /// Moves the keyboard focus to a widget, as soon as that is on screen.
    pub fn give_focus(&mut self, widget: impl Into<WidgetId>) {
        self.request(Request::Focus(widget.into()));
    }

    /// Shows the focus ring, as Tab and the arrow keys do.
    pub fn show_focus(&mut self) {
        self.request(Request::ShowFocus);
    }

    /// Says that the widget takes text while it is focused, and where its caret is.
    pub fn set_ime_area(&mut self, caret: Option<Rect>) {
        self.change_slot(move |slot| slot.ime_area = caret);
    }

    /// Gives the form that is being measured or shown a tip, such as the text that an icon stands for. One from
    /// [`Ui::set_tooltip`](crate::Ui::set_tooltip) comes first.
    pub fn set_tooltip(&mut self, text: Option<String>) {
        let form = self.form();
        self.change_slot(move |slot| slot.own_tooltips[form as usize] = text);
    }
}

/// Requests.
impl Cx<'_> {
    /// Asks for `paint` and `describe`. Handling an event does this too, as does a change of hover,
    /// press or focus. In `paint` it does nothing.
    pub fn repaint(&mut self) {
        if !matches!(self.reach, Reach::Painting(_)) {
            self.change(|contents, _, id| contents.widgets.repaint(id));
        }
    }

    /// Asks for `arrange` and a repaint.
    pub fn rearrange(&mut self) {
        self.change(|contents, _, id| contents.widgets.rearrange(id));
    }

    /// Asks for `measure`, `arrange` and a repaint.
    pub fn remeasure(&mut self) {
        self.change(|contents, _, id| contents.widgets.remeasure(id));
    }

    /// Tells the app something: `cx.emit::<Self>(value)`.
    pub fn emit<W: Emits>(&mut self, output: W::Output) {
        let output =
            Output { source: self.id, emitter: TypeId::of::<W>(), value: Rc::new(output), handler: None };
        self.request(Request::Emit(output));
    }

    /// Gives another widget an event, as [`Ui::send`](crate::Ui::send) does.
    pub fn send(&mut self, widget: impl Into<WidgetId>, event: Event) {
        self.facts.requests.push(widget.into(), Request::Deliver(event));
    }

    /// Hands an error to whoever drives the app. See [`Runtime::take_error`](crate::Runtime::take_error).
    pub fn report(&mut self, error: Error) {
        self.facts.log.keep(error);
    }

    /// Asks for one [`Event::Timer`](crate::Event::Timer) after a delay. It replaces the widget's earlier timer.
    pub fn set_timer(&mut self, delay: Duration) {
        self.request(Request::Timer(Some(self.now().saturating_add(delay))));
    }

    /// Cancels the widget's timer.
    pub fn cancel_timer(&mut self) {
        self.request(Request::Timer(None));
    }

    /// A waker that any thread can use to send the widget an [`Event::Wake`](crate::Event::Wake).
    pub fn waker(&self) -> Waker {
        self.facts.surroundings.mailbox.widget_waker(self.id)
    }

    /// Scrolls whatever holds the widget, so that a rectangle of it is in view.
    pub fn reveal(&mut self, rect: Rect) {
        self.request(Request::Reveal(rect));
    }

    /// Opens a popup, in place of the one that the widget had open. It closes when the widget is hidden.
    pub fn open_popup(&mut self, popup: Popup) {
        self.close_popup();
        self.request(Request::OpenPopup(Box::new(popup)));
    }

    /// Whether a popup that the widget opened is still open.
    pub fn has_popup(&self) -> bool {
        let is_open = || self.facts.popups.opened_by(self.id).is_some();
        self.facts.requests.opens_popup(self.id).unwrap_or_else(is_open)
    }

    /// Closes the popup that the widget opened.
    pub fn close_popup(&mut self) {
        self.request(Request::ClosePopup);
    }

    /// Closes the menus that are open over the widget's window or popup.
    pub fn close_menus_above(&mut self) {
        self.request(Request::CloseMenusAbove);
    }

    /// Closes the popup that the widget is in.
    pub fn dismiss(&mut self) {
        self.request(Request::Dismiss);
    }
}

impl fmt::Debug for Cx<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cx").field("id", &self.id).finish_non_exhaustive()
    }
}
