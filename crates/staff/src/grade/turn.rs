//! One student's turn in a run. Whatever goes wrong in it, what was known of them is kept.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result};

use super::class::Entry;
use super::collect::{Collected, Repository};
use super::exam::examiner::Examiner;
use super::finals::Finals;
use super::grades::State;

/// Returns the student's new entry. There is no `examiner` if the machine cannot examine anyone.
pub fn take(
    repository: &Repository<'_>,
    collected: &Result<Collected>,
    examiner: Option<&Examiner<'_>>,
    earlier: &Entry,
    finals: &Finals,
) -> Entry {
    let as_before = |state: State, why: String| Entry {
        state,
        why,
        address: Some(repository.student.address()),
        ..earlier.clone()
    };
    let collected = match collected {
        Ok(collected) => collected,
        Err(error) => return as_before(State::GraderError, format!("{error:#}")),
    };
    let examine = || examine(repository, collected, examiner, finals);
    match (catch_unwind(AssertUnwindSafe(examine)), collected) {
        (Ok(Ok(entry)), _) => entry,
        (_, Collected::Unreachable(why)) => as_before(State::Unreachable, why.clone()),
        (Ok(Err(error)), _) => as_before(State::GraderError, format!("{error:#}")),
        (Err(_), _) => as_before(State::GraderError, "glapp panicked".into()),
    }
}

fn examine(
    repository: &Repository<'_>,
    collected: &Collected,
    examiner: Option<&Examiner<'_>>,
    finals: &Finals,
) -> Result<Entry> {
    let history = repository.record.history(None)?;
    let address = Some(repository.student.address());
    let (state, why) = match (&history.pinned, collected) {
        (Some(_), _) | (None, Collected::Tagged(_)) => (State::Graded, String::new()),
        (None, Collected::NoTag(why)) => (State::NoTag, why.clone()),
        // The commit that was last seen will do until the host is back.
        (None, Collected::Unreachable(why)) => (State::Unreachable, why.clone()),
    };
    // A total that is final outlasts its tag.
    let was_final =
        history.commits().last().filter(|last| finals.has(&repository.student.id, last));
    let Some(commit) = history.current().or(was_final) else {
        return Ok(Entry { state, why, address, commit: None, findings: Vec::new() });
    };

    let examiner = examiner.context("nothing could be examined on this machine")?;
    let mut findings = vec![examiner.findings(repository, commit)?];
    for other in history.rivals_of(commit) {
        // One that is lost is listed as such, and need not hold up the grade.
        findings.extend(examiner.findings(repository, other).ok());
    }
    Ok(Entry { state, why, address, commit: Some(commit.into()), findings })
}
