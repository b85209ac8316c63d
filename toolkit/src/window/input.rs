//! Turns `winit`'s input into the toolkit's events.

use winit::dpi::PhysicalPosition;
use winit::event::{Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use crate::{Event, Key, KeyPress, Point, Pointer, Runtime, Touch, TouchPhase, Vec2};

/// Logical pixels for one notch of a wheel.
const WHEEL_STEP: f64 = 48.0;

#[derive(Default)]
pub(super) struct Input {
    position: Point,
    modifiers: ModifiersState,
}

impl Input {
    pub fn forward(&mut self, event: WindowEvent, scale: f64, runtime: &mut Runtime) {
        let logical = |at: PhysicalPosition<f64>| Point::new(at.x / scale, at.y / scale);
        let event = match event {
            WindowEvent::ModifiersChanged(modifiers) => return self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                return self.key(event, runtime);
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.position = logical(position);
                Event::PointerMove(self.pointer())
            }
            WindowEvent::CursorLeft { .. } => Event::PointerLeave,
            WindowEvent::MouseInput {
                state,
                button: button @ (MouseButton::Left | MouseButton::Right),
                ..
            } => {
                let pointer = Pointer { secondary: button == MouseButton::Right, ..self.pointer() };
                if state.is_pressed() { Event::PointerDown(pointer) } else { Event::PointerUp(pointer) }
            }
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

    fn pointer(&self) -> Pointer {
        let ctrl =
            if cfg!(target_os = "macos") { self.modifiers.super_key() } else { self.modifiers.control_key() };
        Pointer { shift: self.modifiers.shift_key(), ctrl, ..Pointer::at(self.position) }
    }

    fn key(&self, event: KeyEvent, runtime: &mut Runtime) {
        let held = self.modifiers;
        let ctrl = if cfg!(target_os = "macos") { held.super_key() } else { held.control_key() };
        let (shift, alt) = (held.shift_key(), held.alt_key());
        let key = match key_of(&event.logical_key) {
            Some(Key::Char(letter)) if ctrl && !alt && !letter.is_ascii() => {
                latin_key(event.physical_key).or(Some(Key::Char(letter)))
            }
            key => key,
        };
        let press = key.map(|key| KeyPress { ctrl, shift, alt, ..key.into() });
        if press.is_some_and(|press| runtime.send(Event::Key(press))) {
            return;
        }
        // Windows reports AltGr as Ctrl with Alt, and macOS types with Option.
        let types = ctrl == alt || (alt && cfg!(target_os = "macos"));
        if let Some(text) = event.text.filter(|text| types && !text.contains(char::is_control)) {
            runtime.send(Event::Text(text.to_string()));
        }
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
