//! Judging one submission that nobody trusts. `grade` and the autograders' bundles all do that here,
//! and none of it needs a solution.

pub mod cli;
pub mod hosted;
pub mod judgement;
pub mod maps;
pub mod sandbox;

use anyhow::{Context, Error, Result, ensure};
use check::checker::answers::Key;
use check::checker::runner::PUBLIC_SEED;
use check::{Checker, Course, Diagnosis, Runner, Status, Trial, Verdict, Work};
use project::{Task, TaskFile, some_of};
use serde::{Deserialize, Serialize};

use judgement::Judgement;

/// The right answers for the secret inputs, which decide what passes, and for the public ones.
#[derive(Serialize, Deserialize)]
pub struct Keys {
    pub seed: u32,
    pub secret: Key,
    pub public: Key,
}

pub struct Grader {
    secret: Checker,
    public: Checker,
    /// Work that is known to run, to tell a student's fault from the machine's. It is the solution
    /// or, in a bundle, the stubs.
    control: Work,
}

impl Grader {
    pub fn new(course: &Course, keys: Keys, control: Work, runner: &Runner) -> Grader {
        let checker = |key: Key, seed: u32| {
            let mut runner = runner.with_seed(seed);
            for file in course.assigned().flat_map(Task::files) {
                let trial = Trial::new(course, &key, file, &control);
                runner.controls.insert(file.probe.clone(), trial);
            }
            Checker { course: course.clone(), key, runner }
        };
        let (secret, public) = (checker(keys.secret, keys.seed), checker(keys.public, PUBLIC_SEED));
        Grader { secret, public, control }
    }

    /// Returns an answer key that has each task's stub.
    pub fn stubs(&self) -> &Key {
        &self.public.key
    }

    /// Judges the tasks. Any maps that `work` lacks are those of the pebbles' seed.
    pub fn judge(&self, work: &Work, pebbles: Option<u64>) -> Result<Judgement> {
        let mut work = work.clone();
        let added = maps::fill_in(&mut work, pebbles, &self.secret.course, &self.control)?;
        let mut judgement = Judgement::of(&work, &self.secret, &self.public)?;
        judgement.together = self.public.compile_together(&work, Some(&self.control))?;
        if !added.is_empty() {
            let added = some_of(&added);
            judgement.flags.push(format!("It lacks {added}, so the starter's were used."));
        }
        Ok(judgement)
    }

    /// Fails if this machine would fail right work, as a faulty driver can.
    pub fn ensure_passes(&self, solution: &Work) -> Result<()> {
        let verdicts = self.secret.check(solution, self.secret.course.assigned())?;
        for Verdict { id, status, message, .. } in verdicts {
            ensure!(
                matches!(status, Status::Pass | Status::NotRun),
                "the master's own solution fails `{id}` here: {message}"
            );
        }
        Ok(())
    }

    /// Tests the machine in a bundle, which has no solution: each stub must give the output that the
    /// answer key has for it.
    pub fn ensure_stubs_run_as_known(&self) -> Result<()> {
        let Checker { course, key, runner } = &self.public;
        let files: Vec<&TaskFile> = course.assigned().flat_map(Task::files).collect();
        let trials: Vec<Trial> =
            files.iter().map(|file| runner.controls[&file.probe].clone()).collect();
        for (file, outcome) in files.into_iter().zip(runner.run(&trials)?) {
            let failure = || format!("this machine gets the stub of {} wrong", file.path);
            let found = outcome.into_output().map_err(Error::msg).with_context(failure)?.cases;
            let diagnosis = Diagnosis::of(&found, &key[&file.probe], file);
            ensure!(diagnosis.is_some_and(|one| one.is_like_stub), failure());
        }
        Ok(())
    }
}
