//! What keys, the pointer, input methods and assistive technology do to a text input.

use accesskit::{Action, ActionData};

use super::keys::{Command, command};
use super::secret::dots;
use super::{Edit, TextInput};
use crate::{Cx, Event, KeyPress, Motion, TextEditor, TextUnit};

impl TextInput {
    /// Says whether the event was one for the text.
    pub(super) fn input(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::Focus(focused) => {
                self.editor.end_composition();
                self.selecting &= focused;
                return true;
            }
            Event::PointerDown(pointer) if !pointer.secondary => {
                self.editor.end_composition();
                self.lay_out(cx);
                let unit = [TextUnit::Grapheme, TextUnit::Word, TextUnit::Paragraph]
                    [(pointer.clicks as usize).clamp(1, 3) - 1];
                self.editor.press(pointer.position - self.origin(), unit, pointer.shift);
                self.selecting = true;
            }
            Event::PointerMove(pointer) if self.selecting && cx.is_pressed() => {
                self.editor.drag(pointer.position - self.origin());
            }
            Event::PointerMove(pointer) => {
                self.over_bar = self.scroller.is_on_bar(pointer.position);
                return false;
            }
            Event::PointerUp(_) => return std::mem::take(&mut self.selecting),
            // While text is being composed, the keys are the input method's.
            Event::Key(_) if self.editor.composition().is_some() => {}
            Event::Key(press) => {
                // The app may send a key right after it set the text.
                self.lay_out(cx);
                if !self.key(*press, cx) {
                    return false;
                }
            }
            Event::Text(text) => self.insert(text, true, cx),
            Event::Preedit { text, .. } if text.is_empty() => self.editor.end_composition(),
            Event::Preedit { text, caret } if !self.read_only && self.secret.is_none() => {
                self.insert("", false, cx);
                self.editor.compose(&self.cleaned(text), *caret);
            }
            Event::Action { action, data: Some(data), .. } => {
                if !self.action(*action, data, cx) {
                    return false;
                }
            }
            _ => return false,
        }
        self.selecting &= matches!(event, Event::PointerDown(_) | Event::PointerMove(_));
        self.follow_caret = true;
        true
    }

    /// Runs an edit that says whether it changed the text, and tells the app if it did.
    fn change(&mut self, cx: &mut Cx, inserted: &str, edit: impl FnOnce(&mut TextEditor) -> bool) {
        self.editor.end_composition();
        if !self.read_only && edit(&mut self.editor) {
            self.secret.iter_mut().for_each(|secret| secret.follow(&self.editor, inserted));
            cx.emit::<Self>(Edit::Changed(self.text()));
        }
    }

    fn insert(&mut self, text: &str, typed: bool, cx: &mut Cx) {
        let text = self.cleaned(text);
        let shown = if self.secret.is_some() { dots(&text) } else { text.clone() };
        self.change(cx, &text, |editor| editor.insert(&shown, typed));
    }

    fn select_all(&mut self) {
        self.select(0..usize::MAX);
    }

    fn key(&mut self, press: KeyPress, cx: &mut Cx) -> bool {
        let page = (self.scroller.view.height() / self.editor.line_height() - 1.0).floor().max(1.0);
        let Some(command) = command(cx.platform().os(), press, self.multiline.then_some(page)) else {
            return false;
        };
        match command {
            Command::Move(motion) => self.editor.move_caret(motion, press.shift),
            Command::Delete(motion) => self.change(cx, "", |editor| editor.delete(motion)),
            Command::Kill => self.change(cx, "", |it| {
                it.delete(Motion::ParagraphEdge(true)) || it.delete(Motion::Grapheme(true))
            }),
            Command::Enter if self.multiline && (press.shift || !self.enter_submits) => {
                self.insert("\n", true, cx)
            }
            Command::Enter => cx.emit::<Self>(Edit::Submitted(self.text())),
            Command::SelectAll => self.select_all(),
            Command::Copy | Command::Cut | Command::Undo | Command::Redo if self.secret.is_some() => {}
            Command::Copy | Command::Cut if self.editor.selection().is_empty() => {}
            Command::Copy | Command::Cut => {
                cx.platform().set_clipboard(self.editor.selected_text());
                if command == Command::Cut {
                    self.insert("", false, cx);
                }
            }
            Command::Paste => {
                let text = cx.platform().clipboard();
                if !text.is_empty() {
                    self.insert(&text, false, cx);
                }
            }
            Command::Undo => self.change(cx, "", TextEditor::undo),
            Command::Redo => self.change(cx, "", TextEditor::redo),
        }
        true
    }

    fn action(&mut self, action: Action, data: &ActionData, cx: &mut Cx) -> bool {
        match (action, data) {
            (Action::SetValue, ActionData::Value(text)) => {
                self.select_all();
                self.insert(text, false, cx);
            }
            (Action::ReplaceSelectedText, ActionData::Value(text)) => self.insert(text, false, cx),
            (Action::SetTextSelection, ActionData::SetTextSelection(selection)) => {
                let Some((anchor, caret)) = self.editor.offsets_of(selection) else { return false };
                self.select(anchor..caret);
            }
            _ => return false,
        }
        true
    }
}
