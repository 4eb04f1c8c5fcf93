//! The process in which a probe that calls OpenGL runs. It makes a context and a picture, loads the probe,
//! and prints what that has drawn, with what the inspector has found. It is never told what is right.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result};
use gl::inspector::{Attention, Place};
use gl::{Gpu, Precision, Target, Watcher, guest};
use glam::UVec2;
use glow::watch::Call;
use serde::{Deserialize, Serialize};

use crate::checker::trial::Output;
use crate::{Cases, Trial};

/// What a line that the host prints starts with. The rest is the student's own printing.
const START_MARK: &str = "@started";
const CALL_MARK: &str = "@call ";
const OUTPUT_MARK: &str = "@output ";

/// More calls than this are not announced, or a loop of them would count as a flood of printing.
const MOST_ANNOUNCED: usize = 2000;

#[derive(Serialize, Deserialize)]
pub struct Job {
    /// Which of the library's probes.
    number: u32,
    panels: u32,
    side: u32,
}

impl Job {
    pub(super) fn of(trial: &Trial, number: usize) -> Job {
        let [number, panels, side] =
            [number, trial.properties.len().max(1), trial.side()].map(|count| count as u32);
        Job { number, panels, side }
    }
}

/// A host that has loaded nothing yet. This is the time to enter a sandbox.
pub struct Host {
    gpu: Gpu,
    job: Job,
    picture: Target,
}

impl Host {
    /// Takes the job as JSON.
    pub fn new(gpu: Gpu, job: &str) -> Result<Host> {
        let job: Job = serde_json::from_str(job)?;
        let picture =
            Target::new(&gpu, UVec2::new(job.panels * job.side, job.side), Precision::Floats)?;
        picture.framebuffer.begin([0.0; 3]);
        gpu.reset();
        Ok(Host { gpu, job, picture })
    }

    pub fn run(self, library: &Path) -> Result<()> {
        writeln!(io::stdout(), "{START_MARK}")?;
        let announcer = Rc::new(RefCell::new(Announcer::default()));
        let (ran, mut report) = self
            .gpu
            .inspect(Attention::Recording, announcer, || guest::run(library, self.job.number));
        ran.context("cannot load the probe. If your code is sound, set TMPDIR to a folder that may hold programs")?;

        // What goes wrong at a line of the probe's follows from any problem at one of the student's.
        let has_failed_call = report.has_failure();
        if report.problems.iter().any(|problem| problem.place.is_users()) {
            report.problems.retain(|problem| problem.place.is_users());
        }
        let problems = report.problems.iter().map(|problem| match &problem.place {
            place if place.is_users() => format!("{place}: {}", problem.message),
            _ => problem.message.clone(),
        });
        let cases =
            Cases::Numbers(Cases::numbers_in(&self.picture.floats(), self.job.side as usize));
        let output = Output { problems: problems.collect(), has_failed_call, ..cases.into() };
        writeln!(io::stdout(), "\n{OUTPUT_MARK}{}", serde_json::to_string(&output)?)?;
        // The guest may have deleted anything, so leave the rest to the end of the process.
        std::mem::forget(self);
        Ok(())
    }
}

/// Prints each of the task's calls as it begins and ends, so that a crash inside one has a line.
#[derive(Default)]
struct Announcer {
    count: usize,
    is_in_call: bool,
}

impl Watcher for Announcer {
    fn on_call(&mut self, call: Option<&Call<'_>>) {
        let call = call.filter(|call| self.count < MOST_ANNOUNCED && Place::of(call).is_users());
        if call.is_some() || self.is_in_call {
            let words = call.map(|call| format!("{}: {}", Place::of(call), call.name()));
            let _ = writeln!(io::stdout(), "\n{CALL_MARK}{}", words.unwrap_or_default());
        }
        self.is_in_call = call.is_some();
        self.count += usize::from(self.is_in_call);
    }
}

/// Tells whether a host got as far as the student's code. If it did not, the fault is the machine's.
pub(super) fn has_started(printed: &[u8]) -> bool {
    String::from_utf8_lossy(printed).contains(START_MARK)
}

/// Finds the output in what a host has printed.
pub(super) fn output_in(printed: &str) -> Option<Output> {
    serde_json::from_str(printed.lines().rev().find_map(|line| line.strip_prefix(OUTPUT_MARK))?)
        .ok()
}

/// Finds the line and the name of the call that a host was in when it ended, if it was in one.
pub(super) fn unfinished_call(printed: &str) -> Option<&str> {
    printed
        .lines()
        .rev()
        .find_map(|line| line.strip_prefix(CALL_MARK))
        .filter(|call| !call.is_empty())
}
