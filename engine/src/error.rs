//! Bad input: where, why, and what to try.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub position: Option<Position>,
    pub cause: String,
    pub hint: Option<String>,
}

/// A place in a text, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Error { position: None, cause: cause.into(), hint: None }
    }

    /// `name` is none of `known`. The hint is the nearest of them, or else the list.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let hint = match handover_wire::nearest(name, known.iter().copied()) {
            Some(nearest) => format!("did you mean \"{nearest}\"?"),
            None if known.is_empty() => "there are none here".to_owned(),
            None if known.len() > 24 => "spell it as its specification does".to_owned(),
            None => format!("use one of: {}", known.join(", ")),
        };
        Error::new(format!("unknown {what} \"{name}\"")).hint(hint)
    }

    /// Gives it a position, unless it has a more exact one already.
    pub(crate) fn at(mut self, position: Position) -> Self {
        self.position.get_or_insert(position);
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.cause)?;
        self.hint.as_ref().map_or(Ok(()), |hint| write!(f, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Error {}
