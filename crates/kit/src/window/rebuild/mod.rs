//! Building the program again when its Rust is saved.
//!
//! Cargo runs while the window goes on. The new program then tries to open the scene, with no window. Only
//! if both succeed does it take this one's place, so a mistake never costs the user their window.

mod cargo;
mod job;
pub mod restart;
pub mod resume;

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use glsl::Diagnostic;
use project::layout::{BUILD_SCRIPT, CARGO_FILE, CRATES, RUST};
use project::{Folder, files, notice};
use winit::event_loop::EventLoopProxy;

use super::watch::{Fingerprint, Watcher, fingerprint, glance};
use crate::BuiltWith;
use cargo::Cargo;
use job::{Ended, Job};

pub struct Rebuild {
    top: PathBuf,
    watcher: Watcher,
    waker: EventLoopProxy<()>,
    /// `None` unless cargo built this very program, from this project.
    cargo: Option<Cargo>,
    /// The program's file, as it was when the window opened.
    running: Option<Fingerprint>,
    /// Hashes of the source files: as they are now, and as they were when the last build began.
    saved: u64,
    pub built: u64,
    step: Option<(Step, Job)>,
}

#[derive(PartialEq)]
enum Step {
    Building,
    TryingScene,
}

pub enum Outcome {
    /// This program goes on, and the window shows these problems. The terminal has them already.
    Stay(Vec<Diagnostic>),
    /// The program at this path is to take its place.
    Restart(PathBuf),
}

impl Rebuild {
    /// Starts to watch the project's Rust, if there is a project. After a restart, `built` is the hash of
    /// the files that this program was built from.
    pub fn watch(
        with: BuiltWith,
        built: Option<u64>,
        waker: EventLoopProxy<()>,
    ) -> Option<Rebuild> {
        let top = project::to_check().ok()?;
        let cargo = Cargo::find(&top, with);
        let running = cargo.as_ref().and_then(|cargo| fingerprint(&cargo.program));
        let mut watcher = Watcher::new(waker.clone());
        let saved = watch_sources(&top, &mut watcher);
        let built = built.unwrap_or(saved);
        if saved != built {
            // A file was saved while no window was open.
            let _ = waker.send_event(());
        }
        Some(Rebuild { top, watcher, waker, cargo, running, saved, built, step: None })
    }

    pub fn is_busy(&self) -> bool {
        self.step.is_some()
    }

    /// Takes the next step, if a file has been saved or the last step has ended. `flags` choose the scene.
    pub fn advance(&mut self, flags: &[String]) -> Option<Outcome> {
        if self.watcher.saves.try_iter().count() > 0 {
            self.saved = watch_sources(&self.top, &mut self.watcher);
        }
        let is_due = self.saved != self.built;
        // A save cuts a trial short, since that may be in an endless loop. Cargo is left to finish.
        self.step.take_if(|(step, _)| is_due && *step == Step::TryingScene);
        let ended = match &mut self.step {
            Some((_, job)) => Some(job.ended()?),
            None => None,
        };
        match (self.step.take(), ended) {
            _ if is_due => self.build(),
            (Some((Step::Building, _)), Some(ended)) => self.after_build(&ended, flags),
            (Some((Step::TryingScene, _)), Some(ended)) => self.after_trial(&ended),
            _ => None,
        }
    }

    fn build(&mut self) -> Option<Outcome> {
        self.built = self.saved;
        let Some(cargo) = &self.cargo else {
            return stay_with(Diagnostic::warning(
                "this glapp is an installed or a copied one, so it cannot use the Rust that you saved. \
                 Close it, and start `cargo run` in your project.",
            ));
        };
        let advice =
            "Put cargo on your PATH, or install it from https://rustup.rs. Then start glapp again.";
        notice!("Building your Rust...");
        self.start(Step::Building, cargo.build_command(), advice)
    }

    fn after_build(&mut self, ended: &Ended, flags: &[String]) -> Option<Outcome> {
        let report = cargo::Report::read(&ended.output, &self.top);
        if !report.text.is_empty() {
            notice!("{}", report.text.trim_end());
        }
        if !ended.status.success() {
            return Some(Outcome::Stay(report.into_errors()));
        }
        let program = &self.cargo.as_ref()?.program;
        if fingerprint(program) == self.running {
            notice!("Built. The program is the same as before.");
            return Some(Outcome::Stay(Vec::new()));
        }
        let mut trial = Command::new(program);
        trial.arg("--try-scene").args(flags);
        self.start(Step::TryingScene, trial, "Save again.")
    }

    fn after_trial(&self, ended: &Ended) -> Option<Outcome> {
        if !ended.status.success() {
            return stay_with(Diagnostic::error(format!(
                "your Rust compiles, but it cannot open this scene ({}).\n{}",
                ended.status,
                ended.output.trim()
            )));
        }
        notice!("Built. The window is opening again.");
        Some(Outcome::Restart(self.cargo.as_ref()?.program.clone()))
    }

    fn start(&mut self, step: Step, command: Command, advice: &str) -> Option<Outcome> {
        let name = command.get_program().display().to_string();
        match Job::start(command, self.waker.clone()) {
            Ok(job) => {
                self.step = Some((step, job));
                None
            }
            Err(error) => stay_with(Diagnostic::error(format!(
                "cannot run {name}, so your Rust is not in use: {error}. {advice}"
            ))),
        }
    }
}

fn stay_with(problem: Diagnostic) -> Option<Outcome> {
    notice!("{problem}");
    Some(Outcome::Stay(vec![problem]))
}

/// Has the program's source files watched, and returns a hash that changes when any of them is saved.
fn watch_sources(top: &Path, watcher: &mut Watcher) -> u64 {
    let mut sources = vec![top.join(BUILD_SCRIPT), top.join(CARGO_FILE)];
    let mut folders = BTreeSet::new();
    for name in Folder::OnDisk(top.into()).paths_under(&[RUST, CRATES]) {
        let path = top.join(name);
        // The libraries have some GLSL compiled into them.
        if ["rs", "toml", "glsl"].contains(&files::ending(&path).as_str()) {
            folders.extend(path.parent().map(Path::to_owned));
            sources.push(path);
        }
    }
    sources.sort();
    // Cargo goes by a file's date too, so reading each one would gain nothing.
    watcher.watch_with(glance, &sources);
    // A new file shows as a change to its folder.
    watcher.watch_with(glance, &Vec::from_iter(folders));

    let mut hasher = DefaultHasher::new();
    for path in sources {
        (fingerprint(&path), path).hash(&mut hasher);
    }
    hasher.finish()
}
