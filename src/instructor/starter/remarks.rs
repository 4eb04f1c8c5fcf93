//! What the instructor is told about the solutions in a starter.

use super::forms::{self, Form, Outgoing};
use super::plan::Plan;
use crate::instructor::maps;
use crate::term::Role;

pub fn gift(tasks: &[Outgoing<'_>]) -> Option<String> {
    let is_newly_given = |one: &Outgoing<'_>| {
        (one.role == Role::Earlier || one.was_stub) && one.is_solved() && !one.was_solved
    };
    let list = forms::listed(tasks, is_newly_given)?;
    Some(format!(
        "this hands out the solutions of {list}. Work on them that is tagged from here on is flagged."
    ))
}

pub fn warnings(tasks: &[Outgoing<'_>], plan: &Plan) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_spoilt =
        |one: &Outgoing<'_>| matches!(one.role, Role::Set | Role::Withheld) && one.was_solved;
    if let Some(list) = forms::listed(tasks, is_spoilt) {
        warnings.push(format!(
            "these went out solved, and their solutions stay in this repository's history: {list}."
        ));
    }
    let has_packed = |one: &Outgoing<'_>| {
        one.was_stub && one.form == Form::Own && one.task.packed_file.is_some()
    };
    if plan.write.iter().any(|path| maps::is_usual(path))
        && let Some(list) = forms::listed(tasks, has_packed)
    {
        warnings
            .push(format!("the maps have changed, so students must pack them again for {list}."));
    }
    warnings
}

pub fn solutions_held(tasks: &[Outgoing<'_>]) -> String {
    let mut sentences = Vec::new();
    if let Some(list) = forms::listed(tasks, |one| one.is_solved() && one.role != Role::Given) {
        sentences.push(format!("It holds the solutions of {list}."));
    }
    if let Some(list) = forms::listed(tasks, |one| one.is_solved() && one.role == Role::Given) {
        sentences
            .push(format!("It holds these solved, so they cannot be set later this term: {list}."));
    }
    if sentences.is_empty() { "It holds no solution.".into() } else { sentences.join(" ") }
}
