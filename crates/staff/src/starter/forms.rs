//! Which solutions go out. Only the master decides that, so nothing here looks at a student's repository.

use anyhow::{Result, ensure};
use project::layout::COURSE_FILE;
use project::{Assignment, Role, Task, Term};

/// What a starter has of one task.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// A stub that keeps the program running. It has no probe.
    Placeholder,
    /// The student's own file, which starts as a stub.
    Own,
    /// The student's own file, and the solution in given/.
    OwnAndGiven,
    /// The solution itself, as part of the framework.
    Solved,
}

/// One task, and the form in which it goes out.
pub struct Outgoing<'a> {
    pub assignment: &'a Assignment,
    pub task: &'a Task,
    pub role: Role,
    pub form: Form,
}

/// Decides each task's form, while students are at the `present` assignment.
pub fn decide<'a>(term: &'a Term, present: &Assignment) -> Vec<Outgoing<'a>> {
    let mut all = Vec::new();
    for (role, assignment) in term.roles(present) {
        for task in &assignment.tasks {
            let form = match role {
                Role::Present | Role::Earlier if !task.on => Form::Solved,
                Role::Earlier if term.given.contains(&assignment.name) => Form::OwnAndGiven,
                Role::Present | Role::Earlier => Form::Own,
                Role::Solved => Form::Solved,
                Role::Later | Role::Unused => Form::Placeholder,
            };
            all.push(Outgoing { assignment, task, role, form });
        }
    }
    all
}

/// Makes every task a stub, for a bundle.
pub fn all_unsolved<'a>(term: &'a Term, present: &Assignment) -> Vec<Outgoing<'a>> {
    let mut all = decide(term, present);
    for one in all.iter_mut().filter(|one| one.form != Form::Placeholder) {
        one.form = Form::Own;
    }
    all
}

/// Fails if an assignment that `was_set` has left the term, unless `given` lists it. It might go out
/// solved while its late work is open.
pub fn ensure_none_has_left(term: &Term, was_set: impl Fn(&Assignment) -> bool) -> Result<()> {
    for assignment in term.outside.iter().filter(|one| was_set(one)) {
        let name = &assignment.name;
        ensure!(
            term.given.contains(name),
            "{name} has been set, but `term` in {COURSE_FILE} no longer has it. Put it back, or \
             add it to `given` to hand out its solutions."
        );
    }
    Ok(())
}

/// Lists the tasks that `is_wanted`, by assignment: `first (a, b); second (c)`.
pub fn listed(tasks: &[Outgoing<'_>], is_wanted: impl Fn(&Outgoing<'_>) -> bool) -> Option<String> {
    let wanted: Vec<&Outgoing<'_>> = tasks.iter().filter(|one| is_wanted(one)).collect();
    let mut groups = Vec::new();
    for group in wanted.chunk_by(|a, b| a.assignment.name == b.assignment.name) {
        let ids: Vec<&str> = group.iter().map(|one| one.task.id.as_str()).collect();
        groups.push(format!("{} ({})", group[0].assignment.name, ids.join(", ")));
    }
    (!groups.is_empty()).then(|| groups.join("; "))
}
