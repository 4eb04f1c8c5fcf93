//! A folder of files, on disk or in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use walkdir::WalkDir;

use super::{files, layout};

/// Files in memory, by their paths. Every system writes those with `/`.
pub type Tree = BTreeMap<String, Arc<[u8]>>;

#[derive(Clone)]
pub enum Folder {
    OnDisk(PathBuf),
    /// Those of `files` whose paths start with `prefix`.
    InMemory {
        files: Arc<Tree>,
        prefix: String,
    },
}

impl Folder {
    pub fn in_memory(files: Tree) -> Folder {
        Folder::InMemory { files: Arc::new(files), prefix: String::new() }
    }

    /// Makes a folder in memory from pairs of a path and a text.
    pub fn of_texts(texts: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Folder {
        let mut files = Tree::new();
        for (path, text) in texts {
            files.insert(path.as_ref().to_owned(), text.as_ref().as_bytes().into());
        }
        Folder::in_memory(files)
    }

    /// Returns the folder of that name inside this one.
    pub fn inner(self, name: &str) -> Folder {
        match self {
            Folder::OnDisk(folder) => Folder::OnDisk(folder.join(name)),
            Folder::InMemory { files, prefix } => {
                Folder::InMemory { files, prefix: format!("{prefix}{name}/") }
            }
        }
    }

    pub fn read(&self, name: &str) -> Result<Arc<[u8]>> {
        match self {
            Folder::OnDisk(folder) => Ok(files::read(&folder.join(name))?.into()),
            Folder::InMemory { files, prefix } => match files.get(&format!("{prefix}{name}")) {
                Some(file) => Ok(file.clone()),
                None => {
                    bail!("cannot read {prefix}{name}: there is no such file. Check the spelling.")
                }
            },
        }
    }

    /// Returns the name of the file that differs from `name` in letter case alone, if `name` itself
    /// is not there. Windows and macOS would open that file, and Linux would not.
    pub fn other_spelling(&self, name: &str) -> Option<String> {
        let spelling = match self {
            Folder::OnDisk(folder) => files::spelling_of(folder, name),
            Folder::InMemory { files, prefix } => {
                let paths = files.keys().filter_map(|path| path.strip_prefix(prefix));
                let alike = paths.filter(|path| path.eq_ignore_ascii_case(name));
                alike.min_by_key(|path| *path != name).map(String::from)
            }
        };
        spelling.filter(|spelling| spelling != name && spelling.eq_ignore_ascii_case(name))
    }

    /// Tells whether there is a file, or a folder with files, of that name.
    pub fn has(&self, name: &str) -> bool {
        !self.paths_under(&[name]).is_empty()
    }

    /// Lists the files at or inside these `places`. A place that does not exist is passed over.
    pub fn paths_under(&self, places: &[&str]) -> Vec<String> {
        match self {
            Folder::OnDisk(folder) => places.iter().flat_map(|place| walk(folder, place)).collect(),
            Folder::InMemory { files, prefix } => {
                let paths = files.keys().filter_map(|path| path.strip_prefix(prefix));
                paths.filter(|path| layout::is_under_any(path, places)).map(String::from).collect()
            }
        }
    }

    /// Reads the files that [`Folder::paths_under`] lists.
    pub fn tree(&self, places: &[&str]) -> Result<Tree> {
        let mut tree = Tree::new();
        for path in self.paths_under(places) {
            let file = self.read(&path)?;
            tree.insert(path, file);
        }
        Ok(tree)
    }

    /// Returns the file's path, if it is one that can be edited.
    pub fn on_disk(&self, name: &str) -> Option<PathBuf> {
        matches!(self, Folder::OnDisk(_)).then(|| self.path(name))
    }

    /// Returns the file's path, as messages should give it.
    pub fn path(&self, name: &str) -> PathBuf {
        match self {
            Folder::OnDisk(folder) => folder.join(name),
            Folder::InMemory { prefix, .. } => format!("{prefix}{name}").into(),
        }
    }
}

/// Lists the files at or inside `place`, without hidden files and editors' backups.
fn walk(folder: &Path, place: &str) -> Vec<String> {
    let entries = WalkDir::new(folder.join(place)).into_iter().filter_entry(|entry| {
        entry.depth() == 0 || !layout::is_litter(&entry.file_name().to_string_lossy())
    });
    let mut paths = Vec::new();
    for entry in entries.flatten() {
        if entry.path().is_file()
            && let Ok(path) = entry.path().strip_prefix(folder)
            && let Some(path) = path.to_str()
        {
            paths.push(path.replace('\\', "/"));
        }
    }
    paths
}
