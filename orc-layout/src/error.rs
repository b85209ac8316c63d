use std::fmt;

/// A place in a `.orc` file. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Why a layout, or an edit of one, was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    position: Option<Position>,
    /// The option or name at fault in the node or rule at `position`. The parser moves the position to it.
    word: Option<String>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), help: None, position: None, word: None }))
    }

    pub(crate) fn at(mut self, position: impl Into<Option<Position>>) -> Self {
        self.0.position = position.into();
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Replaces the help with "did you mean", if one of `known` is close to `written`.
    pub(crate) fn suggest<'a>(self, written: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        // Edit distance is quadratic, and nobody mistypes a longer word.
        const LONGEST: usize = 64;
        let written = written.to_lowercase();
        let allowed = written.chars().count().div_ceil(3);
        let near = known.into_iter().filter(|word| word.len().max(written.len()) <= LONGEST);
        let scored = near.map(|word| (strsim::osa_distance(&written, &word.to_lowercase()), word));
        match scored.min().filter(|&(distance, _)| distance <= allowed && distance < written.chars().count())
        {
            Some((_, word)) => self.with_help(format!("did you mean {}?", quoted(word))),
            None => self,
        }
    }

    pub(crate) fn about(mut self, word: &str) -> Self {
        self.0.word = Some(word.into());
        self
    }

    pub(crate) fn take_word(&mut self) -> Option<String> {
        self.0.word.take()
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What would mend it, such as "did you mean `gap`?".
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it is, if the layout came from text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The error as a compiler would print it, given the file's name and the text or bytes that were parsed.
    ///
    /// ```
    /// let source = "Row(gpa = 4, ok)";
    /// let error = orc_layout::Layout::parse(source).unwrap_err();
    /// assert_eq!(error.render("bar.orc", source), "\
    /// bar.orc:1:5: error: unknown option `gpa`
    /// 1 | Row(gpa = 4, ok)
    ///   |     ^
    /// help: did you mean `gap`?");
    /// ```
    pub fn render(&self, file: &str, source: impl AsRef<[u8]>) -> String {
        let mut lines = vec![];
        match self.position() {
            Some(position) => {
                lines.push(format!("{file}:{position}: error: {}", self.message()));
                lines.extend(crate::notation::excerpt(source.as_ref(), position));
            }
            None => lines.push(format!("{file}: error: {}", self.message())),
        }
        lines.extend(self.help().map(|help| format!("help: {help}")));
        lines.join("\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(self.message())?;
        self.help().iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Error {}

/// A word of the user's in backticks, cut short if it would flood a message.
pub(crate) fn quoted(word: &str) -> String {
    match word.char_indices().nth(80) {
        Some((end, _)) => format!("`{}…`", &word[..end]),
        None => format!("`{word}`"),
    }
}

/// "a, b and c", or the first `most` and how many more.
pub(crate) fn sentence_list(mut parts: Vec<String>, most: usize) -> String {
    if parts.len() > most {
        let more = parts.drain(most..).count();
        parts.push(format!("{more} more"));
    }
    match parts.pop() {
        Some(last) if !parts.is_empty() => format!("{} and {last}", parts.join(", ")),
        last => last.unwrap_or_default(),
    }
}
