/// A colour by its job. The solver ignores it, and whoever draws the layout looks it up in a theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tone {
    /// The window.
    Background,
    /// What lies on the window, such as a card.
    Surface,
    /// The face of a button.
    Control,
    /// Ordinary text.
    Text,
    /// Secondary text.
    Muted,
    /// The main action.
    Accent,
    /// Text on `Accent`.
    OnAccent,
    /// Errors.
    Danger,
    /// A quiet line.
    Border,
    /// A line that must be seen.
    Outline,
    /// What is selected.
    Selection,
}
