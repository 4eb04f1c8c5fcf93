//! One assignment in one project, and what students do with it: `check`, `submit` and `take`.

pub mod build_files;
pub mod checker;
pub mod child;
pub mod copies;
pub mod gaps;
pub mod git;
pub mod given;
pub mod log;
pub mod marks;
pub mod provenance;
pub mod submission;
pub mod submit;
pub mod summary;
pub mod verdict;
pub mod work;
pub mod write_up;

pub use checker::Checker;
pub use checker::answers::Answers;
pub use checker::cases::Cases;
pub use checker::diagnosis::Diagnosis;
pub use checker::runner::Runner;
pub use checker::rust::Launcher;
pub use checker::together::Together;
pub use checker::trial::Trial;
pub use copies::Copies;
pub use git::{Git, GitError};
pub use provenance::Provenance;
pub use submission::Submission;
pub use verdict::{Status, Verdict, Withheld};
pub use work::Work;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use project::layout::{
    ASSIGNMENT_FILE, CHECKS, COURSE_FILE, MANIFEST_FILE, ORIGINALS, RUST_TASKS, SHADERS,
    WITHHELD_STUBS,
};
use project::owner::Owners;
use project::{
    Assignment, Edits, Folder, Manifest, Owner, Task, TaskFile, Term, Tree, WrongAssignment,
    layout, some_of, text, upgrade,
};

#[derive(Clone)]
pub struct Course {
    pub term: Term,
    /// The one that is being checked, handed out or graded.
    pub assignment: Assignment,
    /// Whether this is a starter that has since been given a later assignment.
    pub has_moved_on: bool,
    /// The tasks that have a probe here. A starter has none for those that are withheld.
    pub checkable: Vec<Task>,
    pub owners: Owners,
    /// The files that a check takes from the course and never from the student: the probes, their
    /// answers, and the framework around the tasks.
    pub framework: Tree,
    /// What brings a file from an earlier release up to date.
    pub upgrade: Edits,
}

impl Course {
    /// Opens the project at the assignment of that name. With no name, a starter opens at the last
    /// assignment that it was given, and the master at the term's first.
    pub fn load(project: &Folder, name: Option<&str>) -> Result<Course> {
        let project = &upgrade::project(project)?;
        let term = Term::load(project)?;
        let starter = Manifest::find(project)?;
        ensure!(
            starter.is_some() || name.is_some() || !project.has(ORIGINALS),
            "{} is missing, and it says which assignment this project is at. Restore it from git.",
            project.path(MANIFEST_FILE).display()
        );
        let reached = starter.as_ref().and_then(|starter| term.reached_by(starter));
        let reached = reached.unwrap_or(&term.assignments[0]);
        let assignment = match name {
            None => reached,
            Some(name) if starter.is_some() => handed_out(&term, name, reached)?,
            Some(name) => term.find(name)?,
        };

        let mut checkable = Vec::new();
        for (role, assignment) in term.roles(reached) {
            if starter.is_none() || !role.is_withheld() {
                checkable.extend(assignment.tasks.iter().cloned());
            }
        }
        let owners = Owners::new(project, starter.as_ref(), assignment.assigned_paths());
        let places = [CHECKS, SHADERS, RUST_TASKS];
        let mut framework = project.tree(&places)?;
        framework.retain(|path, _| owners.of(path) != Owner::Student);
        for list in [ORIGINALS, WITHHELD_STUBS] {
            for (path, text) in Copies::load(project, list)?.texts {
                if layout::is_under_any(&path, &places) {
                    framework.insert(path, text.as_bytes().into());
                }
            }
        }
        Ok(Course {
            has_moved_on: starter.is_some() && assignment.name != reached.name,
            assignment: assignment.clone(),
            term,
            checkable,
            owners,
            framework,
            upgrade: Edits::load(project)?,
        })
    }

    /// Tells whether a check takes this file from the course.
    pub fn is_checked_with(&self, path: &str) -> bool {
        path == COURSE_FILE || path.ends_with(ASSIGNMENT_FILE) || self.framework.contains_key(path)
    }

    /// Names the framework's files that differ in `work`, if any do.
    pub fn note_on_edits(&self, work: &Work) -> Option<String> {
        let mut edited = Vec::new();
        for (path, original) in &self.framework {
            let is_task = self.term.tasks().flat_map(Task::files).any(|file| file.path == *path);
            if !is_task && work.has(path) && work.text(path) != text::decode(original) {
                edited.push(path);
            }
        }
        let words = format!(
            "like the grader, this checks with the original {}, without your edits.",
            some_of(&edited)
        );
        (!edited.is_empty()).then_some(words)
    }

    /// Gathers the student's own shaders and the course's others, by their names in that folder.
    pub fn shaders_with(&self, work: &Work) -> BTreeMap<String, String> {
        let own = work.files.iter().filter(|(path, _)| self.owners.of(path) == Owner::Student);
        let mut shaders = BTreeMap::new();
        for (path, file) in own.chain(&self.framework) {
            if let Some(name) = layout::inside(path, SHADERS) {
                shaders.insert(name.to_owned(), text::decode(file));
            }
        }
        shaders
    }

    /// Lists the assignment's tasks that are on.
    pub fn assigned(&self) -> impl Iterator<Item = &Task> {
        self.assignment.assigned()
    }

    /// Lists the files of the tasks that have a probe here, whatever their assignment.
    pub fn checkable_files(&self) -> impl Iterator<Item = &TaskFile> {
        self.checkable.iter().flat_map(Task::files)
    }
}

/// Finds an assignment that a starter has been given.
fn handed_out<'a>(term: &'a Term, name: &str, reached: &Assignment) -> Result<&'a Assignment> {
    let assignment = term.find_set(name)?;
    if term.position(&assignment.name) > term.position(&reached.name) {
        let words = format!("{name} has not been handed out. This project is at {}.", reached.name);
        return Err(WrongAssignment(words).into());
    }
    Ok(assignment)
}
