//! Reading and writing whole files, with errors that name the file, the cause and the cure.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

pub fn read(path: &Path) -> Result<Vec<u8>> {
    ensure!(!path.is_dir(), "cannot read {}: it is a folder. Name a file.", path.display());
    fs::read(path).map_err(|error| explain("read", path, &error))
}

/// Tells whether this is the three lines of text that Git LFS leaves in place of a file.
pub fn is_lfs_pointer(file: &[u8]) -> bool {
    if file.len() >= 1024 {
        return false;
    }
    let text = super::text::decode(file);
    text.starts_with("version ") && text.contains("\noid sha256:")
}

pub fn refuse_lfs_pointer(file: &[u8]) -> Result<()> {
    ensure!(
        !is_lfs_pointer(file),
        "it is a Git LFS pointer, and not the file itself. Install Git LFS, then run `git lfs pull`."
    );
    Ok(())
}

/// Writes the file whole or not at all, making its folder if need be.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    ensure!(!path.is_dir(), "cannot write {}: it is a folder. Name a file.", path.display());
    write_then_rename(path, bytes).map_err(|error| explain("write", path, &error))
}

/// Gives a file a second name. Where the system cannot, as between two disks, it copies the file.
pub fn link_or_copy(from: &Path, to: &Path) -> Result<()> {
    let linked = fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop));
    linked.map_err(|error| explain("copy", from, &error))
}

fn write_then_rename(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    // Unlike tempfile's own files, this one gets the user's usual permissions.
    let create = |name: &Path| File::create_new(name);
    let (mut file, draft) = tempfile::Builder::new().make_in(folder_of(path), create)?.into_parts();
    file.write_all(bytes)?;
    drop(file);
    // On Windows, tempfile's own rename fails on a path of 260 characters or more.
    fs::rename(&draft, path)?;
    let _ = draft.keep(); // there is nothing left to delete
    Ok(())
}

/// Tells whether this is a draft: the temporary file that [`write`] fills and then renames.
pub fn is_draft(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.strip_prefix(".tmp").is_some_and(|random| random.len() == 6)
}

/// Removes the drafts that a killed run has left in a folder.
pub fn remove_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_draft(&entry.path()) {
            let _ = fs::remove_file(entry.path()); // one that stays does no harm
        }
    }
}

/// Describes an I/O error as "cannot VERB PATH: cause. Cure."
pub fn explain(verb: &str, path: &Path, error: &io::Error) -> anyhow::Error {
    let cause_and_cure = match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder. Check the spelling",
        ErrorKind::ReadOnlyFilesystem => "its disk is read-only. Choose another place",
        // Windows cannot replace a file that is open. It says 32, or else that access is denied.
        _ if cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32)) && path.is_file() => {
            "it is in use, or read-only. Close the program that has it open"
        }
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

/// Follows `name` from `folder` whatever its letter case, and returns it as the disk spells it.
pub fn spelling_of(folder: &Path, name: &str) -> Option<String> {
    let mut spelled: Vec<String> = Vec::new();
    for part in name.split('/').filter(|part| !part.is_empty()) {
        if part == "." || part == ".." {
            spelled.push(part.into());
            continue;
        }
        let entries = fs::read_dir(folder.join(spelled.join("/"))).ok()?.flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let alike = names.filter(|name| name.to_lowercase() == part.to_lowercase());
        spelled.push(alike.min_by_key(|name| (name != part, name.clone()))?);
    }
    Some(spelled.join("/"))
}

/// Returns the folder that holds a file, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Returns a path's ending in lower case, without the dot.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Returns the first of glapp-1.png, glapp-2.png... that is not in the current folder.
pub fn unused_picture_name() -> PathBuf {
    let mut names = (1..).map(|number| PathBuf::from(format!("glapp-{number}.png")));
    names.find(|name| !name.exists()).unwrap_or_default()
}
