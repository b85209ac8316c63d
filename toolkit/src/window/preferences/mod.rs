//! What the user has set for the whole desktop, as far as `winit` does not tell it.

#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod portal;

#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
pub(super) use self::portal::watch;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Preference {
    Dark(bool),
    ReducedMotion(bool),
    #[cfg_attr(
        target_os = "macos",
        allow(dead_code, reason = "macOS has no text size for other makers' apps")
    )]
    TextScale(f64),
}

/// Those that can simply be asked for. They are read at the start and whenever the window gets the focus, which it does
/// after the user has been to the system's settings.
#[cfg(windows)]
pub(super) fn read() -> Vec<Preference> {
    let Ok(settings) = windows::UI::ViewManagement::UISettings::new() else { return Vec::new() };
    let motion = settings.AnimationsEnabled().map(|is_enabled| Preference::ReducedMotion(!is_enabled));
    [motion, settings.TextScaleFactor().map(Preference::TextScale)].into_iter().flatten().collect()
}

#[cfg(target_os = "macos")]
pub(super) fn read() -> Vec<Preference> {
    vec![Preference::ReducedMotion(
        objc2_app_kit::NSWorkspace::sharedWorkspace().accessibilityDisplayShouldReduceMotion(),
    )]
}

#[cfg(not(any(windows, target_os = "macos")))]
pub(super) fn read() -> Vec<Preference> {
    Vec::new()
}
