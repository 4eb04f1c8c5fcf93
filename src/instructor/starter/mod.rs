//! `glapp starter`: writing the students' project, and shipping a new framework to it.

mod contents;
mod leaks;
pub mod plan;

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::digest::fingerprint;
use super::master::Master;
use crate::asset::pebbles;
use crate::course::Course;
use crate::course::git::Git;
use crate::project::files;
use crate::project::folder::{Folder, Tree};
use crate::project::layout::{MANIFEST_FILE, SAVED_EDITS};
use crate::project::manifest::Manifest;
use crate::project::stored::to_json;
use plan::Plan;

pub const FIRST_COMMIT: &str = "Add the glapp starter";
pub const UPDATE_COMMIT: &str = "Update the glapp framework";

pub struct Written {
    pub is_update: bool,
    pub file_count: usize,
    pub plan: Plan,
    /// Tasks' files that were once the framework's, and so have gone out solved.
    pub once_solved: Vec<String>,
    /// The rest holds even if this failed, and a second run would not find it again.
    pub committed: Result<()>,
}

/// Writes or updates the starter in `folder`, and commits it. Remarks join `notes`.
pub fn write(
    master: &Master,
    folder: &Path,
    seed: Option<u64>,
    notes: &mut Vec<String>,
) -> Result<Written> {
    let found = old_manifest(folder)?;
    let is_update = found.is_some();
    let old = found.unwrap_or(Manifest::empty(seed.unwrap_or(pebbles::SEED)));
    ensure!(
        seed.is_none_or(|seed| seed == old.seed),
        "{} has the seed {}, and students' work depends on it. Drop --seed, or use a new folder.",
        folder.display(),
        old.seed
    );
    Git::ensure_installed()?;

    let contents = contents::contents(master, old.seed)?;
    leaks::ensure_none(master, &contents)?;
    let new = new_manifest(&contents, &master.course, &old);
    let plan = Plan::new(folder, &contents, &old, &new)?;

    // With a manifest in place first, a run that is cut short can be run again.
    let manifest_path = folder.join(MANIFEST_FILE);
    if !is_update {
        files::write(&manifest_path, &to_json(&old)?)?;
    }
    plan.carry_out(folder, &contents)?;
    files::write(&manifest_path, &to_json(&new)?)?;

    let message = if is_update { UPDATE_COMMIT } else { FIRST_COMMIT };
    let committed = repository_for(master, folder, notes)
        .and_then(|git| commit(&git, &to_commit(&plan, &old, &new), message))
        .context("the files are written, but not committed");

    let once_solved =
        new.student.into_iter().filter(|path| old.framework.contains_key(path)).collect();
    Ok(Written { is_update, file_count: contents.len(), plan, once_solved, committed })
}

/// Returns `None` for a folder that is new or empty. Any other without a manifest is refused.
fn old_manifest(folder: &Path) -> Result<Option<Manifest>> {
    if folder.join(MANIFEST_FILE).exists() {
        return Ok(Some(Manifest::load(&Folder::OnDisk(folder.into()))?));
    }
    let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    ensure!(
        entries.all(|entry| entry.file_name() == ".git"),
        "{} is not empty, and is not a starter (it has no {MANIFEST_FILE}). Name a new folder.",
        folder.display()
    );
    Ok(None)
}

fn new_manifest(contents: &Tree, course: &Course, old: &Manifest) -> Manifest {
    // Once a file has been the student's, it stays so, even if its task is switched off.
    let mut manifest = Manifest { student: old.student.clone(), ..Manifest::empty(old.seed) };
    for (path, file) in contents {
        if course.owners.is_assigned(path) {
            manifest.student.insert(path.clone());
        } else if !old.student.contains(path) {
            manifest.framework.insert(path.clone(), fingerprint(file));
        }
    }
    manifest
}

/// Lists what this run has changed, and what an earlier one that was cut short may have.
fn to_commit<'a>(plan: &'a Plan, old: &'a Manifest, new: &'a Manifest) -> BTreeSet<&'a str> {
    let mut paths = BTreeSet::from([MANIFEST_FILE, SAVED_EDITS]);
    paths.extend(plan.write.iter().chain(&plan.remove).map(String::as_str));
    for path in old.framework.keys().chain(new.framework.keys()) {
        if old.framework.get(path) != new.framework.get(path) && !new.student.contains(path) {
            paths.insert(path);
        }
    }
    paths
}

/// Finds the repository around `folder`, or makes one. The master's own never counts.
fn repository_for(master: &Master, folder: &Path, notes: &mut Vec<String>) -> Result<Git> {
    let git = Git::at(folder);
    let top = |git: &Git| git.run("rev-parse --show-toplevel", &[]).ok();
    let around = top(&git);
    let masters = master.folder.on_disk("").and_then(|master| top(&Git::at(&master)));
    let is_in_masters = around.is_some() && around == masters;
    if is_in_masters {
        notes.push(
            "it is inside the master's repository, so it gets one of its own. Move it out.".into(),
        );
    }
    if around.is_none() || is_in_masters || git.run("check-ignore -q .", &[]).is_ok() {
        git.run("init -q", &[])?;
    }
    Ok(git)
}

/// Commits these paths and nothing else.
fn commit(git: &Git, paths: &BTreeSet<&str>, message: &str) -> Result<()> {
    // git refuses a path that is neither there nor tracked.
    let tracked = git.run("ls-files", &[])?;
    let is_known =
        |path: &&str| git.folder.join(path).exists() || tracked.lines().any(|line| line == *path);
    let paths: Vec<&str> = paths.iter().copied().filter(is_known).collect();
    git.run("add -f -A --", &paths)?;
    let staged = git.run("diff --cached --name-only --no-renames --relative -z --", &paths)?;
    if staged.is_empty() {
        return Ok(());
    }
    let is_named = git.run("var GIT_AUTHOR_IDENT", &[]).is_ok()
        && git.run("var GIT_COMMITTER_IDENT", &[]).is_ok();
    let identity =
        if is_named { "" } else { "-c user.name=glapp -c user.email=glapp@example.invalid " };
    let arguments: Vec<&str> =
        [message, "--"].into_iter().chain(staged.split_terminator('\0')).collect();
    git.run(&format!("{identity}commit -q -m"), &arguments)?;
    Ok(())
}
