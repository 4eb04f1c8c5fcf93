//! A student's files, in memory.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::project::folder::{Folder, Tree};
use crate::project::{layout, text};

#[derive(Clone, Default)]
pub struct Work {
    /// By their paths in the project.
    pub files: Tree,
    /// Files that exist but were not read, and why.
    pub refused: BTreeMap<String, String>,
}

impl Work {
    pub fn in_folder(project: &Folder) -> Result<Work> {
        Ok(Work { files: project.tree(layout::WORK)?, refused: BTreeMap::new() })
    }

    /// Tells whether the file exists, even if it was not read.
    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path) || self.refused.contains_key(path)
    }

    /// Returns a file's bytes, or a sentence for the student on why it cannot.
    pub fn file(&self, path: &str) -> Result<&[u8], String> {
        match (self.files.get(path), self.refused.get(path)) {
            (Some(file), _) => Ok(file),
            (None, Some(reason)) => Err(format!("{path} {reason}.")),
            (None, None) => Err(format!("{path} is missing.")),
        }
    }

    /// Returns a file's text, which is empty if it is missing.
    pub fn text(&self, path: &str) -> String {
        text::decode(self.file(path).unwrap_or_default())
    }

    pub fn set_text(&mut self, path: &str, text: &str) {
        self.files.insert(path.to_owned(), text.as_bytes().into());
    }
}
