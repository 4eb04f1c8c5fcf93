//! The output folder. docs/grading-reference.md lists what is in it.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::asset::files;
use crate::course::{FORMAT, parse_json};
use crate::instructor::json_file;

pub struct Out {
    folder: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

impl Out {
    pub fn open(folder: &Path) -> Result<Out> {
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
        let out = Out { folder: folder.into(), _lock: lock };
        // Only what cannot be made again is shared through git, so that TAs' copies merge.
        let remade =
            "/.lock\n/cache/\n/code/\n/feedback/\n/report/\n/grades.*\n/gradebook-filled.*\n";
        out.write_once(".gitignore", remade.as_bytes())?;
        out.write_once(".gitattributes", b"*.jsonl merge=union\n*.bundle binary\n")?;
        Ok(out)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Leaves the file alone if it already holds `bytes`.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let is_same = std::fs::read(self.path(name)).is_ok_and(|old| old == bytes);
        if is_same { Ok(()) } else { files::write(&self.path(name), bytes) }
    }

    /// Leaves the file alone if it exists.
    pub fn write_once(&self, name: &str, bytes: &[u8]) -> Result<()> {
        if self.path(name).exists() { Ok(()) } else { files::write(&self.path(name), bytes) }
    }

    pub fn write_json(&self, name: &str, value: &impl Serialize) -> Result<()> {
        self.write(name, &json_file(value)?)
    }

    /// `None` if there is no such file.
    pub fn read_json<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let path = self.path(name);
        path.exists().then(|| parse_json(&files::read(&path)?, &path)).transpose()
    }

    /// The secret seed of the probes, which is drawn on first use.
    pub fn seed(&self) -> Result<u32> {
        #[derive(Serialize, serde::Deserialize)]
        struct Secret {
            format: u32,
            seed: u32,
        }
        let fresh = Secret { format: FORMAT, seed: RandomState::new().hash_one(()) as u32 | 1 };
        self.write_once("seed.json", &json_file(&fresh)?)?;
        Ok(self.read_json("seed.json")?.unwrap_or(fresh).seed)
    }
}

/// `text` as a name that is safe on any file system. Different texts get different names.
pub fn file_name(text: &str) -> String {
    let escaped = |(index, letter): (usize, char)| match letter {
        '.' | ' ' | '-' if index > 0 && index + 1 < text.len() => letter.into(),
        _ if letter.is_alphanumeric() || "_@".contains(letter) => letter.into(),
        _ => letter.to_string().bytes().map(|byte| format!("+{byte:02X}")).collect::<String>(),
    };
    text.char_indices().map(escaped).collect()
}
