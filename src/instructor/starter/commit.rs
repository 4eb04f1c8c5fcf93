//! Committing a starter's files, and nothing else that is in its repository.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;

use super::plan::Plan;
use crate::course::git::Git;
use crate::instructor::master::Master;
use crate::project::layout::{MANIFEST_FILE, SAVED_EDITS};
use crate::project::manifest::Manifest;

/// Lists what this run has changed, and what an earlier one that was cut short may have.
pub fn paths(plan: &Plan, old: &Manifest, new: &Manifest) -> BTreeSet<String> {
    let mut paths = BTreeSet::from([MANIFEST_FILE, SAVED_EDITS]);
    paths.extend(plan.write.iter().chain(&plan.remove).map(String::as_str));
    for path in old.framework.keys().chain(new.framework.keys()) {
        if old.framework.get(path) != new.framework.get(path) && !new.student.contains(path) {
            paths.insert(path);
        }
    }
    paths.into_iter().map(String::from).collect()
}

/// Finds the repository around `folder`, or makes one. The master's own never counts.
pub fn repository_for(master: &Master, folder: &Path, notes: &mut Vec<String>) -> Result<Git> {
    let git = Git::at(folder);
    git.ensure_not_refused()?;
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

/// Commits these paths and nothing else. Tells whether any had changed.
pub fn commit(git: &Git, paths: &BTreeSet<String>, message: &str) -> Result<bool> {
    // git refuses a path that is neither there nor tracked.
    let tracked = git.run("ls-files", &[])?;
    let is_known =
        |path: &&str| git.folder.join(path).exists() || tracked.lines().any(|line| line == *path);
    let paths: Vec<&str> = paths.iter().map(String::as_str).filter(is_known).collect();
    git.run("add -f -A --", &paths)?;
    let staged = git.run("diff --cached --name-only --no-renames --relative -z --", &paths)?;
    if staged.is_empty() {
        return Ok(false);
    }
    let is_named = git.run("var GIT_AUTHOR_IDENT", &[]).is_ok()
        && git.run("var GIT_COMMITTER_IDENT", &[]).is_ok();
    let identity =
        if is_named { "" } else { "-c user.name=glapp -c user.email=glapp@example.invalid " };
    let arguments: Vec<&str> =
        [message, "--"].into_iter().chain(staged.split_terminator('\0')).collect();
    git.run(&format!("{identity}commit -q -m"), &arguments)?;
    Ok(true)
}
