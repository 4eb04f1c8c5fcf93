//! `glapp autograder`: a zip that grades on a service. Students' code runs beside it there, so it
//! holds no solution at all. It has a project of stubs, which builds the grader, and the probes' answers.

use std::io::{Cursor, Write};

use anyhow::Result;
use check::checker::runner::PUBLIC_SEED;
use grader::hosted::{Bundle, KEYS_FILE, PROJECT, Service};
use project::layout::{ANSWERS, AUTOGRADER_SCRIPTS, GRADER, LOCK_FILE};
use project::{Choice, FORMAT, Tree, layout, text, to_json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::answers;
use crate::grade::folder::secret_seed;
use crate::master::Master;
use crate::starter::contents::Contents;
use crate::starter::forms::Outgoing;
use crate::starter::{forms, leaks};

/// Returns the zip, for the master's present assignment.
pub fn make(master: &Master, service: Service) -> Result<Vec<u8>> {
    let tasks = forms::all_unsolved(&master.course.term, &master.course.assignment);
    let mut files = scripts(master, service)?;
    files.insert(KEYS_FILE.into(), to_json(&keys(master, service)?)?.into());
    let project = project(master, &tasks)?;
    leaks::ensure_none(
        master,
        &tasks,
        &project.clone().into_iter().chain(files.clone()).collect(),
    )?;
    files.extend(project.into_iter().map(|(path, file)| (layout::join(PROJECT, &path), file)));

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, file) in &files {
        let mode = if file.starts_with(b"#!/") { 0o755 } else { 0o644 };
        zip.start_file(path, SimpleFileOptions::default().unix_permissions(mode))?;
        zip.write_all(file)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// Gathers a starter, with the grader's code and without what only people read.
fn project(master: &Master, tasks: &[Outgoing<'_>]) -> Result<Tree> {
    let mut files = Contents::new(master, tasks)?.files;
    files.retain(|path, _| {
        let is_for_people =
            path.ends_with(".md") || path.contains("/pictures/") || path.starts_with('.');
        !is_for_people && !layout::is_under(path, ANSWERS)
    });
    files.extend(master.folder.tree(GRADER)?);
    // A starter's Cargo.lock lacks the crates that the grader needs.
    files.insert(LOCK_FILE.into(), master.folder.read(LOCK_FILE)?);
    Ok(files)
}

fn keys(master: &Master, service: Service) -> Result<Bundle> {
    let seed = if service == Service::Gradescope { secret_seed() } else { PUBLIC_SEED };
    let keys = answers::keys(master, seed)?;
    Ok(Bundle { format: FORMAT, assignment: master.course.assignment.name.clone(), keys })
}

/// Gathers the service's own scripts, and the one that all share.
fn scripts(master: &Master, service: Service) -> Result<Tree> {
    let mut files = Tree::new();
    for (path, file) in master.folder.tree(&[AUTOGRADER_SCRIPTS])? {
        let path = layout::inside(&path, AUTOGRADER_SCRIPTS).unwrap_or_default();
        let name = layout::inside(path, service.name()).unwrap_or(path);
        if !name.contains('/') {
            files.insert(name.into(), text::decode(&file).as_bytes().into());
        }
    }
    Ok(files)
}
