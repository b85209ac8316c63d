//! A widget's view of the toolkit.

use std::any::TypeId;
use std::cell::Cell;
use std::fmt;
use std::rc::Rc;
use std::task::Waker;
use std::time::Duration;

use crate::text::{Font, Shaped};
use crate::tree::{Place, Reads, Tree};
use crate::view::Form;
use crate::{Emits, Environment, Event, Output, Platform, Popup, Rect, Size, Theme, WidgetId};

/// What a widget can ask and request, in any of its methods.
pub struct Cx<'a> {
    pub(crate) tree: &'a mut Tree,
    pub(crate) id: WidgetId,
    /// The form being measured, which need not be the one on screen.
    pub(crate) measuring: Option<Form>,
    pub(crate) reads: Cell<Reads>,
}

impl<'a> Cx<'a> {
    pub(crate) fn new(tree: &'a mut Tree, id: WidgetId) -> Self {
        Self { tree, id, measuring: None, reads: Cell::default() }
    }

    fn place(&self) -> Option<&Place> {
        self.tree.place(self.id)
    }

    /// This widget.
    pub fn id(&self) -> WidgetId {
        self.id
    }

    /// The theme in use. Its font size includes the user's text scale.
    pub fn theme(&self) -> &Theme {
        self.reads.set(Reads { theme: true, ..self.reads.get() });
        &self.tree.theme
    }

    /// The conditions that the app is shown under.
    pub fn environment(&self) -> Environment {
        self.reads.set(Reads { theme: true, scale: true });
        self.tree.environment
    }

    pub(crate) fn scale(&self) -> f64 {
        self.tree.environment.scale
    }

    /// The fonts and the clipboard.
    pub fn platform(&self) -> &Platform {
        &self.tree.platform
    }

    /// The time since the app started. Tests control this clock.
    pub fn now(&self) -> Duration {
        self.tree.now
    }

    /// The size that the layout gave the widget.
    pub fn size(&self) -> Size {
        self.place().map_or(Size::ZERO, |place| place.rect.size())
    }

    /// The widget's rectangle in its own coordinates.
    pub fn bounds(&self) -> Rect {
        self.size().to_rect()
    }

    /// Whether the layout runs from right to left.
    pub fn is_right_to_left(&self) -> bool {
        self.tree.environment.right_to_left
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
        self.measuring.or(self.place().map(|place| place.form)) == Some(Form::Compact)
    }

    /// Whether the widget, and all that hold it, take input.
    pub fn is_enabled(&self) -> bool {
        self.place().is_none_or(|place| place.enabled)
    }

    /// Whether the pointer is over the widget or anything that it holds.
    pub fn is_hovered(&self) -> bool {
        self.tree.pointer.hovered.contains(&self.id)
    }

    /// Whether a press began on the widget and has not ended.
    pub fn is_pressed(&self) -> bool {
        self.tree.pointer.pressed == Some(self.id)
    }

    /// Whether keys go to the widget.
    pub fn is_focused(&self) -> bool {
        self.tree.focus.current == Some(self.id) && !self.tree.focus.window_is_inactive
    }

    /// Whether it is focused, and the user is working with the keyboard.
    pub fn is_focus_visible(&self) -> bool {
        self.is_focused() && self.tree.focus.by_keyboard
    }

    /// Takes the keyboard focus.
    pub fn focus(&mut self) {
        self.tree.request_focus(self.id);
    }

    /// Asks for `paint` and `describe`. Handling an event does this too, as does a change of hover,
    /// press or focus.
    pub fn repaint(&mut self) {
        self.tree.repaint(self.id);
    }

    /// Asks for `arrange` and a repaint.
    pub fn rearrange(&mut self) {
        self.tree.rearrange(self.id);
    }

    /// Asks for `measure`, `arrange` and a repaint.
    pub fn remeasure(&mut self) {
        self.tree.remeasure(self.id);
    }

    /// Tells the app something: `cx.emit::<Self>(value)`.
    pub fn emit<W: Emits>(&mut self, output: W::Output) {
        let output = Output { source: self.id, emitter: TypeId::of::<W>(), value: Rc::new(output) };
        self.tree.outputs.push_back((output, self.tree.holders(self.id)));
    }

    /// Asks for one [`Event::Timer`] after a delay. It replaces the widget's earlier timer.
    pub fn set_timer(&mut self, delay: Duration) {
        self.tree.timers.insert(self.id, self.tree.now.saturating_add(delay));
    }

    /// Cancels the widget's timer.
    pub fn cancel_timer(&mut self) {
        self.tree.timers.remove(&self.id);
    }

    /// A waker that any thread can use to send the widget an [`Event::Wake`].
    pub fn waker(&self) -> Waker {
        self.tree.mailbox.widget_waker(self.id)
    }

    /// Scrolls whatever holds the widget, so that a rectangle of it is in view.
    pub fn reveal(&mut self, rect: Rect) {
        self.tree.focus.reveal = Some((self.id, Some(rect)));
        self.tree.dirty.place = true;
    }

    /// Says that the widget takes text while it is focused, and where its caret is.
    pub fn set_ime_area(&mut self, caret: Option<Rect>) {
        if let Some(slot) = self.tree.widgets.get_mut(&self.id) {
            slot.ime_area = caret;
        }
    }

    /// Opens a popup, in place of the one that the widget had open. It closes when the widget is hidden.
    pub fn open_popup(&mut self, popup: Popup) {
        self.close_popup();
        self.tree.open_popup(popup, Some(self.id));
    }

    /// Whether a popup that the widget opened is still open.
    pub fn has_popup(&self) -> bool {
        self.tree.popup_of(self.id).is_some()
    }

    /// Closes the popup that the widget opened.
    pub fn close_popup(&mut self) {
        if let Some(layer) = self.tree.popup_of(self.id) {
            self.tree.close_popup(layer);
            self.tree.deferred.retain(|(id, event)| *id != self.id || !matches!(event, Event::PopupClosed));
        }
    }

    /// Closes the popup that the widget is in.
    pub fn dismiss(&mut self) {
        if let Some(root) = self.tree.ancestry(self.id).last() {
            self.tree.close_popup(root);
        }
    }

    pub(crate) fn shape_text(&self, text: &str, font: Font) -> Shaped {
        self.shape_directed(text, font, None)
    }

    /// Without `right_to_left`, text runs as its letters do, and blank text as the layout does.
    pub(crate) fn shape_directed(&self, text: &str, font: Font, right_to_left: Option<bool>) -> Shaped {
        let blank = || text.trim().is_empty().then(|| self.is_right_to_left());
        self.tree.platform.fonts.borrow_mut().shape(text, font, right_to_left.or_else(blank))
    }

    pub(crate) fn note_cut_text(&mut self) {
        if let Some(slot) = self.tree.widgets.get_mut(&self.id) {
            slot.text_is_cut = true;
        }
    }
}

impl fmt::Debug for Cx<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cx").field("id", &self.id).finish_non_exhaustive()
    }
}
