//! Temporary folders. A run that is killed cannot remove its own, so the next run does.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Once;

use anyhow::Result;
use tempfile::TempDir;

use super::files;

const PREFIX: &str = "glapp-";

/// The folder's process keeps this file locked. The system unlocks it however the process ends.
const LOCK_FILE: &str = ".glapp-in-use";

/// A folder that is removed when this is dropped.
pub struct TempFolder {
    _lock: File,
    folder: TempDir,
}

impl TempFolder {
    pub fn new() -> Result<TempFolder> {
        static FIRST_USE: Once = Once::new();
        FIRST_USE.call_once(remove_abandoned);
        TempFolder::make()
            .map_err(|error| files::explain("write in", &std::env::temp_dir(), &error))
    }

    fn make() -> io::Result<TempFolder> {
        let folder = TempDir::with_prefix(PREFIX)?;
        let mut lock = File::create(folder.path().join(LOCK_FILE))?;
        // Write only after locking, so that no other run takes a new folder for an abandoned one.
        if lock.try_lock().is_ok() {
            lock.write_all(b"locked\n")?;
        }
        Ok(TempFolder { _lock: lock, folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

fn remove_abandoned() {
    for entry in fs::read_dir(std::env::temp_dir()).into_iter().flatten().flatten() {
        let lock = entry.path().join(LOCK_FILE);
        let is_abandoned = entry.file_name().to_string_lossy().starts_with(PREFIX)
            && lock.metadata().is_ok_and(|lock| lock.len() > 0)
            && File::open(&lock).is_ok_and(|lock| lock.try_lock().is_ok());
        if is_abandoned {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
