//! given/: the instructor's solutions to earlier assignments, and `glapp take`.

use std::path::Path;

use anyhow::{Result, ensure};

use project::folder::Folder;
use project::layout::{self, GIVEN};
use project::term::Term;
use project::term::assignment::Assignment;
use project::term::task::TaskFile;
use project::{files, saved};

/// A given file that has taken the place of the student's own.
pub struct Taken {
    pub path: String,
    /// Where their own went, unless it was missing or the same.
    pub saved_as: Option<String>,
}

/// Returns the folder of an assignment's solutions. It is flat, so that it never looks like a
/// second project.
pub fn folder(assignment: &Assignment) -> String {
    layout::join(GIVEN, &assignment.name)
}

pub fn path(assignment: &Assignment, file: &TaskFile) -> String {
    layout::join(&folder(assignment), file.name())
}

/// One file in given/.
struct Offer<'a> {
    assignment: &'a Assignment,
    id: &'a str,
    file: &'a TaskFile,
}

impl Offer<'_> {
    fn is_named(&self, name: &str) -> bool {
        self.id == name || self.assignment.name == name
    }
}

/// Takes the solutions of these tasks, or whole assignments. If one is not there, nothing changes.
pub fn take(project: &Path, names: &[String]) -> Result<Vec<Taken>> {
    let term = Term::load(&Folder::OnDisk(project.into()))?;
    let mut offers = Vec::new();
    for assignment in term.all() {
        for task in &assignment.tasks {
            offers.extend(task.files().map(|file| Offer { assignment, id: &task.id, file }));
        }
    }
    let source = |offer: &Offer<'_>| project.join(path(offer.assignment, offer.file));
    offers.retain(|offer| source(offer).exists());
    ensure!(!offers.is_empty(), "there is nothing to take: this project has no {GIVEN}/ yet.");

    let mut ids: Vec<&str> = offers.iter().map(|offer| offer.id).collect();
    ids.dedup();
    for name in names {
        let is_offered = offers.iter().any(|offer| offer.is_named(name));
        ensure!(is_offered, "{GIVEN}/ has no solution of {name}. It has {}.", ids.join(", "));
    }

    let mut taken = Vec::new();
    for offer in offers.iter().filter(|offer| names.iter().any(|name| offer.is_named(name))) {
        taken.push(replace(project, &offer.file.path, &files::read(&source(offer))?)?);
    }
    Ok(taken)
}

fn replace(project: &Path, path: &str, solution: &[u8]) -> Result<Taken> {
    let own = project.join(path);
    let is_worth_saving = own.exists() && files::read(&own)? != solution;
    let saved_as = if is_worth_saving { Some(saved::save(project, path)?) } else { None };
    files::write(&own, solution)?;
    Ok(Taken { path: path.to_owned(), saved_as })
}
