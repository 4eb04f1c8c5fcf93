//! Running trials, each in a child process.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use project::Language;

use super::known::Known;
use super::rust::{self, BuildFolders, Program};
use super::trial::Outcome;
use super::worker::{Job, Workers};
use crate::{Launcher, Trial};

/// The seed of the probes that students run.
pub const PUBLIC_SEED: u32 = 0;

/// What a probe needs is milliseconds; the rest is for slow code on a slow machine.
pub const PUBLIC_PATIENCE: Duration = Duration::from_secs(2);

pub struct Runner {
    pub seed: u32,
    /// How much processor time a compiled Rust probe may use. Compilers get a multiple of it.
    pub patience: Duration,
    /// How to start Rust code, or why it may not be started.
    pub launcher: Result<Launcher, String>,
    pub workers: Arc<Workers>,
    /// A trial that is known to run, for each probe, by its path. Only a grader has these.
    pub controls: BTreeMap<String, Trial>,
    /// How many trials run at once. The grader has one, since it takes several students at a time.
    threads: usize,
    known: Known,
    build_folders: BuildFolders,
}

impl Runner {
    pub fn new(seed: u32, patience: Duration, launcher: Result<Launcher, String>) -> Runner {
        Runner {
            seed,
            patience,
            launcher,
            workers: Arc::new(Workers::new(5 * patience)),
            controls: BTreeMap::new(),
            threads: 1,
            known: Known::default(),
            build_folders: BuildFolders::default(),
        }
    }

    pub fn public() -> Runner {
        let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(4));
        Runner { threads, ..Runner::new(PUBLIC_SEED, PUBLIC_PATIENCE, Launcher::find()) }
    }

    /// Makes one for other inputs, with the same workers.
    pub fn with_seed(&self, seed: u32) -> Runner {
        let workers = self.workers.clone();
        Runner { workers, ..Runner::new(seed, self.patience, self.launcher.clone()) }
    }

    /// Returns the outcome of each trial. An error is glapp's own failure, and never the student's.
    pub fn run(&self, trials: &[Trial]) -> Result<Vec<Outcome>> {
        // Starting rustc costs more than compiling a task does, so Rust tasks go through it together.
        let (rust, glsl): (Vec<usize>, Vec<usize>) =
            (0..trials.len()).partition(|&index| trials[index].file.language() == Language::Rust);
        let (with_gl, without_gl): (Vec<usize>, Vec<usize>) =
            rust.iter().partition(|&&index| trials[index].file.calls_gl);
        let groups = [&with_gl[..], &without_gl].into_iter().chain(glsl.chunks(1));

        let done = self.in_parallel(groups, |group| {
            self.try_together(group.iter().map(|&index| &trials[index]).collect())?;
            group.iter().map(|&index| Ok((index, self.run_one(&trials[index])?))).collect()
        })?;
        let outcomes: BTreeMap<usize, Outcome> =
            done.into_iter().flat_map(Vec::into_iter).collect();
        Ok(outcomes.into_values().collect())
    }

    /// Does the jobs, several at once, and returns their results in no order.
    fn in_parallel<J, R: Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(J) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let waiting = Mutex::new(jobs);
        let next = || waiting.lock().ok()?.next();
        let worker = || -> Result<Vec<R>> { std::iter::from_fn(next).map(&work).collect() };
        std::thread::scope(|scope| {
            let threads: Vec<_> = (0..self.threads).map(|_| scope.spawn(worker)).collect();
            let mut results = Vec::new();
            for thread in threads {
                results.extend(thread.join().map_err(|_| anyhow!("a check panicked"))??);
            }
            Ok(results)
        })
    }

    pub fn run_one(&self, trial: &Trial) -> Result<Outcome> {
        if let Some(outcome) = self.known.recall(trial) {
            return Ok(outcome);
        }
        let control = self.controls.get(&trial.file.probe);
        let outcome = with_second_try(trial, control, |trial| self.attempt(trial))?;
        // Do not remember running out of time, which may have been the machine's fault.
        if !outcome.is_stopped() {
            self.known.remember(trial, outcome.clone());
        }
        Ok(outcome)
    }

    /// Builds several Rust trials as one program, and remembers the outcomes of those that ran.
    /// [`Runner::run_one`] then runs the others alone, to find out how each fails.
    fn try_together(&self, mut trials: Vec<&Trial>) -> Result<()> {
        trials.retain(|trial| self.known.recall(trial).is_none());
        if trials.len() > 1
            && let Ok(launcher) = &self.launcher
        {
            let program = Program::new(&trials, launcher, &self.build_folders)?;
            if program.compile(8 * self.patience)?.succeeded() {
                self.in_parallel(trials.iter().enumerate(), |(number, trial)| {
                    let outcome =
                        rust::run_probe(&program, number, trial, self.seed, self.patience)?;
                    if let Outcome::Ran(_) = outcome {
                        self.known.remember(trial, outcome);
                    }
                    Ok(())
                })?;
            }
            self.build_folders.keep(program);
        }
        Ok(())
    }

    fn attempt(&self, trial: &Trial) -> Result<Outcome> {
        match (trial.file.language(), &self.launcher) {
            (Language::Glsl, _) => {
                self.workers.run(&Job::Probe { trial: trial.clone(), seed: self.seed })
            }
            (Language::Rust, Ok(launcher)) => rust::run(trial, launcher, self.seed, self.patience),
            (Language::Rust, Err(why)) => Ok(Outcome::NotRun(why.clone())),
        }
    }
}

/// Runs a job, and again if it breaks down, since a busy or a faulty machine can stop sound code.
///
/// The `control` is the same job with the solution in it. It runs between the two tries, and if it
/// breaks down too, that is an error. So the student is not blamed for a fault of the machine,
/// whether it is brief or lasting.
pub fn with_second_try<J>(
    job: &J,
    control: Option<&J>,
    mut run: impl FnMut(&J) -> Result<Outcome>,
) -> Result<Outcome> {
    let first = run(job)?;
    match (&first, control) {
        (Outcome::Ran(_) | Outcome::NotRun(_), _) | (Outcome::NotCompiled(_), None) => Ok(first),
        (Outcome::Stopped(_) | Outcome::Stalled(_), None) => run(job),
        (_, Some(control)) => match run(control)?.into_output() {
            Ok(_) => run(job),
            Err(why) => bail!("the solution fails the same step on this machine: {why}"),
        },
    }
}
