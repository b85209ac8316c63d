//! The operating system, as a value, so that any machine can test what the others do.

/// Whose habits the keys and the window follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Os {
    /// Linux, and any system that is not named here.
    Linux,
    /// Windows.
    Windows,
    /// macOS.
    MacOs,
}

impl Os {
    /// The one that the program is built for.
    pub const CURRENT: Self = match (cfg!(target_os = "macos"), cfg!(windows)) {
        (true, _) => Self::MacOs,
        (_, true) => Self::Windows,
        _ => Self::Linux,
    };
}
