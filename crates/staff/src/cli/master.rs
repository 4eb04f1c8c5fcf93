//! `glapp master`, for an instructor who has the program and no checkout.
//!
//! Each release's files are one commit, whose parent is the last release's. So git can merge a new release with
//! the instructor's own changes, just as it would in a clone of glapp's repository.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use check::Git;
use project::layout::INSTRUCTOR;
use project::{TempFolder, files, say};

use crate::starter::commit::make_commit;

/// The subject of each such commit, by which the last one is found.
const SUBJECT: &str = "Add a release of glapp";
/// Where the newest one waits to be merged.
const BRANCH: &str = "glapp-release";

pub fn run(folder: &Path) -> Result<()> {
    ensure!(!project::embedded().is_empty(), "this glapp was built with no copy of the master.");
    if folder.join(INSTRUCTOR).is_dir() && folder.join(".git").exists() {
        bring_release(folder)
    } else {
        write_new(folder)
    }
}

fn write_new(folder: &Path) -> Result<()> {
    let name = folder.display();
    let mut entries = std::fs::read_dir(folder).into_iter().flatten();
    ensure!(
        entries.next().is_none(),
        "{name} is not empty, and is not a master. Name a new folder."
    );
    commit_release(&new_repository(folder)?)?;
    say!(
        "{name} is your master. It has the solutions, so keep it private. Run glapp's commands in it."
    );
    Ok(())
}

/// Makes the commit in a scratch repository, so that no file of the master changes.
fn bring_release(folder: &Path) -> Result<()> {
    let (name, master) = (folder.display(), Git::at(folder));
    // Its files would pass for a release, and the next real one would undo the instructor's changes.
    ensure!(
        !project::is_built_from(folder),
        "this glapp was built from that master, so it has no other release. Install the new one first."
    );
    let found = master
        .run("log -1 --no-show-signature --format=%H", &["--grep", &format!("^{SUBJECT}$")])?;
    let last = Some(found).filter(|found| !found.is_empty()).with_context(|| {
        format!("{name} was not made by `glapp master`. To bring it a release, use `git pull`.")
    })?;

    let scratch = TempFolder::new()?;
    let place = scratch.path().join("release");
    let git = new_repository(&place)?;
    git.run("fetch -q --", &[&std::path::absolute(folder)?.to_string_lossy(), "HEAD"])?;
    git.run("update-ref HEAD", &[&last])?;
    commit_release(&git)?;
    if git.run("diff --quiet", &[&last, "HEAD"]).is_ok() {
        say!("That master has this release already.");
        return Ok(());
    }
    master
        .run("fetch -q --", &[&place.to_string_lossy(), &format!("+HEAD:refs/heads/{BRANCH}")])?;
    say!(
        "This release is now on the master's branch {BRANCH}. To take it, run there: git merge {BRANCH}"
    );
    Ok(())
}

fn new_repository(folder: &Path) -> Result<Git> {
    std::fs::create_dir_all(folder).map_err(|error| files::explain("make", folder, &error))?;
    let git = Git::at(folder);
    git.run("init -q", &[])?;
    Ok(git)
}

fn commit_release(git: &Git) -> Result<()> {
    for (path, file) in project::embedded() {
        files::write(&git.folder.join(path), file)?;
    }
    git.run("add -f -A", &[])?;
    make_commit(git, SUBJECT, &[])
}
