//! The course as data: course.toml, and the assignments that it puts in order.

pub mod assignment;
pub mod load;
pub mod look;
pub mod section;
pub mod so_far;
pub mod switch;
pub mod task;

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Error, Result};
use serde::Deserialize;

use crate::Manifest;
use crate::layout::COURSE_FILE;
use assignment::Assignment;
use look::Look;
use switch::Switch;
use task::Task;

/// course.toml, with the assignments that the project has. Make one with [`Term::load`].
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Term {
    #[serde(rename = "format", default)]
    pub(crate) _format: u32,
    /// The names of `assignments`.
    #[serde(rename = "term")]
    pub(crate) order: Vec<String>,
    /// In the order in which they are handed out. There is at least one.
    #[serde(skip)]
    pub assignments: Vec<Assignment>,
    /// Those that the project has, but that this term does not set.
    #[serde(skip)]
    pub outside: Vec<Assignment>,
    /// The names of the assignments that the term's own need, directly or not.
    #[serde(skip)]
    pub needed: BTreeSet<String>,
    /// The names of the assignments whose solutions students may have.
    #[serde(default)]
    pub given: Vec<String>,
    /// The ids of the students who get nothing in given/.
    #[serde(default)]
    pub given_except: Vec<String>,
    /// The seed of a new starter's pebbles.
    pub seed: Option<u64>,
    /// The email addresses under which the staff commit.
    #[serde(default)]
    pub staff: Vec<String>,
    /// Whether a starter carries a GitHub Actions workflow.
    #[serde(rename = "workflow", default)]
    pub has_workflow: bool,
    #[serde(default)]
    pub look: Look,
}

/// What an assignment is to students, at one point in the term.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Earlier,
    Present,
    Later,
    /// It is outside the term, but the term needs it, or `given` lists it.
    Solved,
    /// It is outside the term, and students have no use for it.
    Unused,
}

impl Role {
    /// Tells whether students have only stubs of it, which keep the program running.
    pub fn is_withheld(self) -> bool {
        matches!(self, Role::Later | Role::Unused)
    }
}

/// The error for an assignment that the user should have named, or has named wrongly.
#[derive(Debug)]
pub struct WrongAssignment(pub String);

impl fmt::Display for WrongAssignment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for WrongAssignment {}

impl Term {
    /// Lists the term's assignments, and then those outside it.
    pub fn all(&self) -> impl Iterator<Item = &Assignment> {
        self.assignments.iter().chain(&self.outside)
    }

    pub fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.all().flat_map(|assignment| &assignment.tasks)
    }

    /// Lists the paths of every task's files.
    pub fn task_paths(&self) -> impl Iterator<Item = &String> {
        self.tasks().flat_map(Task::files).map(|file| &file.path)
    }

    /// Lists the switches that the assignments add.
    pub fn switches(&self) -> Vec<Switch> {
        self.all().flat_map(|assignment| assignment.switches.clone()).collect()
    }

    /// Returns an assignment's place in the term, from 0.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.assignments.iter().position(|assignment| assignment.name == name)
    }

    /// Finds any assignment by its name, or else by its tag.
    pub fn find(&self, name: &str) -> Result<&Assignment> {
        let by_name = self.all().find(|assignment| assignment.name == name);
        match by_name.or(self.all().find(|assignment| assignment.tag == name)) {
            Some(found) => Ok(found),
            None => Err(self.wrong_assignment(&format!("there is no assignment {name}."))),
        }
    }

    /// Finds an assignment that is in the term.
    pub fn find_set(&self, name: &str) -> Result<&Assignment> {
        let found = self.find(name)?;
        if self.position(&found.name).is_none() {
            let problem = format!("{name} is not in `term` in {COURSE_FILE}.");
            return Err(self.wrong_assignment(&problem));
        }
        Ok(found)
    }

    fn wrong_assignment(&self, problem: &str) -> Error {
        WrongAssignment(format!("{problem} {}", self.in_words())).into()
    }

    pub fn in_words(&self) -> String {
        let names: Vec<&str> = self.assignments.iter().map(|one| one.name.as_str()).collect();
        format!("The term is {}.", names.join(", "))
    }

    /// Returns the last assignment that a starter was given, if it is still in the term.
    pub fn reached_by(&self, starter: &Manifest) -> Option<&Assignment> {
        let is_named = |one: &&Assignment| starter.assignment.as_ref() == Some(&one.name);
        // An instructor may have renamed the assignment since.
        self.assignments.iter().find(is_named).or_else(|| self.last_set_in(starter))
    }

    /// Returns the last assignment whose files a starter lists as its student's.
    pub fn last_set_in(&self, starter: &Manifest) -> Option<&Assignment> {
        self.assignments.iter().rfind(|assignment| assignment.is_set_in(starter))
    }

    /// Finds the assignment that the user has named. In a term of one, they need not.
    pub fn named_or_only(&self, name: Option<&str>) -> Result<&Assignment> {
        match (name, &self.assignments[..]) {
            (Some(name), _) => self.find_set(name),
            (None, [only]) => Ok(only),
            (None, _) => Err(self.wrong_assignment("name one with --assignment.")),
        }
    }

    /// Lists every assignment with its role, while students are at the `present` one.
    pub fn roles(&self, present: &Assignment) -> Vec<(Role, &Assignment)> {
        let now = self.position(&present.name).unwrap_or(self.assignments.len());
        let mut roles = Vec::new();
        for (index, assignment) in self.assignments.iter().enumerate() {
            let role = match index.cmp(&now) {
                Ordering::Less => Role::Earlier,
                Ordering::Equal => Role::Present,
                Ordering::Greater => Role::Later,
            };
            roles.push((role, assignment));
        }
        for assignment in &self.outside {
            let name = &assignment.name;
            let is_solved = self.needed.contains(name) || self.given.contains(name);
            roles.push((if is_solved { Role::Solved } else { Role::Unused }, assignment));
        }
        roles
    }

    /// Tells whether a starter has ever held a task's solution.
    pub fn went_out_solved(task: &Task, starter: &Manifest) -> bool {
        match &starter.solved {
            Some(ids) => ids.contains(&task.id),
            None => crate::upgrade::went_out_solved(task, starter),
        }
    }
}
