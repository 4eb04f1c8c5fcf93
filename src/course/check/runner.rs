//! Running trials, each in a child process.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Result, anyhow};

use super::rust::{self, Launcher};
use super::trial::{Outcome, Trial};
use super::worker::{Job, Worker};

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

    /// A child for shaders. It starts with its first job.
    pub fn worker(&self) -> Worker {
        Worker::new(5 * self.patience)
    }

    /// The outcome of each trial. An error is glapp's own failure, and never the student's.
    pub fn run(&self, trials: &[Trial]) -> Result<Vec<Outcome>> {
        let all_in = |is_rust: bool| -> Result<Vec<Outcome>> {
            let mut worker = self.worker();
            let trials = trials.iter().filter(|trial| trial.part.is_rust() == is_rust);
            trials.map(|trial| self.run_one(trial, &mut worker)).collect()
        };
        let (rust, glsl) = std::thread::scope(|scope| {
            let rust = scope.spawn(|| all_in(true));
            let glsl = all_in(false);
            (rust.join().unwrap_or_else(|_| Err(anyhow!("a check panicked"))), glsl)
        });
        let (mut rust, mut glsl) = (rust?.into_iter(), glsl?.into_iter());
        Ok(trials
            .iter()
            .filter_map(|trial| if trial.part.is_rust() { rust.next() } else { glsl.next() })
            .collect())
    }

    fn run_one(&self, trial: &Trial, worker: &mut Worker) -> Result<Outcome> {
        let hash = self.hasher.hash_one((&trial.part.probe, &trial.files));
        if let Some(outcome) = self.known.lock().ok().and_then(|known| known.get(&hash).cloned()) {
            return Ok(outcome);
        }
        let outcome = match &self.launcher {
            _ if !trial.part.is_rust() => {
                worker.run(&Job::Probe { trial: trial.clone(), seed: self.seed })?
            }
            Ok(launcher) => rust::run(trial, launcher, self.seed, self.patience)?,
            Err(why) => Outcome::NotRun(why.clone()),
        };
        // Running out of time may have been the machine's fault.
        if let (false, Ok(mut known)) = (matches!(outcome, Outcome::Stopped(_)), self.known.lock())
        {
            if known.len() == MOST_KNOWN {
                known.clear();
            }
            known.insert(hash, outcome.clone());
        }
        Ok(outcome)
    }
}
