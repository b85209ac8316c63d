//! What can go wrong.

use std::fmt;
use std::path::PathBuf;

/// An error of the toolkit. `Debug` prints the same message as `Display`, so `main` can return one.
#[non_exhaustive]
pub enum Error {
    /// A layout is not valid, or its names and the app's widgets do not match.
    Layout(String),
    /// A file could not be read or written.
    File {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// An image could not be decoded.
    Picture(String),
    /// A font could not be read.
    Font(String),
    /// The rows of a list, a table or a tree are not valid, or a handler is for another type of state.
    Model(String),
    /// No window could be opened or drawn to.
    Window(String),
    /// The GPU is missing or failed.
    Gpu(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layout(message) | Self::Window(message) | Self::Model(message) => f.write_str(message),
            Self::File { path, source } => write!(f, "{}: {source}", path.display()),
            Self::Picture(cause) => write!(f, "cannot read the image: {cause}"),
            Self::Font(cause) => write!(f, "cannot read the font: {cause}"),
            Self::Gpu(cause) => write!(f, "cannot draw on the GPU: {cause}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
