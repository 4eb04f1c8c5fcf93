//! Reading and writing whole files, with errors that name the file, the cause and the cure.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| explain("read", path, &error))
}

/// Writes the file whole or not at all, making its folder if need be.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || -> io::Result<()> {
        let folder = path.parent().filter(|folder| *folder != "");
        let folder = folder.unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        // Unlike tempfile's own files, this one gets the user's usual permissions.
        let mut draft =
            tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        draft.as_file_mut().write_all(bytes)?;
        draft.persist(path)?;
        Ok(())
    };
    attempt().map_err(|error| explain("write", path, &error))
}

/// Words an I/O error as "cannot VERB PATH: cause. Cure."
pub fn explain(verb: &str, path: &Path, error: &io::Error) -> anyhow::Error {
    let cause_and_cure = match error.kind() {
        _ if path.is_dir() && matches!(verb, "read" | "write") => "it is a folder. Name a file",
        ErrorKind::NotFound => "there is no such file or folder. Check the spelling",
        ErrorKind::ReadOnlyFilesystem => "its disk is read-only. Choose another place",
        ErrorKind::PermissionDenied => {
            "permission denied. Change its permissions, or choose another place"
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "the disk is full. Free some space, or choose another place"
        }
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
            "a file stands where its folder should be. Choose another place"
        }
        _ => &error.to_string(),
    };
    anyhow!("cannot {verb} {}: {cause_and_cure}.", path.display())
}

/// The first of glapp-1.png, glapp-2.png... that is not in the current folder.
pub fn unused_picture_name() -> PathBuf {
    let mut names = (1..).map(|number| PathBuf::from(format!("glapp-{number}.png")));
    names.find(|name| !name.exists()).unwrap_or_default()
}
