//! The inspector. It looks at a scene's or a task's OpenGL calls, and names those that are refused, that
//! would crash, or that are legal but draw nothing useful. On request it records them too.
//!
//! | file | does |
//! |---|---|
//! | history.rs | remembers which line last changed each thing |
//! | bounds.rs, refusals.rs | word a call that must not be made, and one that OpenGL refused |
//! | bindings.rs, with samplers.rs, attributes.rs and targets.rs | say what a draw has bound, and what is wrong with that |
//! | coverage.rs | finds out why a draw left no pixel |
//! | new_room.rs | fills a new, empty texture with zeros |
//! | own_programs.rs | stops endless loops in shaders that raw calls compile |
//! | recording.rs | holds the calls and the passes, for the window and for `render --calls` |

mod ask;
pub mod attributes;
pub mod bindings;
mod bounds;
mod coverage;
pub(crate) mod history;
mod names;
mod new_room;
mod own_programs;
pub mod recording;
mod refusals;
pub mod samplers;
pub mod targets;

use std::fmt;
use std::path::Path;

use glow::watch::{Call, Decision, Value};
use project::layout;
use serde::Serialize;

use crate::{Draw, Gpu};
use bindings::Bindings;
use coverage::Coverage;
use history::History;
use recording::Recording;

/// A frame with more is broken in one way many times over.
const MOST_PROBLEMS: usize = 20;

/// How closely to look. Asking the driver about a call makes it wait, so a moving picture does not.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Attention {
    /// Only keep calls from reading past the slices that they are given.
    Low,
    /// Also ask for errors, and look over what each draw has bound and what it covers.
    Checking,
    /// Also record everything.
    Recording,
}

/// A line of Rust.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
}

impl Place {
    pub fn of(call: &Call<'_>) -> Place {
        // build.rs gives a scene its whole path. A scene or a probe reaches a task's file by way of `..`.
        let path = Path::new(call.file());
        let file = path.strip_prefix(project::source_folder()).unwrap_or(path).to_string_lossy();
        let file = file.replace('\\', "/").replace(&format!("{}/../", layout::SCENES), "src/");
        Place { file: file.rsplit("../").next().unwrap_or_default().into(), line: call.line }
    }

    /// Tells whether it is in the application, and not in a library or a probe.
    pub fn is_users(&self) -> bool {
        layout::is_under(&self.file, layout::RUST)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Problem {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
    #[serde(skip)]
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// OpenGL refused a call, or the inspector kept it from being made.
    Failure,
    /// It is legal, but cannot be what was meant.
    Useless,
    /// It left no pixel. That may be right, if the user has turned the camera away.
    OutOfSight,
}

impl Problem {
    fn new(kind: Kind, place: &Place, message: impl Into<String>) -> Problem {
        Problem { place: place.clone(), message: message.into(), kind }
    }
}

#[derive(Clone, Default)]
pub struct Report {
    pub problems: Vec<Problem>,
    /// Empty unless the attention was `Recording`.
    pub recording: Recording,
}

impl Report {
    pub fn has_failure(&self) -> bool {
        self.problems.iter().any(|problem| problem.kind == Kind::Failure)
    }

    fn add(&mut self, problem: Problem) {
        let says_it =
            |old: &Problem| old.place == problem.place && old.message.starts_with(&problem.message);
        if self.problems.len() < MOST_PROBLEMS && !self.problems.iter().any(says_it) {
            self.problems.push(problem);
        }
    }
}

pub(crate) struct Inspector {
    pub gpu: Gpu,
    attention: Attention,
    coverage: Coverage,
    report: Report,
}

impl Inspector {
    pub fn new(gpu: &Gpu, attention: Attention) -> Inspector {
        let (coverage, report) = Default::default();
        Inspector { gpu: gpu.clone(), attention, coverage, report }
    }

    /// Decides whether a call is to be made. A draw is made here, by `run`.
    pub fn before(
        &mut self,
        call: &Call<'_>,
        history: &mut History,
        run: impl FnOnce(&Draw<'_>),
    ) -> Decision {
        let gpu = self.gpu.clone();
        let draw = Draw::of(&gpu, call);
        if self.attention == Attention::Recording {
            self.report.recording.add_call(&gpu, call, draw.is_some(), history);
        }
        if let Err(why) = bounds::check(&gpu, call) {
            let message = format!("{} {why} So it was not called.", call.name());
            self.report.add(Problem::new(Kind::Failure, &Place::of(call), message));
            return Decision::Skip;
        }
        match draw {
            Some(draw) if self.attention == Attention::Low => run(&draw),
            Some(draw) => self.examine(&draw, history, run),
            None if own_programs::link_guarded(&gpu, call, history) => {}
            None if self.attention == Attention::Low => return Decision::Make,
            None => return Decision::MakeAndCheck,
        }
        Decision::Skip
    }

    /// Hears what came of a call. Returns true if it has made a problem of the call's error.
    pub fn after(
        &mut self,
        call: &Call<'_>,
        result: Value<'_>,
        error: u32,
        history: &History,
    ) -> bool {
        if let Some(problem) = refusals::of_missing_name(&self.gpu, call, result, history) {
            self.report.add(problem);
        }
        if self.attention == Attention::Low || !Place::of(call).is_users() {
            return false;
        }
        match error {
            glow::NO_ERROR => new_room::clear(&self.gpu, call),
            glow::OUT_OF_MEMORY => {}
            _ => {
                self.report.add(refusals::of_error(&self.gpu, call, error));
                return true;
            }
        }
        false
    }

    fn examine(&mut self, draw: &Draw<'_>, history: &History, run: impl FnOnce(&Draw<'_>)) {
        let place = Place::of(draw.call);
        let bindings = Bindings::of(draw, history);
        let mut problems = bindings.problems(&place, history);
        let can_draw = |problems: &[Problem]| problems.iter().all(|one| one.kind != Kind::Failure);
        if can_draw(&problems) {
            problems.extend(own_programs::endless_loop(draw, history));
        }

        let mut outcome = "was not made, because of a problem".to_owned();
        if can_draw(&problems) {
            draw.is_counted.set(true);
            run(draw);
            // SAFETY: the context is current.
            match unsafe { self.gpu.gl.driver_error() } {
                glow::NO_ERROR => outcome = self.coverage.add(draw, &bindings.target, history),
                error => problems.push(refusals::of_error(&self.gpu, draw.call, error)),
            }
        }
        problems.into_iter().for_each(|problem| self.report.add(problem));
        if self.attention == Attention::Recording {
            self.report.recording.add_draw(bindings, outcome);
        }
    }

    pub fn finish(mut self, history: &History) -> Report {
        self.coverage.problems().into_iter().for_each(|problem| self.report.add(problem));
        self.report.recording.end_pass(&self.gpu, history);
        self.report
    }
}
