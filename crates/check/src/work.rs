//! A student's files, in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::Result;
use project::{Folder, Tree, files, layout, text};

#[derive(Clone, Default)]
pub struct Work {
    /// By their paths in the project.
    pub files: Tree,
    /// Files that exist but were not read, and why.
    pub refused: BTreeMap<String, String>,
    /// Those of them that Git LFS keeps somewhere else.
    pub lfs_pointers: BTreeSet<String>,
}

impl Work {
    pub fn in_folder(project: &Folder) -> Result<Work> {
        let mut work = Work::default();
        for (path, file) in project::upgrade::project(project)?.tree(layout::WORK)? {
            work.add(&path, file);
        }
        Ok(work)
    }

    pub fn add(&mut self, path: &str, file: Arc<[u8]>) {
        if files::is_lfs_pointer(&file) {
            let reason = "is a Git LFS pointer, and not the file itself. Commit it without Git LFS";
            self.refused.insert(path.into(), reason.into());
            self.lfs_pointers.insert(path.into());
        } else {
            self.files.insert(path.into(), file);
            self.lfs_pointers.remove(path);
        }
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

    /// Says, in a sentence for each, which files were not read.
    pub fn refusals(&self) -> Vec<String> {
        self.refused.keys().filter_map(|path| self.file(path).err()).collect()
    }

    /// Returns a file's text, which is empty if it is missing.
    pub fn text(&self, path: &str) -> String {
        text::decode(self.file(path).unwrap_or_default())
    }

    pub fn set_text(&mut self, path: &str, text: &str) {
        self.files.insert(path.to_owned(), text.as_bytes().into());
    }
}
