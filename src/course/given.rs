//! given/: the instructor's solutions to earlier assignments, and `glapp take`.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::project::folder::Folder;
use crate::project::layout::{self, GIVEN};
use crate::project::{files, saved};
use crate::term::Term;
use crate::term::assignment::Assignment;
use crate::term::task::TaskFile;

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

/// Takes the solutions of these tasks, or whole assignments. If one is not there, nothing changes.
pub fn take(project: &Path, names: &[String]) -> Result<Vec<Taken>> {
    let term = Term::load(&Folder::OnDisk(project.into()))?;
    let mut offers: Vec<(&String, &String, &TaskFile, String)> = Vec::new();
    for assignment in term.all() {
        for task in &assignment.tasks {
            for file in task.files() {
                offers.push((&assignment.name, &task.id, file, path(assignment, file)));
            }
        }
    }
    offers.retain(|(.., given)| project.join(given).exists());
    ensure!(!offers.is_empty(), "there is nothing to take: this project has no {GIVEN}/ yet.");

    let mut ids: Vec<&str> = offers.iter().map(|(_, id, ..)| id.as_str()).collect();
    ids.dedup();
    for name in names {
        ensure!(
            offers.iter().any(|(assignment, id, ..)| [assignment, id].contains(&&name)),
            "{GIVEN}/ has no solution of {name}. It has {}.",
            ids.join(", ")
        );
    }

    let mut taken = Vec::new();
    for (assignment, id, file, given) in offers {
        if names.contains(assignment) || names.contains(id) {
            taken.push(replace(project, &file.path, &files::read(&project.join(given))?)?);
        }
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
