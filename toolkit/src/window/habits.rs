//! What differs between systems, as plain functions of the system, so that any machine can test them all.

use winit::keyboard::ModifiersState;

use crate::{Key, KeyPress, Os, Point, Pointer, Size};

pub(super) fn key_press(os: Os, key: Key, held: ModifiersState) -> KeyPress {
    let (ctrl, meta) = if os == Os::MacOs {
        (held.super_key(), held.control_key())
    } else {
        (held.control_key(), held.super_key())
    };
    KeyPress { ctrl, meta, shift: held.shift_key(), alt: held.alt_key(), ..key.into() }
}

/// What a key types. `text` leaves out the effect of Ctrl, and `full_text` has that of every modifier.
pub(super) fn typed<'a>(
    os: Os,
    held: ModifiersState,
    text: Option<&'a str>,
    full_text: Option<&'a str>,
) -> Option<&'a str> {
    let typed = match (os, held.control_key(), held.alt_key()) {
        _ if held.super_key() => None,
        // AltGr counts as neither on Linux, and Option types on macOS.
        (_, false, false) | (Os::MacOs, false, true) => text,
        // On Windows, Ctrl with Alt stands for AltGr, but only on the keys that have a letter for that.
        (Os::Windows, true, true) => full_text,
        _ => None,
    };
    typed.filter(|text| !text.is_empty() && !text.contains(char::is_control))
}

/// On macOS, Control with the primary button is the secondary one.
pub(super) fn pointer(os: Os, position: Point, is_right_button: bool, held: ModifiersState) -> Pointer {
    let KeyPress { ctrl, shift, meta, .. } = key_press(os, Key::Enter, held);
    Pointer { secondary: is_right_button || (os == Os::MacOs && meta), ctrl, shift, ..Pointer::at(position) }
}

#[derive(Debug, PartialEq)]
pub(super) enum WindowCommand {
    Close,
    Hide,
    Minimize,
}

/// What a key does that the app has left. The menu that `winit` offers on macOS is turned off, since its Quit ends the
/// process without asking the app, so these stand in for it.
pub(super) fn window_command(os: Os, press: KeyPress) -> Option<WindowCommand> {
    match press.key {
        _ if os != Os::MacOs || press != press.key.ctrl() => None,
        Key::Char('q' | 'w') => Some(WindowCommand::Close),
        Key::Char('h') => Some(WindowCommand::Hide),
        Key::Char('m') => Some(WindowCommand::Minimize),
        _ => None,
    }
}

/// Once a swap chain of DXGI has presented to a window, nothing that the CPU draws there shows any more.
pub(super) fn needs_new_window_after_gpu(os: Os) -> bool {
    os == Os::Windows
}

/// While an edge is dragged, Windows runs a loop of its own in which the app gets redraws but no timers. So there a frame
/// of a glide must ask for the next.
pub(super) fn frames_ask_for_the_next(os: Os) -> bool {
    os == Os::Windows
}

/// The screen in logical pixels. On Wayland a monitor reports its scale rounded up, and only a window learns the true one.
pub(super) fn logical_screen(pixels: Size, monitor_scale: f64, window_scale: Option<f64>) -> Size {
    Some(pixels / window_scale.unwrap_or(monitor_scale))
        .filter(|size| size.area() > 0.0 && size.is_finite())
        .unwrap_or(Size::new(1920.0, 1080.0))
}

/// How much of the desktop's text size the app must apply. On X11 it is already in the display scale.
pub(super) fn text_scale(is_x11: bool, setting: f64) -> f64 {
    if is_x11 || !setting.is_finite() { 1.0 } else { setting.clamp(0.5, 3.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CTRL: ModifiersState = ModifiersState::CONTROL;
    const ALT: ModifiersState = ModifiersState::ALT;
    const SUPER: ModifiersState = ModifiersState::SUPER;

    #[test]
    fn a_shortcut_types_nothing_but_altgr_and_option_do() {
        for os in [Os::Linux, Os::Windows, Os::MacOs] {
            assert_eq!(typed(os, ModifiersState::SHIFT, Some("Q"), Some("Q")), Some("Q"));
            assert_eq!(typed(os, ModifiersState::empty(), Some("@"), Some("@")), Some("@"));
            for (held, full_text) in
                [(CTRL, Some("\u{11}")), (SUPER, Some("q")), (CTRL | ALT, None), (CTRL | ALT, Some("\u{11}"))]
            {
                assert_eq!(typed(os, held, Some("q"), full_text), None, "{held:?} on {os:?}");
            }
            assert_eq!(typed(os, CTRL | ALT, Some("q"), Some("@")), (os == Os::Windows).then_some("@"));
            assert_eq!(typed(os, ALT, Some("œ"), Some("œ")), (os == Os::MacOs).then_some("œ"));
        }
    }

    #[test]
    fn command_and_control_change_places_on_macos() {
        let a = Key::Char('a');
        for (os, ctrl, meta) in [(Os::MacOs, SUPER, CTRL), (Os::Windows, CTRL, SUPER)] {
            assert_eq!(
                [key_press(os, a, ctrl), key_press(os, a, meta)],
                [a.ctrl(), KeyPress::from(a).meta()]
            );
            assert_eq!(pointer(os, Point::ZERO, false, CTRL).secondary, os == Os::MacOs);
            assert_eq!(
                window_command(os, Key::Char('q').ctrl()),
                (os == Os::MacOs).then_some(WindowCommand::Close)
            );
        }
        assert_eq!(window_command(Os::MacOs, Key::Char('q').ctrl().shift()), None);
    }

    #[test]
    fn the_screen_is_measured_by_the_windows_scale_once_that_is_known() {
        let pixels = Size::new(2560.0, 1440.0);
        assert_eq!(
            [None, Some(1.25)].map(|scale| logical_screen(pixels, 2.0, scale).width),
            [1280.0, 2048.0]
        );
        assert_eq!(logical_screen(Size::ZERO, 1.0, None), Size::new(1920.0, 1080.0));
    }

    #[test]
    fn the_text_size_is_not_applied_twice_on_x11() {
        assert_eq!(
            [text_scale(true, 1.5), text_scale(false, 1.5), text_scale(false, f64::NAN)],
            [1.0, 1.5, 1.0]
        );
    }
}
