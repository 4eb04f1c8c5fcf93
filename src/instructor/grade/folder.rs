//! The grades folder. docs/grading-reference.md lists what is in it.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::project::files;
use crate::project::stored::{FORMAT, parse_json, to_json};

pub struct GradesFolder {
    top: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

impl GradesFolder {
    pub fn open(folder: &Path) -> Result<GradesFolder> {
        let path = folder.join(".lock");
        let lock = std::fs::create_dir_all(folder).and_then(|()| File::create(&path));
        let lock = lock.map_err(|error| files::explain("write in", folder, &error))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(std::fs::TryLockError::WouldBlock) => {
                bail!("another glapp grade is using {}. Wait for it to end.", folder.display())
            }
            Err(error) => {
                bail!("cannot lock {}: {error}. Use a folder on a local disk.", path.display())
            }
        }
        let grades = GradesFolder { top: folder.into(), _lock: lock };
        // Only what cannot be made again is shared through git, so that TAs' copies merge.
        let remade =
            "/.lock\n/cache/\n/code/\n/feedback/\n/report/\n/grades.*\n/gradebook-filled.*\n";
        grades.write_once(".gitignore", remade.as_bytes())?;
        grades.write_once(".gitattributes", b"*.jsonl merge=union\n*.bundle binary\n")?;
        Ok(grades)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.top.join(name)
    }

    /// Writes a file, unless it already holds `bytes`.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let is_same = std::fs::read(self.path(name)).is_ok_and(|old| old == bytes);
        if is_same { Ok(()) } else { files::write(&self.path(name), bytes) }
    }

    /// Writes a file, unless it exists.
    pub fn write_once(&self, name: &str, bytes: &[u8]) -> Result<()> {
        if self.path(name).exists() { Ok(()) } else { files::write(&self.path(name), bytes) }
    }

    pub fn write_json(&self, name: &str, value: &impl Serialize) -> Result<()> {
        self.write(name, &to_json(value)?)
    }

    /// Returns `None` if there is no such file.
    pub fn read_json<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let path = self.path(name);
        if path.exists() { Ok(Some(parse_json(&files::read(&path)?, &path)?)) } else { Ok(None) }
    }

    /// Returns the secret seed of the probes, which is drawn on first use.
    pub fn seed(&self) -> Result<u32> {
        #[derive(Serialize, serde::Deserialize)]
        struct Secret {
            format: u32,
            seed: u32,
        }
        let fresh = Secret { format: FORMAT, seed: RandomState::new().hash_one(()) as u32 | 1 };
        self.write_once("seed.json", &to_json(&fresh)?)?;
        Ok(self.read_json("seed.json")?.unwrap_or(fresh).seed)
    }
}

/// Escapes `text` as a name that is safe on any file system. Different texts get different names.
pub fn file_name(text: &str) -> String {
    let mut name = String::new();
    for (index, letter) in text.char_indices() {
        let is_inner = index > 0 && index + 1 < text.len();
        if letter.is_alphanumeric() || "_@".contains(letter) || (is_inner && ". -".contains(letter))
        {
            name.push(letter);
        } else {
            name.extend(letter.to_string().bytes().map(|byte| format!("+{byte:02X}")));
        }
    }
    name
}
