//! The GitHub Actions workflow that runs `check` on each push. GitHub looks for it only at the top
//! of a repository, so it lies outside the starter's own folder.

use anyhow::Result;

use crate::master::Master;
use check::git::Git;
use project::layout::WORKFLOW_SOURCE;
use project::{files, text};

const PATH: &str = ".github/workflows/glapp-check.yml";

/// Returns its text, if course.toml asks for it.
pub fn of_course(master: &Master) -> Result<Option<String>> {
    let read = || Ok(text::decode(&master.folder.read(WORKFLOW_SOURCE)?));
    master.course.term.has_workflow.then(read).transpose()
}

/// Writes the `workflow` at the `top` of a repository, or removes ours if there is to be none.
/// Returns its path, unless someone else's file has that.
pub fn put(top: &Git, workflow: Option<&str>) -> Result<Option<String>> {
    let path = top.folder.join(PATH);
    if files::read(&path).is_ok_and(|old| !old.starts_with(b"# glapp ")) {
        return Ok(None);
    }
    match workflow {
        Some(text) => files::write(&path, text.as_bytes())?,
        None if std::fs::remove_file(&path).is_err() => return Ok(None), // mostly there is none
        None => {}
    }
    Ok(Some(PATH.into()))
}
