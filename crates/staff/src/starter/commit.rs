//! Committing a starter's files, and nothing else that is in its repository.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use check::Git;
use project::layout::{MANIFEST_FILE, SAVED_EDITS};
use project::{Manifest, TempFolder, files};

use super::fit::Fitted;
use super::plan::Plan;
use crate::Master;

/// Long enough to type a passphrase into an agent's window.
const TIME_TO_SIGN: Duration = Duration::from_secs(20);

/// The GitHub Actions workflow that runs `check` on each push. GitHub looks for it only at the top
/// of a repository, so it lies outside the starter's own folder.
const WORKFLOW: &str = ".github/workflows/glapp-check.yml";

/// Lists the files that this run has changed, and those that an earlier run changed but did not
/// commit. `old` is the manifest in the last commit.
pub fn paths(folder: &Path, plan: &Plan, old: &Manifest, fitted: &Fitted) -> BTreeSet<String> {
    let Fitted { files, manifest: new, .. } = fitted;
    let mut paths = BTreeSet::from([MANIFEST_FILE, SAVED_EDITS]);
    paths.extend(plan.write.keys().chain(&plan.remove).map(String::as_str));
    for path in old.framework.keys().chain(new.framework.keys()) {
        if old.framework.get(path) != new.framework.get(path) && !new.student.contains(path) {
            paths.insert(path);
        }
    }
    // Commit a file that has just become the student's only if they have not written in it yet.
    for path in new.student.difference(&old.student) {
        if std::fs::read(folder.join(path)).ok().as_deref() == files.get(path).map(|file| &**file) {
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

/// Writes the `workflow` at the `top` of a repository, or removes glapp's if there is to be none.
/// Returns its path if it did either. A file of that name that glapp did not write is left alone.
pub fn put_workflow(top: &Path, workflow: Option<&str>) -> Result<Option<String>> {
    let path = top.join(WORKFLOW);
    if files::read(&path).is_ok_and(|old| !old.starts_with(b"# glapp ")) {
        return Ok(None);
    }
    match workflow {
        Some(text) => files::write(&path, text.as_bytes())?,
        None if std::fs::remove_file(&path).is_err() => return Ok(None), // usually there is none
        None => {}
    }
    Ok(Some(WORKFLOW.into()))
}

/// Commits these paths and nothing else. Tells whether any had changed.
pub fn commit(git: &Git, paths: &BTreeSet<String>, subject: &str) -> Result<bool> {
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
    make_commit(git, subject, &staged.split_terminator('\0').collect::<Vec<&str>>())?;
    Ok(true)
}

/// Tries one commit if git is set to sign them, so that a key that needs a passphrase fails once,
/// and not after a long wait for each student.
pub fn ensure_can_sign() -> Result<()> {
    let folder = TempFolder::new()?;
    let git = Git { timeout: TIME_TO_SIGN, ..Git::at(folder.path()) };
    git.run("init -q --template=", &[])?;
    if signs_commits(&git) { make_commit(&git, "Try signing", &[]) } else { Ok(()) }
}

pub fn make_commit(git: &Git, subject: &str, paths: &[&str]) -> Result<()> {
    let is_named = git.run("var GIT_AUTHOR_IDENT", &[]).is_ok()
        && git.run("var GIT_COMMITTER_IDENT", &[]).is_ok();
    let identity =
        if is_named { "" } else { "-c user.name=glapp -c user.email=glapp@example.invalid " };
    // Without [skip ci], a service such as Classroom 50 takes the push for the student's hand-in.
    let arguments = [&["-m", subject, "-m", "[skip ci]", "--"], paths].concat();
    match git.run(&format!("{identity}commit -q --allow-empty"), &arguments) {
        Err(error) if signs_commits(git) => Err(error.context(
            "git is set to sign each commit, and cannot ask for a passphrase here. Give the key to \
             an agent, or switch commit.gpgsign off",
        )),
        committed => committed.map(drop),
    }
}

fn signs_commits(git: &Git) -> bool {
    git.run("config --bool commit.gpgsign", &[]).is_ok_and(|value| value == "true")
}
