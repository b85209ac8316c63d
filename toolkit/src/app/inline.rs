//! Handlers that are written in a view.

use std::any::{Any, type_name};
use std::cell::RefCell;
use std::rc::Rc;

use crate::widget::InlineHandler;
use crate::{Emits, Output, Ui, View};

/// Gives a widget its handler where it is written, so that it needs no handle. That suits the rows of a list.
pub trait WithHandler: Emits + Sized {
    /// Runs `handler` with each output. Name the type of the app's state in it. Any other type is an error when it runs.
    ///
    /// ```
    /// use orc_toolkit::prelude::*;
    ///
    /// App::new("Counter", 0, |_| Button::new("More").with_handler(|count: &mut i32, _, ()| *count += 1));
    /// ```
    fn with_handler<S: 'static>(
        self,
        mut handler: impl FnMut(&mut S, &mut Ui<S>, Self::Output) + 'static,
    ) -> View {
        let erased = move |state: &mut dyn Any, ui: &mut dyn Any, output: &Output| {
            let (state, ui) = state.downcast_mut().zip(ui.downcast_mut()).ok_or(type_name::<S>())?;
            output.get::<Self>().into_iter().for_each(|value| handler(state, ui, value.clone()));
            Ok(())
        };
        let mut view = View::from(self);
        view.handlers.push((view.definition.owned[0], InlineHandler(Rc::new(RefCell::new(erased)))));
        view
    }
}

impl<W: Emits> WithHandler for W {}
