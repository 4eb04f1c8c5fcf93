//! Finding the tasks in a commit that may not be the student's own work, from each starter.json in
//! its history.

use std::collections::BTreeSet;

use anyhow::Result;
use project::layout::MANIFEST_FILE;
use project::{Manifest, Task, Term, some_of};

use super::{Course, given};
use crate::log::Entry;
use crate::{Git, Status, Verdict, Work, log};

/// A term has far fewer updates than this.
const MOST_MANIFESTS: usize = 200;

/// Both lists hold ids of the assignment's tasks.
#[derive(Default)]
pub struct Provenance {
    /// Those that were never set in this project. What stands in their files is not the student's.
    pub never_set: Vec<String>,
    /// Those that were set, but whose solutions may have arrived before this commit.
    pub given: Vec<String>,
    /// Whether the history has no starter.json, while a later assignment's starter has these tasks solved.
    is_untraced: bool,
}

impl Provenance {
    pub fn of(git: &Git, commit: &str, course: &Course, work: &Work) -> Result<Provenance> {
        let starters = manifests_in_history(git, commit)?;
        // Someone may have brought the given files in without the manifest.
        let changes = changes_to(git, commit, &format!("{}/*", given::folder(&course.assignment)))?;
        let given_files: String = changes.iter().map(|entry| entry.changes.as_str()).collect();
        Ok(Provenance::by(&starters, &given_files, course, work))
    }

    /// Judges by each version of the project's starter.json, and a listing of what given/ has held.
    pub fn by(
        starters: &[Manifest],
        given_files: &str,
        course: &Course,
        work: &Work,
    ) -> Provenance {
        let has_any_file = course.assignment.task_files().any(|file| work.has(&file.path));
        let is_set = |task: &Task| match starters {
            [] => has_any_file,
            _ => starters.iter().any(|starter| task.is_among(&starter.student)),
        };
        let is_last =
            course.term.assignments.last().is_some_and(|last| last.name == course.assignment.name);
        let is_untraced = starters.is_empty() && !is_last;

        let mut provenance = Provenance { is_untraced, ..Provenance::default() };
        for task in course.assigned() {
            let is_given = starters.iter().any(|starter| Term::went_out_solved(task, starter))
                || task.files().any(|file| given_files.contains(file.name()));
            if !is_set(task) {
                provenance.never_set.push(task.id.clone());
            } else if is_given || is_untraced {
                provenance.given.push(task.id.clone());
            }
        }
        provenance
    }

    /// Takes the score from each task that was never set, and leaves it for a person.
    pub fn void_unset(&self, verdicts: &mut [Verdict], course: &Course) {
        for (task, verdict) in course.assigned().zip(verdicts) {
            if self.never_set.contains(&task.id) {
                let message = "This task had not been set in the commit's project.";
                *verdict = Verdict::new(task, Status::NotRun, message);
            }
        }
    }

    /// Tells whether the assignment has tasks, and none of them was set.
    pub fn lacks_all(&self, course: &Course) -> bool {
        !self.never_set.is_empty() && self.never_set.len() == course.assigned().count()
    }

    /// Says what a person must look into, if anything.
    pub fn concerns(&self, course: &Course) -> Vec<String> {
        let name = &course.assignment.name;
        let mut concerns = Vec::new();
        if self.lacks_all(course) {
            concerns.push(format!("The commit does not hold {name}: it was never set there."));
        } else if !self.never_set.is_empty() {
            let ids = some_of(&self.never_set);
            concerns.push(format!("The commit does not hold all of {name}: it lacks {ids}."));
        }
        if !self.given.is_empty() && self.is_untraced {
            concerns.push(format!(
                "The commit's history has no {MANIFEST_FILE}, so its code may be the given solutions."
            ));
        } else if !self.given.is_empty() {
            let ids = some_of(&self.given);
            concerns.push(format!("The commit's history holds the given solutions of {ids}."));
        }
        concerns
    }
}

/// Reads each version of starter.json that a commit's history has held, in any folder.
pub fn manifests_in_history(git: &Git, commit: &str) -> Result<Vec<Manifest>> {
    let changes = changes_to(git, commit, MANIFEST_FILE)?;
    let files = changes.iter().flat_map(Entry::written).filter(|file| file.is_plain);
    let objects: BTreeSet<&str> = files.map(|file| file.object).collect();
    let mut manifests = Vec::new();
    for object in objects.into_iter().take(MOST_MANIFESTS) {
        let text = git.run("cat-file blob", &[object])?;
        manifests.extend(Manifest::from_text(&text));
    }
    Ok(manifests)
}

/// A starter.json that the staff wrote.
pub struct StaffManifest {
    pub commit: String,
    /// From the top of the repository.
    pub path: String,
    pub manifest: Manifest,
}

/// Reads the first starter.json in the commit's history, and each that glapp's own commits brought,
/// the oldest first. A student can change or delete that file, so other versions are not believed.
pub fn as_handed_out(git: &Git, commit: &str) -> Result<Vec<StaffManifest>> {
    let words = format!("--raw --no-abbrev {commit}");
    let mut starters = Vec::new();
    for entry in log::read(git, &words, &[&anywhere(MANIFEST_FILE)])?.iter().take(MOST_MANIFESTS) {
        let Some(file) = entry.written().into_iter().find(|file| file.is_plain) else { continue };
        if (starters.is_empty() || entry.is_glapps())
            && let Some(manifest) = Manifest::from_text(&git.run("cat-file blob", &[file.object])?)
        {
            starters.push(StaffManifest {
                commit: entry.name.clone(),
                path: file.path.into(),
                manifest,
            });
        }
    }
    Ok(starters)
}

/// Lists every change to the files of that name, on every branch that the commit has merged.
fn changes_to(git: &Git, commit: &str, name: &str) -> Result<Vec<Entry>> {
    log::read(git, &format!("--full-history -m --raw --no-abbrev {commit}"), &[&anywhere(name)])
}

/// Writes git's pattern for a name in any folder.
fn anywhere(name: &str) -> String {
    format!(":(top,glob)**/{name}")
}
