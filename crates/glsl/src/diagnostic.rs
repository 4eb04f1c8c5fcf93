//! An error or a warning, and where in the user's own files it is.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Severity {
    Error,
    /// An error that is found by running the shader, and not by compiling it.
    EndlessLoop,
    Warning,
}

/// One line of a file that the user can open.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub file: Arc<Path>,
    /// From 1.
    pub number: usize,
    /// As it was written, comments and all.
    pub text: String,
    /// Whether the file is glapp's, and not the user's to change.
    pub is_framework: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The line, and the column from 1. A linker often names no place.
    pub place: Option<(Origin, usize)>,
    pub message: String,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, place: None, message: message.into() }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message) }
    }

    #[must_use]
    pub fn at(self, origin: &Origin, column: usize) -> Diagnostic {
        Diagnostic { place: Some((origin.clone(), column)), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity != Severity::Warning
    }

    pub fn is_on_line_of(&self, other: &Diagnostic) -> bool {
        matches!((&self.place, &other.place), (Some((a, _)), Some((b, _))) if a == b)
    }
}

/// Writes `file:line:column: error: message`, which editors can jump to, then the line and a caret.
impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error() { "error" } else { "warning" };
        let Some((Origin { file, number, text, .. }, column)) = &self.place else {
            return write!(out, "{severity}: {}", self.message);
        };
        writeln!(out, "{}:{number}:{column}: {severity}: {}", file.display(), self.message)?;
        writeln!(out, "{number:>5} | {}", text.replace(char::is_control, " "))?;
        write!(out, "      | {}^", " ".repeat(column.saturating_sub(1)))
    }
}

/// Why shaders cannot be used.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    /// Returns the diagnostics that an error holds, or else the error itself as one.
    pub fn in_error(error: anyhow::Error) -> Vec<Diagnostic> {
        match error.downcast() {
            Ok(Diagnostics(all)) => all,
            Err(other) => vec![Diagnostic::error(format!("{other:#}"))],
        }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(only: Diagnostic) -> Diagnostics {
        Diagnostics(vec![only])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        out.write_str(&each.join("\n"))
    }
}

impl std::error::Error for Diagnostics {}
