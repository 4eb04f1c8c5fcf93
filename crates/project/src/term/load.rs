//! Reading course.toml and each assignment.toml, and refusing a term that cannot work.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use crate::layout::{ASSIGNMENT_FILE, ASSIGNMENTS, COURSE_FILE};
use crate::stored::parse_toml_up_to;
use crate::{Assignment, Choice, Folder, Process, Term, layout, upgrade};

/// The newest format of course.toml.
pub const FORMAT: u32 = 2;

impl Term {
    pub fn load(project: &Folder) -> Result<Term> {
        let (file, path) = (project.read(COURSE_FILE)?, project.path(COURSE_FILE));
        let keys: toml::Table = parse_toml_up_to(FORMAT, &file, &path)?;
        let folders = assignments_in(project)?;
        let term = if upgrade::is_one_assignment(&keys) {
            Ok(upgrade::term_of_one(Assignment::load(project, COURSE_FILE)?, folders))
        } else {
            parse_toml_up_to::<Term>(FORMAT, &file, &path)?.with_assignments(folders)
        };
        term.and_then(Term::validated).with_context(|| format!("cannot use {}", path.display()))
    }

    /// Takes the assignments that `term` names, in its order. The rest are outside the term.
    fn with_assignments(mut self, all: Vec<Assignment>) -> Result<Term> {
        let known: Vec<&str> = all.iter().map(|one| one.name.as_str()).collect();
        let known = format!("{ASSIGNMENTS}/ has {}", known.join(", "));
        ensure!(!self.order.is_empty(), "`term` is empty. Name an assignment: {known}.");
        ensure_distinct("in `term`, the assignment", &self.order)?;
        for name in &self.given {
            ensure!(all.iter().any(|one| one.name == *name), "`given` names {name}, but {known}.");
        }

        self.outside = all;
        for name in &self.order {
            let index = self.outside.iter().position(|one| one.name == *name);
            let index = index.with_context(|| format!("`term` names {name}, but {known}."))?;
            self.assignments.push(self.outside.remove(index));
        }
        self.look = self.look.validated()?;
        Ok(self)
    }

    fn validated(mut self) -> Result<Term> {
        let marks = Process::ALL.iter().map(|process| process.name());
        let tasks = self.tasks().chain(self.all().flat_map(|one| &one.without_code));
        ensure_distinct("the id", marks.chain(tasks.map(|task| task.id.as_str())))?;
        ensure_distinct("the task's file", self.task_paths())?;
        ensure_distinct("the tag", self.assignments.iter().map(|one| &one.tag))?;
        ensure_distinct("the write-up", self.assignments.iter().map(|one| &one.write_up.file))?;

        let mut all_needed = BTreeSet::new();
        for (index, assignment) in self.assignments.iter().enumerate() {
            for needed in self.needs_of(assignment)? {
                all_needed.insert(needed.to_owned());
                ensure!(
                    self.position(needed).is_none_or(|position| position < index),
                    "{} needs {needed}, so `term` must put {needed} first, or leave it out.",
                    assignment.name
                );
            }
        }
        self.needed = all_needed;
        Ok(self)
    }

    /// Lists what an assignment needs, and what those need in turn.
    fn needs_of<'a>(&'a self, assignment: &'a Assignment) -> Result<BTreeSet<&'a str>> {
        let mut needs = BTreeSet::new();
        let mut waiting = vec![assignment];
        while let Some(next) = waiting.pop() {
            for name in &next.needs {
                let needed = self.all().find(|other| other.name == *name).with_context(|| {
                    format!("{} needs {name}, which is not in {ASSIGNMENTS}/.", next.name)
                })?;
                if needs.insert(name.as_str()) {
                    waiting.push(needed);
                }
            }
        }
        Ok(needs)
    }
}

/// Reads each folder's assignment, in the order of their names.
fn assignments_in(project: &Folder) -> Result<Vec<Assignment>> {
    let mut assignments = Vec::new();
    for path in project.paths_under(&[ASSIGNMENTS]) {
        let inside = layout::inside(&path, ASSIGNMENTS).and_then(|rest| rest.split_once('/'));
        if let Some((name, ASSIGNMENT_FILE)) = inside {
            let mut assignment = Assignment::load(project, &path)?;
            assignment.name = name.to_owned();
            assignment.folder = Some(layout::join(ASSIGNMENTS, name));
            assignments.push(assignment);
        }
    }
    assignments.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(assignments)
}

pub fn ensure_distinct(what: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
    let mut seen = BTreeSet::new();
    for name in names {
        let name = name.as_ref();
        ensure!(seen.insert(name.to_owned()), "{what} `{name}` is taken twice. Change one.");
    }
    Ok(())
}
