//! What keys, the pointer, input methods and assistive technology do to a text input.

use accesskit::{Action, ActionData};

use super::secret::dots;
use super::{Edit, TextInput};
use crate::{Cx, Event, Key, KeyPress, Motion, TextEditor, TextUnit};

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
        let KeyPress { key, ctrl, shift, alt, .. } = press;
        let by_word = if cfg!(target_os = "macos") { alt } else { ctrl };
        if let Some(motion) = self.motion(press, by_word) {
            self.editor.move_caret(motion, shift);
            return true;
        }
        match key {
            Key::Backspace | Key::Delete => {
                let motion = if by_word { Motion::Word } else { Motion::Grapheme }(key == Key::Delete);
                self.change(cx, "", |editor| editor.delete(motion));
            }
            _ if alt => return false,
            Key::Enter if ctrl => return false,
            Key::Enter if self.multiline && (shift || !self.enter_submits) => self.insert("\n", true, cx),
            Key::Enter => cx.emit::<Self>(Edit::Submitted(self.text())),
            _ if !ctrl => return false,
            Key::Char('a') => self.select_all(),
            Key::Char('c' | 'x' | 'z' | 'y') if self.secret.is_some() => {}
            Key::Char('c' | 'x') if self.editor.selection().is_empty() => {}
            Key::Char('c' | 'x') => {
                cx.platform().set_clipboard(self.editor.selected_text());
                if key == Key::Char('x') {
                    self.insert("", false, cx);
                }
            }
            Key::Char('v') => {
                let text = cx.platform().clipboard();
                if !text.is_empty() {
                    self.insert(&text, false, cx);
                }
            }
            Key::Char('z') if !shift => self.change(cx, "", TextEditor::undo),
            Key::Char('z' | 'y') => self.change(cx, "", TextEditor::redo),
            _ => return false,
        }
        true
    }

    fn motion(&self, press: KeyPress, by_word: bool) -> Option<Motion> {
        let page = (self.scroller.view.height() / self.editor.line_height() - 1.0).floor().max(1.0);
        Some(match press.key {
            Key::Left | Key::Right if by_word => Motion::WordAcross(press.key == Key::Right),
            _ if press.alt => return None,
            Key::Left | Key::Right => Motion::Across(press.key == Key::Right),
            Key::Home | Key::End if press.ctrl => Motion::DocumentEdge(press.key == Key::End),
            Key::Home | Key::End => Motion::LineEdge(press.key == Key::End),
            _ if !self.multiline || press.ctrl => return None,
            Key::Up => Motion::Lines(-1.0),
            Key::Down => Motion::Lines(1.0),
            Key::PageUp => Motion::Lines(-page),
            Key::PageDown => Motion::Lines(page),
            _ => return None,
        })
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
