//! Judging a submission's tasks on secret inputs, with messages that reveal none of those inputs.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use check::verdict::Breakdown;
use check::{Cases, Checker, Status, Together, Verdict, Work};
use project::Task;

#[derive(Default)]
pub struct Judgement {
    pub verdicts: Vec<Verdict>,
    pub flags: Vec<String>,
    /// Each wrong output that no known mistake explains, by task.
    pub odd_outputs: BTreeMap<String, Cases>,
    pub together: Together,
}

impl Judgement {
    /// The secret inputs decide what passes. A task that fails is checked again on the public ones, so
    /// that its message and its score are those that `check` gives.
    pub(super) fn of(work: &Work, secret: &Checker, public: &Checker) -> Result<Judgement> {
        let course = &secret.course;
        let mut judgement = Judgement::default();
        for (task, mut verdict) in course.assigned().zip(secret.check(work, course.assigned())?) {
            if verdict.mismatch.is_some() || verdict.is_stopped() {
                verdict = judgement.recheck(verdict, task, work, public)?;
            }
            if verdict.is_stopped() && !verdict.is_stalled() {
                let flag =
                    format!("{} hung or crashed twice, though the machine was sound.", task.id);
                judgement.flags.push(flag);
            }
            judgement.verdicts.push(verdict);
        }
        let is_untouched = |verdict: &Verdict| verdict.status == Status::Todo;
        if !judgement.verdicts.is_empty() && judgement.verdicts.iter().all(is_untouched) {
            judgement.flags.push("No task is started. The tag may be on the wrong commit.".into());
        }
        Ok(judgement)
    }

    /// Runs a task that failed on the `secret` inputs again on the public ones, and returns the
    /// verdict that the student may see.
    fn recheck(
        &mut self,
        secret: Verdict,
        task: &Task,
        work: &Work,
        public: &Checker,
    ) -> Result<Verdict> {
        let mut verdicts = public.check(work, [task].into_iter())?;
        public.explain(work, &mut verdicts)?;
        let Some(mut shown) = verdicts.pop().filter(|one| one.status != Status::Pass) else {
            if secret.is_stalled() {
                let message = "It passes `check`, but did not finish on other inputs.".into();
                return Ok(Verdict { message, mismatch: None, ..secret });
            }
            let flag =
                format!("{} passes on the public inputs, but not on the secret ones.", task.id);
            self.flags.push(flag);
            // Keep only the first line. The rest may quote secret inputs that the student's code printed.
            let hint = secret.message.lines().next().filter(|_| !secret.broken.is_empty());
            let hint = hint.unwrap_or_default();
            let message = format!("{hint}\nIt passes `check`, but fails on other inputs.");
            return Ok(Verdict { message: message.trim().into(), mismatch: None, ..secret });
        };

        if secret.is_stalled() && !shown.is_stalled() {
            shown.breakdowns.push(Breakdown::Stalled);
        }
        // A property or two may break on one set of inputs alone by chance. If more do, the code may
        // be written to fit the public cases, so it gets the lower of the two scores.
        let is_worthless = secret.share == 0.0 && shown.mistake.is_none();
        if is_worthless || secret.broken.len() > shown.broken.len() + 2 {
            shown.give_share(shown.share.min(secret.share));
        }
        if let Some(mismatch) = &secret.mismatch
            && shown.mistake.is_none()
            && is_varied(&mismatch.found)
        {
            self.odd_outputs.insert(task.id.clone(), mismatch.found.clone());
        }
        Ok(shown)
    }
}

/// Tells whether an output has many different values. Two students may well have the same constant
/// or NaN without copying.
fn is_varied(cases: &Cases) -> bool {
    let values: BTreeSet<String> =
        (0..cases.len()).map(|case| cases.value(case).to_string()).collect();
    values.len() > cases.len().isqrt()
}
