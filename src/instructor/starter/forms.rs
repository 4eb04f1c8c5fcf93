//! In which form each task goes out. That follows from its role, and from what went out before.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};

use crate::course::{Course, given};
use crate::project::manifest::Manifest;
use crate::term::assignment::Assignment;
use crate::term::task::Task;
use crate::term::{Role, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// A stub that keeps the program running. It has no probe.
    Placeholder,
    /// The student's own file, which starts as a stub.
    Own,
    /// The solution itself, as part of the framework.
    Solved,
}

pub struct Outgoing<'a> {
    pub assignment: &'a Assignment,
    pub task: &'a Task,
    pub role: Role,
    pub form: Form,
    /// Whether its solution goes in given/.
    pub is_in_given: bool,
    /// Whether the starter has had it unsolved.
    pub was_stub: bool,
    /// Whether an earlier run handed out its solution.
    pub was_solved: bool,
}

impl Outgoing<'_> {
    /// Tells whether the starter will hold its solution, in its files or in its history.
    pub fn is_solved(&self) -> bool {
        self.was_solved || self.is_in_given || self.form == Form::Solved
    }
}

/// Decides each task's form, for a starter that has had `old` so far.
pub fn decide<'a>(course: &'a Course, old: &Manifest, gives_earlier: bool) -> Vec<Outgoing<'a>> {
    let is_new = old.framework.is_empty();
    let mut all = Vec::new();
    for (role, assignment, task) in course.term.roles(&course.assignment) {
        let was_solved = Term::went_out_solved(task, old);
        // Once a file has been the student's, it stays so, whatever becomes of its task.
        let was_own = task.is_among(&old.student);
        let has = |path: &String| old.framework.contains_key(path);
        let was_stub = !was_solved && (was_own || task.files().any(|file| has(&file.path)));
        // An assignment that is put in before the starter's own has no late work to wait for.
        let is_unheard_of = !is_new && !was_stub;
        let form = match role {
            Role::Set => Form::Own,
            _ if was_own => Form::Own,
            Role::Withheld => Form::Placeholder,
            Role::Given => Form::Solved,
            Role::Earlier if gives_earlier || was_solved || is_unheard_of => Form::Solved,
            Role::Earlier => Form::Own,
        };
        // It goes in given/ too wherever the student may have written in its stub.
        let is_due = role == Role::Earlier || (role == Role::Given && was_own);
        let was_in_given = task.files().any(|file| has(&given::path(assignment, file)));
        let is_in_given = was_in_given || (is_due && gives_earlier && (was_own || was_stub));
        all.push(Outgoing { assignment, task, role, form, is_in_given, was_stub, was_solved });
    }
    all
}

/// Makes every task a stub, for a bundle.
pub fn all_unsolved(course: &Course) -> Vec<Outgoing<'_>> {
    let mut all = Vec::new();
    for (role, assignment, task) in course.term.roles(&course.assignment) {
        let form = if role == Role::Withheld { Form::Placeholder } else { Form::Own };
        let (is_in_given, was_stub, was_solved) = (false, false, false);
        all.push(Outgoing { assignment, task, role, form, is_in_given, was_stub, was_solved });
    }
    all
}

/// Chooses the assignment of a starter that has had `old`, when the user has named none.
pub fn where_it_is<'a>(term: &'a Term, old: &Manifest) -> Result<&'a Assignment> {
    let was_reached = |one: &&Assignment| {
        old.assignment.as_ref() == Some(&one.name)
            && one.assigned().any(|task| task.is_among(&old.student))
    };
    if let Some(Assignment { name, .. }) = term.outside.iter().find(was_reached) {
        bail!(
            "it is at {name}, which `term` no longer has. Put that back, or move on with --assignment."
        );
    }
    Ok(term.reached_by(old).unwrap_or(&term.assignments[0]))
}

/// Fails unless a starter that has had `old` can go to the course's assignment.
pub fn ensure_can_move(course: &Course, old: &Manifest) -> Result<()> {
    let (term, next) = (&course.term, &course.assignment);
    let reached = term.reached_by(old).map(|reached| reached.name.as_str());
    if reached == Some(&next.name) || old.framework.is_empty() {
        return Ok(());
    }
    if let Some(reached) = reached {
        ensure!(
            term.position(reached) < term.position(&next.name),
            "it is at {reached}, and cannot go back to {0}. Late work needs no going back: \
             `check` and `submit` take --assignment {0}.",
            next.name
        );
    }
    let solved = next.assigned().filter(|task| Term::went_out_solved(task, old));
    let solved: Vec<&str> = solved.map(|task| task.id.as_str()).collect();
    // A course of format 1 sets its next assignment by switching tasks on, and gets a warning.
    ensure!(
        solved.is_empty() || term.is_format_1,
        "{} cannot be set there, because these went out solved, and stay in its history: {}. Give \
         them `on = false`, or set other tasks.",
        next.name,
        solved.join(", ")
    );
    Ok(())
}

/// Lists the tasks that `is_wanted`, by assignment: `assn4 (a, b); assn5 (c)`.
pub fn listed(tasks: &[Outgoing<'_>], is_wanted: impl Fn(&Outgoing<'_>) -> bool) -> Option<String> {
    let wanted: Vec<&Outgoing<'_>> = tasks.iter().filter(|one| is_wanted(one)).collect();
    let mut groups = Vec::new();
    for group in wanted.chunk_by(|a, b| a.assignment.name == b.assignment.name) {
        let ids: Vec<&str> = group.iter().map(|one| one.task.id.as_str()).collect();
        groups.push(format!("{} ({})", group[0].assignment.name, ids.join(", ")));
    }
    (!groups.is_empty()).then(|| groups.join("; "))
}

/// Lists the files of the tasks that `is_wanted`.
pub fn paths(
    tasks: &[Outgoing<'_>],
    is_wanted: impl Fn(&Outgoing<'_>) -> bool,
) -> BTreeSet<String> {
    let files = tasks.iter().filter(|one| is_wanted(one)).flat_map(|one| one.task.files());
    files.map(|file| file.path.clone()).collect()
}
