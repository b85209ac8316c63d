use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use orc_layout::{Configure, Justify};

use crate::controls::{Button, Label};
use crate::{Popup, PopupId, Role, Ui, View, column, horizontal_flow};

/// A question that blocks the window until it is answered with an `A`. [`Ui::ask`] shows it.
///
/// The focus starts on its first control, so put the harmless answer first.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// fn ask_before_quitting(ui: &mut Ui<()>) {
///     let dialog = Dialog::new("Discard your changes?", Label::new("They cannot be brought back."))
///         .button(Button::new("Cancel"), false)
///         .button(Button::new("Discard").danger(), true);
///     ui.ask(dialog, |_, ui, answer| {
///         if answer == Some(true) {
///             ui.quit();
///         }
///     });
/// }
/// ```
#[must_use]
pub struct Dialog<A> {
    title: String,
    body: View,
    buttons: Vec<(Button, A)>,
}

impl<A> Dialog<A> {
    /// A dialog with a title over any view, and no buttons yet.
    pub fn new(title: impl Into<String>, body: impl Into<View>) -> Self {
        Self { title: title.into(), body: body.into(), buttons: Vec::new() }
    }

    /// Adds a button that closes the dialog with this answer.
    pub fn button(mut self, button: Button, answer: A) -> Self {
        self.buttons.push((button, answer));
        self
    }
}

impl<S: 'static> Ui<S> {
    /// Shows a dialog. When it closes, `handler` runs with the answer of the button that closed it, or
    /// with `None` after Escape or [`close`](Self::close).
    pub fn ask<A: 'static>(
        &mut self,
        dialog: Dialog<A>,
        handler: impl FnOnce(&mut S, &mut Self, Option<A>) + 'static,
    ) -> PopupId {
        let Dialog { title, body, buttons } = dialog;
        let (handles, answers): (Vec<_>, Vec<_>) =
            buttons.into_iter().map(|(button, answer)| (self.add(button), answer)).unzip();
        let heading = Label::new(&title).heading().scaled(1.2);
        let actions = horizontal_flow(handles.clone()).gap(8).wrap(100).justify(Justify::End);
        let view = column((column((heading, body)).gap(8), actions)).gap(20).padding(20);
        let popup = self.open(Popup::modal(view).role(Role::Dialog).label(title));

        let given = Rc::new(Cell::new(None));
        for (&button, answer) in handles.iter().zip(answers) {
            let (given, mut answer) = (given.clone(), Some(answer));
            self.on(button, move |_, ui, ()| {
                given.set(given.take().or(answer.take()));
                ui.close(popup);
            });
        }
        self.on_popup_closed(popup, move |state, ui| {
            handles.iter().for_each(|&button| ui.remove(button));
            handler(state, ui, given.take());
        });
        popup
    }
}

impl<A> fmt::Debug for Dialog<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dialog").field("title", &self.title).finish_non_exhaustive()
    }
}
