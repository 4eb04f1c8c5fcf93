//! given/: the instructor's solutions to earlier assignments, and `glapp take`.

use std::path::Path;

use anyhow::{Result, ensure};
use project::layout::GIVEN;
use project::{Assignment, Folder, TaskFile, Term, files, layout, saved};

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
    // The tasks and the assignments that given/ has, and those of its files that are asked for.
    let (mut ids, mut assignments, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
    for assignment in term.all() {
        for task in &assignment.tasks {
            for file in task.files().filter(|file| project.join(path(assignment, file)).exists()) {
                ids.push(task.id.as_str());
                assignments.push(&assignment.name);
                if names.contains(&task.id) || names.contains(&assignment.name) {
                    wanted.push((assignment, file));
                }
            }
        }
    }
    ensure!(!ids.is_empty(), "there is nothing to take: this project has no {GIVEN}/ yet.");
    ids.dedup();
    for name in names {
        let is_given = ids.contains(&name.as_str()) || assignments.contains(&name);
        ensure!(is_given, "{GIVEN}/ has no solution of {name}. It has {}.", ids.join(", "));
    }

    let mut taken = Vec::new();
    for (assignment, file) in wanted {
        let solution = files::read(&project.join(path(assignment, file)))?;
        taken.push(replace(project, &file.path, &solution)?);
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
