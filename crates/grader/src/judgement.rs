//! Judging a submission's tasks on secret inputs, in words that give none of them away.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use check::checker::Checker;
use check::checker::cases::Cases;
use check::checker::together::Together;
use check::verdict::{Breakdown, Status, Verdict};
use check::work::Work;
use project::term::task::Task;

#[derive(Default)]
pub struct Judgement {
    pub verdicts: Vec<Verdict>,
    pub flags: Vec<String>,
    /// Each wrong output that no known mistake explains, by task.
    pub odd_outputs: BTreeMap<String, Cases>,
    pub together: Together,
}

impl Judgement {
    /// The secret inputs decide what passes. A failure is then told, and scored, just as `check` does it.
    pub(super) fn of(work: &Work, secret: &Checker, public: &Checker) -> Result<Judgement> {
        let course = &secret.course;
        let mut judgement = Judgement::default();
        for (task, verdict) in course.assigned().zip(secret.check(work, course.assigned())?) {
            let has_run = verdict.mismatch.is_some() || verdict.is_stopped();
            let verdict =
                if has_run { judgement.retold(verdict, task, work, public)? } else { verdict };
            if verdict.is_stopped() && !verdict.is_stalled() {
                let id = &task.id;
                judgement
                    .flags
                    .push(format!("{id} hung or crashed twice, though the machine was sound."));
            }
            judgement.verdicts.push(verdict);
        }
        let is_untouched = |verdict: &Verdict| verdict.status == Status::Todo;
        if !judgement.verdicts.is_empty() && judgement.verdicts.iter().all(is_untouched) {
            judgement.flags.push("No task is started. The tag may be on the wrong commit.".into());
        }
        Ok(judgement)
    }

    /// Turns a failure on the `secret` inputs into one on the public ones.
    fn retold(
        &mut self,
        secret: Verdict,
        task: &Task,
        work: &Work,
        public: &Checker,
    ) -> Result<Verdict> {
        let mut told = public.check(work, [task].into_iter())?;
        public.explain(work, &mut told)?;
        let Some(mut told) = told.pop().filter(|told| told.status != Status::Pass) else {
            if secret.is_stalled() {
                let message = "It passes `check`, but did not finish on other inputs.".into();
                return Ok(Verdict { message, mismatch: None, ..secret });
            }
            let id = &task.id;
            self.flags
                .push(format!("{id} passes on the public inputs, but not on the secret ones."));
            // The rest of a message may quote what the student's code has printed of them.
            let hint = secret.message.lines().next().filter(|_| !secret.broken.is_empty());
            let message = format!(
                "{}\nIt passes `check`, but fails on other inputs.",
                hint.unwrap_or_default()
            );
            return Ok(Verdict { message: message.trim().into(), mismatch: None, ..secret });
        };

        if secret.is_stalled() && !told.is_stalled() {
            told.breakdowns.push(Breakdown::Stalled);
        }
        // A close call may fall either way. Code that is fitted to the public cases differs by more.
        let is_worthless = secret.share == 0.0 && told.mistake.is_none();
        if is_worthless || secret.broken.len() > told.broken.len() + 2 {
            told.give_share(told.share.min(secret.share));
        }
        if let Some(mismatch) = &secret.mismatch
            && told.mistake.is_none()
            && is_varied(&mismatch.found)
        {
            self.odd_outputs.insert(task.id.clone(), mismatch.found.clone());
        }
        Ok(told)
    }
}

/// Tells an output from a constant, or a NaN, which any two students may come to on their own.
fn is_varied(cases: &Cases) -> bool {
    let values: BTreeSet<String> =
        (0..cases.len()).map(|case| cases.value(case).to_string()).collect();
    values.len() > cases.len().isqrt()
}
