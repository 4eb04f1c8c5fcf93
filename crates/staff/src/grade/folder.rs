//! The grades folder. docs/grading-reference.md lists what is in it.

use std::fmt;
use std::fs::{File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use percent_encoding::percent_decode_str;
use project::{FORMAT, files, parse_json, text, to_json};
use serde::Serialize;
use serde::de::DeserializeOwned;
use walkdir::WalkDir;

/// The rules of its .gitignore. Only what cannot be made again is shared, so that TAs' copies merge.
const NOT_SHARED: &str = "/.lock /cache/ /code/ /feedback/ /report/ /grades.* /gradebook-filled.* \
                          /findings.json /base/ /similarity.txt /interviews/ /interview-keys/ .tmp*";

#[derive(Clone)]
pub struct GradesFolder {
    top: PathBuf,
}

/// Keeps other runs out until it is dropped. The system lets go of it however the process ends.
pub type Lock = File;

impl GradesFolder {
    pub fn at(top: &Path) -> GradesFolder {
        GradesFolder { top: top.into() }
    }

    /// Lists the folders in a term's folder. Not all of them need hold grades.
    pub fn all_in(parent: &Path) -> Result<Vec<GradesFolder>> {
        let entries =
            std::fs::read_dir(parent).map_err(|error| files::explain("read", parent, &error))?;
        let paths = entries.flatten().map(|entry| entry.path()).filter(|path| path.is_dir());
        Ok(paths.map(|top| GradesFolder { top }).collect())
    }

    /// Makes the folder if need be, and locks it. It will `wait` so long for another run to end.
    pub fn lock(&self, wait: Duration) -> Result<Lock> {
        let file =
            std::fs::create_dir_all(&self.top).and_then(|()| File::create(self.path(".lock")));
        let file = file.map_err(|error| files::explain("write in", &self.top, &error))?;
        let start = Instant::now();
        loop {
            match file.try_lock() {
                Ok(()) => return Ok(file),
                Err(TryLockError::WouldBlock) if start.elapsed() < wait => {
                    std::thread::sleep(Duration::from_millis(20));
                }
                Err(TryLockError::WouldBlock) => {
                    bail!("another glapp grade is using {self}. Wait for it to end.")
                }
                Err(error) => bail!("cannot lock {self}: {error}. Use a folder on a local disk."),
            }
        }
    }

    /// Locks the file of that name, and waits for as long as another run has it.
    pub fn wait_for_lock(&self, name: &str) -> Result<Lock> {
        let path = self.path(name);
        let lock = || -> io::Result<Lock> {
            std::fs::create_dir_all(files::folder_of(&path))?;
            let file = File::create(&path)?;
            file.lock()?;
            Ok(file)
        };
        lock().map_err(|error| files::explain("lock", &path, &error))
    }

    /// Removes the half-written files that a killed run has left. The caller must hold the lock.
    pub fn tidy(&self) {
        for entry in WalkDir::new(&self.top).max_depth(3).into_iter().flatten() {
            if files::is_draft(entry.path()) {
                let _ = std::fs::remove_file(entry.path());
            }
        }
    }

    /// Makes the folder if need be, with its .gitignore and .gitattributes.
    pub fn prepare(&self) -> Result<()> {
        let ignored = self.read_text(".gitignore")?;
        let mut missing: Vec<String> = NOT_SHARED.split(' ').map(String::from).collect();
        missing.retain(|rule| ignored.lines().all(|line| line != rule));
        self.add_lines(".gitignore", &missing)?;
        self.write_once(".gitattributes", b"*.jsonl merge=union\n*.bundle binary\n")
    }

    /// Returns the folder of the whole term.
    pub fn parent(&self) -> Result<PathBuf> {
        let top = self.real_path()?;
        Ok(top.parent().unwrap_or(&top).into())
    }

    pub fn real_path(&self) -> Result<PathBuf> {
        self.top.canonicalize().map_err(|error| files::explain("read", &self.top, &error))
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
    fn write_once(&self, name: &str, bytes: &[u8]) -> Result<()> {
        if self.path(name).exists() { Ok(()) } else { files::write(&self.path(name), bytes) }
    }

    /// Returns a file's text, which is empty if there is no such file.
    pub fn read_text(&self, name: &str) -> Result<String> {
        let path = self.path(name);
        Ok(if path.exists() { text::decode(&files::read(&path)?) } else { String::new() })
    }

    /// Adds to the end of a file in one write, so that two runs can do it at once.
    pub fn add_lines(&self, name: &str, lines: &[String]) -> Result<()> {
        if lines.is_empty() {
            return Ok(());
        }
        let path = self.path(name);
        let add = || -> io::Result<()> {
            std::fs::create_dir_all(files::folder_of(&path))?;
            let mut file = File::options().append(true).create(true).open(&path)?;
            let lacks_line_end = std::fs::read(&path)?.last().is_some_and(|&last| last != b'\n');
            let start = if lacks_line_end { "\n" } else { "" };
            file.write_all(format!("{start}{}\n", lines.join("\n")).as_bytes())?;
            file.sync_all()
        };
        add().map_err(|error| files::explain("write", &path, &error))
    }

    /// Reads a file that has a JSON value on each line. It need not exist.
    pub fn read_lines<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>> {
        let mut values = Vec::new();
        for (number, line) in (1..).zip(self.read_text(name)?.lines()) {
            if !line.trim().is_empty() {
                values.push(parse_json(line.as_bytes(), &self.path(&format!("{name}:{number}")))?);
            }
        }
        Ok(values)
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
        let fresh = Secret { format: FORMAT, seed: secret_seed() };
        self.write_once("seed.json", &to_json(&fresh)?)?;
        Ok(self.read_json("seed.json")?.unwrap_or(fresh).seed)
    }
}

impl fmt::Display for GradesFolder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.top.display().fmt(out)
    }
}

/// Lists what is in a folder, as far as that can be read. The folder need not exist.
pub fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}

/// Makes a random seed. It is odd, so it is never the public one.
pub fn secret_seed() -> u32 {
    RandomState::new().hash_one(()) as u32 | 1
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

/// Undoes [`file_name`].
pub fn text_of(file_name: &str) -> String {
    percent_decode_str(&file_name.replace('+', "%")).decode_utf8_lossy().into()
}
