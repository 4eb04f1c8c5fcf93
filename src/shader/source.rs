//! One stage's text, with a record of where each line came from.
//!
//! `#line` cannot keep that record: Mesa drops its file number, and GLSL 150 and 330 count from it
//! differently.

use std::path::Path;

use super::diagnostic::Origin;
use super::text::find_word;

/// This line stands for the constants of a [`super::variant::Variant`].
pub const CONSTANTS: &str = "#include <constants>";

#[derive(Clone, Debug)]
pub struct Line {
    /// What the driver gets: ASCII, with comments blanked.
    pub code: String,
    /// `None` for a line that glapp wrote.
    pub origin: Option<Origin>,
}

impl Line {
    pub fn generated(code: &str) -> Line {
        Line { code: code.to_owned(), origin: None }
    }

    /// Returns where the line is, if it is the user's to change.
    pub fn users_origin(&self) -> Option<&Origin> {
        self.origin.as_ref().filter(|origin| !origin.is_framework)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub lines: Vec<Line>,
}

impl Source {
    pub fn generated(text: &str) -> Source {
        Source { lines: text.lines().map(Line::generated).collect() }
    }

    /// Finds the line and the column of each use of a name in the user's own code.
    pub fn uses_of(&self, name: &str) -> Vec<(&Origin, usize)> {
        let mut uses = Vec::new();
        for line in &self.lines {
            if let Some(origin) = line.users_origin() {
                uses.extend(find_word(&line.code, name).map(|start| (origin, start + 1)));
            }
        }
        uses
    }

    /// Tells whether it starts in one of glapp's own files, and includes none of the user's.
    pub fn is_all_frameworks(&self) -> bool {
        let starts_in_file = self.lines.first().is_some_and(|line| line.origin.is_some());
        starts_in_file && self.lines.iter().all(|line| line.users_origin().is_none())
    }

    pub fn has_file(&self, file: &Path) -> bool {
        self.lines
            .iter()
            .filter_map(|line| line.origin.as_ref())
            .any(|origin| *origin.file == *file)
    }

    pub fn uses_constants(&self) -> bool {
        self.lines.iter().any(|line| line.code == CONSTANTS)
    }

    #[must_use]
    pub fn with_constants(&self, constants: &str) -> Source {
        let mut source = self.clone();
        // There are several only if some are under an `#if`.
        while let Some(index) = source.lines.iter().position(|line| line.code == CONSTANTS) {
            source.lines.remove(index);
            source.insert(index, constants);
        }
        source
    }

    /// Adds glapp's own `text` before the line at `index`.
    pub fn insert(&mut self, index: usize, text: &str) {
        self.lines.splice(index..index, text.lines().map(Line::generated));
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&line.code, "\n"]).collect()
    }
}
