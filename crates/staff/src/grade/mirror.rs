//! Our own bare copy of a student's repository, in the cache.
//!
//! Git only ever fetches into it. So none of the student's hooks, filters or settings run, and
//! nothing of theirs is changed.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use check::{Git, GitError};
use project::files;
use walkdir::WalkDir;

use super::folder::{GradesFolder, file_name};

/// The copy has a file of this name once git has made it whole.
const READY: &str = "ready";

pub struct Mirror {
    pub git: Git,
}

impl Mirror {
    /// Names the copy that is kept under a student's id. It need not exist.
    pub fn of(grades: &GradesFolder, id: &str, timeout: Duration) -> Mirror {
        let folder = grades.path(&format!("cache/repositories/{}.git", file_name(id)));
        Mirror { git: Git { folder, timeout, is_bare: true } }
    }

    /// Makes the copy, or clears what a killed run left in it.
    pub fn prepare(&self) -> Result<()> {
        let folder = &self.git.folder;
        if !folder.join(READY).exists() {
            remove(folder);
            fs::create_dir_all(folder).map_err(|error| files::explain("make", folder, &error))?;
            self.git.run("init -q --bare --template=", &[])?;
            return files::write(&folder.join(READY), b"");
        }
        for entry in WalkDir::new(folder).max_depth(3).into_iter().flatten() {
            let name = entry.file_name().to_string_lossy();
            if name.ends_with(".lock") || name.starts_with("tmp_") {
                remove(entry.path());
            }
        }
        Ok(())
    }

    /// Does `job`. If that fails and the copy is damaged, it makes a new copy and does it again.
    ///
    /// The commits to `keep` are fetched from the damaged copy if they can be, since their student
    /// may have erased them.
    pub fn with_repair<T>(
        &self,
        keep: &BTreeSet<String>,
        job: impl Fn() -> Result<T>,
    ) -> Result<T> {
        let first = job();
        if first.is_ok() || !self.is_damaged() {
            return first;
        }
        let folder = &self.git.folder;
        let damaged = folder.with_extension("damaged");
        remove(&damaged);
        let _ = fs::rename(folder, &damaged);
        self.prepare()?;

        // Without these two, git would not take it for a repository at all.
        for name in ["HEAD", "config"] {
            let _ = fs::copy(folder.join(name), damaged.join(name));
        }
        let place = std::path::absolute(&damaged)?;
        let mut has_all = true;
        for name in keep.iter().map(|commit| ref_of(commit)) {
            has_all &= self.fetch(&place.to_string_lossy(), &format!("+{name}:{name}")).is_ok();
        }
        // If any is left behind, the damaged copy stays, since a person may yet get it out.
        if has_all {
            remove(&damaged);
        }
        job()
    }

    fn is_damaged(&self) -> bool {
        let checked = self.git.run("fsck --no-dangling --no-progress", &[]);
        checked.is_err_and(|error| matches!(error.downcast_ref(), Some(GitError::Refused(_))))
    }

    pub fn fetch(&self, url: &str, references: &str) -> Result<()> {
        let words = "-c gc.auto=0 -c maintenance.auto=false -c fetch.unpackLimit=1 \
                     fetch -q --no-tags --no-recurse-submodules --update-shallow";
        let mut more = vec!["--", url, references];
        if is_shallow(&self.git) {
            more.insert(0, "--unshallow"); // the rest of the history may have arrived there since
        }
        // From a folder on this machine, compressing the objects would take most of the time.
        if Path::new(url).is_dir() {
            more.insert(0, "--upload-pack=git -c pack.window=0 -c pack.compression=0 upload-pack");
        }
        self.git.run_remote(words, &more).map(drop)
    }

    /// Tells whether the commit was fetched whole.
    pub fn has(&self, commit: &str) -> bool {
        self.git.commit(&ref_of(commit)).is_some()
    }

    /// Gives the commit a ref of its own, so that git never prunes it. Returns the commit.
    pub fn hold(&self, commit: String) -> Result<String> {
        self.git.run("update-ref", &[&ref_of(&commit), &commit])?;
        Ok(commit)
    }

    /// Saves a commit that is held, with its history, as one file.
    pub fn bundle(&self, commit: &str, path: &str) -> Result<()> {
        // git writes it beside its place, and renames it when it is whole.
        let _ = fs::remove_file(format!("{path}.lock"));
        self.git.run("bundle create -q", &[path, &ref_of(commit)]).map(drop)
    }
}

/// Tells whether our copy lacks the older commits, as one of a shallow clone does.
pub fn is_shallow(mirror: &Git) -> bool {
    mirror.folder.join("shallow").exists()
}

fn ref_of(commit: &str) -> String {
    format!("refs/seen/{commit}")
}

/// Removes a file or a folder, if it is there.
fn remove(path: &Path) {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
}
