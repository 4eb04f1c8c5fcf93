//! What the instructor is told about one starter.

use super::forms::{self, Outgoing};
use super::plan::Plan;
use crate::maps;
use project::manifest::Manifest;
use project::term::{Role, Term};

/// Lists what is amiss in a starter that has had `old`.
pub fn warnings(tasks: &[Outgoing<'_>], old: &Manifest, plan: &Plan) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_spoilt = |one: &Outgoing<'_>| {
        matches!(one.role, Role::Present | Role::Later)
            && one.task.on
            && Term::went_out_solved(one.task, old)
    };
    if let Some(list) = forms::listed(tasks, is_spoilt) {
        warnings.push(format!(
            "these went out solved, and their solutions stay in this repository's history: {list}."
        ));
    }
    let has_packed =
        |one: &Outgoing<'_>| one.task.packed_file.is_some() && one.task.is_among(&old.student);
    if plan.write.keys().any(|path| maps::is_usual(path))
        && let Some(list) = forms::listed(tasks, has_packed)
    {
        warnings
            .push(format!("the maps have changed, so students must pack them again for {list}."));
    }
    warnings
}

/// Says which solutions a starter holds, in its files or in its history.
pub fn solutions_held(tasks: &[Outgoing<'_>], starter: &Manifest) -> String {
    match forms::listed(tasks, |one| Term::went_out_solved(one.task, starter)) {
        Some(list) => format!("It holds the solutions of {list}."),
        None => "It holds no solution.".into(),
    }
}
