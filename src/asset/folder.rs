//! Where the project's files come from: the checkout if there is one, else the program itself.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use super::files;

/// Files in memory, by their paths. Every system writes those with `/`.
pub type Tree = BTreeMap<String, Arc<[u8]>>;

/// A folder of files. It is used whole: what one kind lacks is never taken from the other.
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
    pub fn project() -> Folder {
        checkout().map_or_else(Folder::built_in, Folder::OnDisk)
    }

    #[cfg(feature = "master")]
    fn built_in() -> Folder {
        Folder::in_memory(super::embedded::project())
    }

    /// A starter embeds nothing, or each edit to a shader would make cargo build it again.
    #[cfg(not(feature = "master"))]
    fn built_in() -> Folder {
        Folder::OnDisk(env!("CARGO_MANIFEST_DIR").into())
    }

    pub fn in_memory(files: impl Into<Arc<Tree>>) -> Folder {
        Folder::InMemory { files: files.into(), prefix: String::new() }
    }

    pub fn shaders() -> Folder {
        Folder::project().inner("shaders")
    }

    pub fn data() -> Folder {
        Folder::project().inner("data")
    }

    fn inner(self, name: &str) -> Folder {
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
            Folder::InMemory { files, prefix } => {
                files.get(&format!("{prefix}{name}")).cloned().with_context(|| {
                    format!(
                        "cannot read {prefix}{name}: there is no such file. Check the spelling."
                    )
                })
            }
        }
    }

    /// These files, and all that is in these folders. Any that do not exist are passed over.
    pub fn tree(&self, names: &[&str]) -> Result<Tree> {
        let mut found = Vec::new();
        for name in names {
            match self {
                Folder::OnDisk(folder) => found.extend(names_under(folder, name)),
                Folder::InMemory { files, prefix } => {
                    let all = files.keys().filter_map(|path| path.strip_prefix(prefix));
                    found.extend(
                        all.filter(|path| Path::new(path).starts_with(name)).map(Into::into),
                    );
                }
            }
        }
        found.into_iter().map(|name: String| Ok((name.clone(), self.read(&name)?))).collect()
    }

    /// The file's path, if it is one that can be edited.
    pub fn on_disk(&self, name: &str) -> Option<PathBuf> {
        matches!(self, Folder::OnDisk(_)).then(|| self.path(name))
    }

    /// The file's path, as messages should give it.
    pub fn path(&self, name: &str) -> PathBuf {
        match self {
            Folder::OnDisk(folder) => folder.join(name),
            Folder::InMemory { prefix, .. } => format!("{prefix}{name}").into(),
        }
    }
}

/// The files at or under `name`, without the hidden ones and backups that editors leave there.
fn names_under(folder: &Path, name: &str) -> Vec<String> {
    let is_litter = |name: &str| name.starts_with(['.', '#']) || name.ends_with('~');
    let walk = WalkDir::new(folder.join(name)).into_iter();
    let kept =
        walk.filter_entry(|at| at.depth() == 0 || !is_litter(&at.file_name().to_string_lossy()));
    let files = kept.flatten().filter(|entry| entry.path().is_file());
    files
        .filter_map(|file| {
            Some(file.path().strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"))
        })
        .collect()
}

/// The project that holds the current folder, or else the one that holds this program. The path is
/// relative where that is shorter, to keep messages short.
pub fn checkout() -> Option<PathBuf> {
    let here = std::env::current_dir().unwrap_or_default();
    let program = std::env::current_exe().unwrap_or_default();
    let root = (here.ancestors().chain(program.ancestors())).find(|folder| {
        folder.join("shaders/framework").is_dir() && folder.join("src/assignment").is_dir()
    })?;
    Some(root.strip_prefix(&here).unwrap_or(root).to_owned())
}
