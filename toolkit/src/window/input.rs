//! Turns `winit`'s input into the toolkit's events.

use winit::dpi::PhysicalPosition;
use winit::event::{Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use super::habits::{self, WindowCommand};
use crate::{Event, Key, KeyPress, Os, Point, Pointer, Runtime, Touch, TouchPhase, Vec2};

/// Logical pixels for one notch of a wheel.
const WHEEL_STEP: f64 = 48.0;

#[derive(Default)]
pub(super) struct Input {
    position: Point,
    modifiers: ModifiersState,
    /// The last press was a secondary one, which its release is too, whatever is held by then.
    is_secondary: bool,
}

impl Input {
    pub fn forward(&mut self, event: WindowEvent, scale: f64, runtime: &mut Runtime) {
        let logical = |at: PhysicalPosition<f64>| Point::new(at.x / scale, at.y / scale);
        let event = match event {
            WindowEvent::ModifiersChanged(modifiers) => return self.modifiers = modifiers.state(),
            WindowEvent::CursorMoved { position, .. } => {
                self.position = logical(position);
                Event::PointerMove(Pointer { secondary: false, ..self.pointer(false) })
            }
            WindowEvent::CursorLeft { .. } => Event::PointerLeave,
            WindowEvent::MouseInput { state, button, .. } => match (button, state.is_pressed()) {
                (MouseButton::Left | MouseButton::Right, true) => {
                    let pointer = self.pointer(button == MouseButton::Right);
                    self.is_secondary = pointer.secondary;
                    Event::PointerDown(pointer)
                }
                (MouseButton::Left | MouseButton::Right, false) => {
                    Event::PointerUp(Pointer { secondary: self.is_secondary, ..self.pointer(false) })
                }
                (MouseButton::Middle, true) => Event::MiddleDown(self.pointer(false)),
                (MouseButton::Middle, false) => Event::MiddleUp(self.pointer(false)),
                _ => return,
            },
            WindowEvent::Touch(touch) => {
                let phase = match touch.phase {
                    winit::event::TouchPhase::Started => TouchPhase::Down,
                    winit::event::TouchPhase::Moved => TouchPhase::Move,
                    winit::event::TouchPhase::Ended => TouchPhase::Up,
                    winit::event::TouchPhase::Cancelled => TouchPhase::Cancel,
                };
                Event::Touch(Touch::new(touch.id, phase, logical(touch.location)))
            }
            WindowEvent::DroppedFile(path) => Event::Drop(path),
            WindowEvent::MouseWheel { delta, .. } => {
                let delta = -match delta {
                    MouseScrollDelta::LineDelta(x, y) => Vec2::new(x.into(), y.into()) * WHEEL_STEP,
                    MouseScrollDelta::PixelDelta(pixels) => logical(pixels).to_vec2(),
                };
                let sideways = self.modifiers.shift_key() && delta.x == 0.0;
                let delta = if sideways { Vec2::new(delta.y, 0.0) } else { delta };
                Event::Wheel { position: self.position, delta }
            }
            WindowEvent::Ime(Ime::Preedit(text, caret)) => {
                Event::Preedit { text, caret: caret.map(|at| at.1) }
            }
            WindowEvent::Ime(Ime::Disabled) => Event::Preedit { text: String::new(), caret: None },
            WindowEvent::Ime(Ime::Commit(text)) => Event::Text(text),
            WindowEvent::Focused(focused) => Event::Focus(focused),
            _ => return,
        };
        runtime.send(event);
    }

    fn pointer(&self, is_right_button: bool) -> Pointer {
        habits::pointer(Os::CURRENT, self.position, is_right_button, self.modifiers)
    }

    /// Returns what the window should do, if the app leaves the key.
    pub fn key(&self, event: &KeyEvent, runtime: &mut Runtime) -> Option<WindowCommand> {
        let press = key_of(&event.logical_key).map(|key| habits::key_press(Os::CURRENT, key, self.modifiers));
        let press = press.map(|press| match press.key {
            Key::Char(letter) if (press.ctrl || press.meta) && !press.alt && !letter.is_ascii() => {
                KeyPress { key: latin_key(event.physical_key).unwrap_or(press.key), ..press }
            }
            _ => press,
        });
        if !event.state.is_pressed() {
            press.inspect(|&press| _ = runtime.send(Event::KeyUp(press)));
            return None;
        }
        if press.is_some_and(|press| runtime.send(Event::Key(press))) {
            return None;
        }
        if let Some(text) =
            habits::typed(Os::CURRENT, self.modifiers, event.text.as_deref(), event.text_with_all_modifiers())
        {
            runtime.send(Event::Text(text.to_owned()));
        }
        habits::window_command(Os::CURRENT, press?)
    }
}

/// The letter in a key's place on a Latin keyboard, so that Ctrl+C copies in any script.
fn latin_key(key: PhysicalKey) -> Option<Key> {
    let PhysicalKey::Code(code) = key else { return None };
    let letter = (code as usize).checked_sub(KeyCode::KeyA as usize)?;
    ('a'..='z').nth(letter).map(Key::Char)
}

fn key_of(key: &keyboard::Key) -> Option<Key> {
    use NamedKey::{F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12};
    let named = match key {
        keyboard::Key::Character(text) => return text.chars().next().map(Key::Char),
        keyboard::Key::Named(named) => named,
        _ => return None,
    };
    Some(match named {
        NamedKey::Space => Key::Char(' '),
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Escape => Key::Escape,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Insert => Key::Insert,
        NamedKey::Delete => Key::Delete,
        NamedKey::ArrowLeft => Key::Left,
        NamedKey::ArrowRight => Key::Right,
        NamedKey::ArrowUp => Key::Up,
        NamedKey::ArrowDown => Key::Down,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        other => {
            let functions = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            Key::F(functions.iter().position(|function| function == other)? as u8 + 1)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_letter_keys_have_a_latin_letter() {
        let codes = [KeyCode::KeyA, KeyCode::KeyC, KeyCode::KeyZ, KeyCode::Digit9, KeyCode::Minus];
        let expected = [Some('a'), Some('c'), Some('z'), None, None].map(|letter| letter.map(Key::Char));
        assert_eq!(codes.map(|code| latin_key(code.into())), expected);
    }
}
