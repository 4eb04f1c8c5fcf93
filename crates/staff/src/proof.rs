//! Proving that the checks are fair, by checking the whole assignment with each variation.
//!
//! The solution, the references and the alternatives must pass every task. A mistake must fail its
//! own task alone, with its own hint.

use anyhow::{Result, bail, ensure};
use check::{Checker, Status, Verdict, Work};
use project::{Assignment, Task};
use rayon::prelude::*;

use crate::master::{Master, files_of};
use crate::variations::{SOLUTION, Variations};

/// How many of each were tried.
pub struct Proof {
    pub alternatives: usize,
    pub mistakes: usize,
}

/// The solution with one variation applied, as a student might hand it in.
struct Attempt<'a> {
    assignment: &'a Assignment,
    task: &'a Task,
    id: String,
    is_legal: bool,
    work: Work,
}

pub fn prove(master: &Master, assignments: &[&Assignment], checker: &Checker) -> Result<Proof> {
    let mut attempts = Vec::new();
    for assignment in assignments {
        for (task, file) in files_of(&assignment.tasks) {
            let all = Variations::load(master, task, file)?;
            let lists = [(all.references, true), (all.alternatives, true), (all.mistakes, false)];
            for (variations, is_legal) in lists {
                for variation in variations {
                    let work = variation.apply(master, task, file)?;
                    attempts.push(Attempt { assignment, task, id: variation.id, is_legal, work });
                }
            }
        }
    }
    let tasks = assignments.iter().flat_map(|assignment| &assignment.tasks);
    let solution = checker.check(&master.solution, tasks)?;
    if let Some(failed) = solution.iter().find(|task| task.status != Status::Pass) {
        bail!("the solution does not pass `{}`: {}", failed.id, failed.message);
    }
    let faults: Vec<Vec<String>> =
        attempts.par_iter().map(|attempt| attempt.faults(checker)).collect::<Result<_>>()?;
    let faults = faults.concat();
    ensure!(
        faults.is_empty(),
        "the checks are not fair. Mend the probes, or the tasks' mistakes and alternatives.\n{}",
        faults.join("\n")
    );
    Ok(Proof {
        alternatives: attempts.iter().filter(|one| one.is_legal && one.id != SOLUTION).count(),
        mistakes: attempts.iter().filter(|one| !one.is_legal).count(),
    })
}

impl Attempt<'_> {
    /// Describes each verdict that is not as it should be.
    fn faults(&self, checker: &Checker) -> Result<Vec<String>> {
        let mut faults = Vec::new();
        for verdict in checker.check(&self.work, self.assignment.tasks.iter())? {
            let is_fair = if self.is_legal || verdict.id != self.task.id {
                verdict.status == Status::Pass
            } else {
                verdict.status == Status::Fail && verdict.mistake.as_ref() == Some(&self.id)
            };
            if !is_fair {
                let Verdict { id, status, message, .. } = verdict;
                faults.push(format!("{} {}: {id} gets {status}. {message}", self.task.id, self.id));
            }
        }
        Ok(faults)
    }
}
