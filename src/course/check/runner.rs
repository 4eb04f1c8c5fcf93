//! Running trials, each in a child process.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Result, anyhow};

use super::cases::Cases;
use super::rust::{self, Launcher};
use super::trial::{Outcome, Trial};
use super::worker::{Job, Worker};
use crate::term::task::Language;

/// The seed of the probes that students run.
pub const PUBLIC_SEED: u32 = 0;

/// What a probe needs is milliseconds; the rest is for a busy machine.
const PUBLIC_PATIENCE: Duration = Duration::from_secs(2);

const MOST_KNOWN: usize = 2000;

pub struct Runner {
    pub seed: u32,
    /// How long a compiled Rust probe may run. Compilers get a multiple of it.
    pub patience: Duration,
    /// How to start Rust code, or why it may not be started.
    pub launcher: Result<Launcher, String>,
    /// Outcomes by a hash of their trials, so that a file that has not changed is not run again.
    known: Mutex<HashMap<u64, Outcome>>,
    hasher: RandomState,
}

impl Runner {
    pub fn new(seed: u32, patience: Duration, launcher: Result<Launcher, String>) -> Runner {
        Runner { seed, patience, launcher, known: Mutex::default(), hasher: RandomState::new() }
    }

    pub fn public() -> Runner {
        Runner::new(PUBLIC_SEED, PUBLIC_PATIENCE, Launcher::find())
    }

    /// Makes a worker for shaders. Its child starts with its first job.
    pub fn worker(&self) -> Worker {
        Worker::new(5 * self.patience)
    }

    /// Returns the outcome of each trial. An error is glapp's own failure, and never the student's.
    pub fn run(&self, trials: &[Trial]) -> Result<Vec<Outcome>> {
        // The Rust is compiled on a second thread while this one draws.
        let outcomes = std::thread::scope(|scope| -> Result<BTreeMap<usize, Outcome>> {
            let rust = scope.spawn(|| self.run_all_in(Language::Rust, trials));
            let glsl = self.run_all_in(Language::Glsl, trials);
            let mut both = rust.join().map_err(|_| anyhow!("a check panicked"))??;
            both.extend(glsl?);
            Ok(both)
        })?;
        Ok(outcomes.into_values().collect())
    }

    /// Runs the trials in one language, and returns their outcomes by their indices.
    fn run_all_in(&self, language: Language, trials: &[Trial]) -> Result<BTreeMap<usize, Outcome>> {
        let mut worker = self.worker();
        let mut outcomes = BTreeMap::new();
        for (index, trial) in trials.iter().enumerate() {
            if trial.file.language() == language {
                outcomes.insert(index, self.run_one(trial, &mut worker)?);
            }
        }
        Ok(outcomes)
    }

    fn run_one(&self, trial: &Trial, worker: &mut Worker) -> Result<Outcome> {
        let hash = self.hasher.hash_one((serde_json::to_string(&trial.file)?, &trial.texts));
        if let Some(outcome) = self.known().get(&hash) {
            return Ok(outcome.clone());
        }
        let outcome = match (trial.file.language(), &self.launcher) {
            (Language::Glsl, _) => {
                worker.run(&Job::Probe { trial: trial.clone(), seed: self.seed })?
            }
            (Language::Rust, Ok(launcher)) => self.run_rust(trial, launcher)?,
            (Language::Rust, Err(why)) => Outcome::NotRun(why.clone()),
        };
        // Do not remember running out of time, which may have been the machine's fault.
        if !matches!(outcome, Outcome::Stopped(_)) {
            let mut known = self.known();
            if known.len() == MOST_KNOWN {
                known.clear();
            }
            known.insert(hash, outcome.clone());
        }
        Ok(outcome)
    }

    /// Runs a Rust probe. Any OpenGL calls that it records are then made, in a child of their own.
    fn run_rust(&self, trial: &Trial, launcher: &Launcher) -> Result<Outcome> {
        let (calls, remark) = match rust::run(trial, launcher, self.seed, self.patience)? {
            Outcome::Ran { cases: Cases::Lines(lines), remark } if trial.file.calls_gl => {
                (lines, remark)
            }
            outcome => return Ok(outcome),
        };
        let panels = trial.file.panels.len() as u32;
        Ok(match self.worker().run(&Job::Replay { calls, panels })? {
            Outcome::Ran { cases, .. } => Outcome::Ran { cases, remark },
            outcome => outcome,
        })
    }

    fn known(&self) -> MutexGuard<'_, HashMap<u64, Outcome>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
