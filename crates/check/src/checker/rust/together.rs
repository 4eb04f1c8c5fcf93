//! Compiling several trials as the modules of one program. Starting rustc and compiling the probes
//! cost far more than a task does, so rustc is started once for them all, and its cache is kept.

use std::fs;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use project::TempFolder;
use project::layout::RUST_PROBE_BASE;

use super::{IN_ONE_PIECE, Scratch, WITHOUT_GL, outcome_of};
use crate::checker::trial::Outcome;
use crate::{Launcher, Trial};

/// With these, rustc caches the code that has not changed, under a name that no task can guess.
const INCREMENTAL: &[&str] = &["-Cincremental=kept", "-Ccodegen-units=16"];

const SOURCES: &str = "trials";

/// Makes the program's root stand in for glow, as the root of each probe that records calls does.
const AS_GLOW: &str = "#[cfg(not(without_gl))] extern crate self as glow;
#[cfg(not(without_gl))] use probe::recorder::*;";

/// The folders that have been compiled in, and are free again.
#[derive(Default)]
pub struct BuildFolders(Mutex<Vec<TempFolder>>);

impl BuildFolders {
    /// Runs the program once for each trial. Returns no outcomes if it does not compile. Either all
    /// of the trials call OpenGL, or none does.
    pub fn run(
        &self,
        trials: &[&Trial],
        launcher: &Launcher,
        seed: u32,
        patience: Duration,
    ) -> Result<Vec<Outcome>> {
        let free = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let used = free().pop();
        let calls_gl = trials.iter().any(|trial| trial.file.calls_gl);
        let mut options = if used.is_some() { INCREMENTAL.to_vec() } else { vec![IN_ONE_PIECE] };
        if !calls_gl {
            options.push(WITHOUT_GL);
        }
        let folder = used.map_or_else(TempFolder::new, Ok)?;
        let scratch = Scratch { folder: &folder, launcher };
        write_program(&scratch, trials)?;

        let mut outcomes = Vec::new();
        if scratch.compile("main.rs", &options, 8 * patience)?.succeeded() {
            for number in 0..trials.len() {
                let mut ran = scratch.run(number, seed, patience)?;
                // A panic must name its file as the student knows it.
                ran.out = String::from_utf8_lossy(&ran.out).replace(&prefix(number), "").into();
                ran.err = ran.err.replace(&prefix(number), "");
                outcomes.push(outcome_of(&ran, seed, patience));
            }
        }
        // The next trials may be another student's, so reuse the folder only if this one's code is gone.
        if fs::remove_dir_all(folder.path().join(SOURCES)).is_ok() && scratch.remove_program() {
            free().push(folder);
        }
        Ok(outcomes)
    }
}

fn write_program(scratch: &Scratch<'_>, trials: &[&Trial]) -> Result<()> {
    // The probes share one copy of what they are built from.
    let mut modules =
        format!("#[path = \"{}{RUST_PROBE_BASE}\"] mod probe;\n{AS_GLOW}\n", prefix(0));
    let mut calls = String::new();
    for (number, trial) in trials.iter().enumerate() {
        scratch.add(&prefix(number), trial)?;
        let probe = prefix(number) + &trial.file.probe;
        let text = trial.texts.get(&trial.file.probe).context("a probe is missing")?;
        let text = text.replace("mod probe;", "use crate::probe;");
        scratch.write(&probe, &format!("{text}\npub fn start() {{ main() }}"))?;
        modules += &format!("#[path = \"{probe}\"] mod probe_{number};\n");
        calls += &format!("Some(\"{number}\") => probe_{number}::start(), ");
    }
    let main = format!("match std::env::args().nth(1).as_deref() {{ {calls} _ => {{}} }}");
    scratch.write("main.rs", &format!("{modules}fn main() {{ {main} }}"))
}

/// Returns the folder of one trial's files.
fn prefix(number: usize) -> String {
    format!("{SOURCES}/{number}/")
}
