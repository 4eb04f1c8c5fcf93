//! `glapp check` on another thread, so that the panel's list follows each save and no frame waits.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use anyhow::Result;
use winit::event_loop::EventLoopProxy;

use super::reload::Files;
use crate::Settings;
use check::Course;
use check::checker::Checker;
use check::verdict::Verdict;
use check::work::Work;
use project::folder::Folder;
use project::layout;
use project::owner::Owner;

pub struct Tasks {
    /// `None` until the first check ends.
    pub latest: Option<Result<Vec<Verdict>>>,
    /// Whether a file has changed since the last check began.
    is_due: bool,
    is_running: bool,
    requests: Sender<()>,
    results: Receiver<Result<Vec<Verdict>>>,
}

impl Tasks {
    /// Starts the thread, and has the student's files watched. Returns `None` unless the window
    /// shows the shaders of a project that can be checked.
    pub fn start(
        settings: &Settings,
        files: &mut Files,
        waker: EventLoopProxy<()>,
    ) -> Option<Tasks> {
        if settings.shaders.is_some() {
            return None;
        }
        let project = Folder::OnDisk(project::to_check().ok()?);
        files.watcher.watch(students_files(&project));

        let (requests, inbox) = channel();
        let (outbox, results) = channel();
        std::thread::spawn(move || {
            let mut kept = None;
            for () in inbox {
                // Either fails only once the window has closed.
                let _ = outbox.send(check(&project, &mut kept));
                let _ = waker.send_event(());
            }
        });
        Some(Tasks { latest: None, is_due: true, is_running: false, requests, results })
    }

    pub fn on_save(&mut self) {
        self.is_due = true;
    }

    pub fn is_up_to_date(&self) -> bool {
        !self.is_due && !self.is_running
    }

    /// Takes the result of a check that has ended, and starts the next if one is due. Returns
    /// whether the list is new.
    pub fn advance(&mut self) -> bool {
        let result = self.results.try_recv().ok();
        let is_new = result.is_some();
        if is_new {
            self.latest = result;
            self.is_running = false;
        }
        if self.is_due && !self.is_running {
            self.is_due = false;
            self.is_running = self.requests.send(()).is_ok();
        }
        is_new
    }
}

/// Lists the files whose saving calls for a new check. If the course cannot be read, the check
/// itself says why.
fn students_files(project: &Folder) -> Vec<PathBuf> {
    let Ok(course) = Course::load(project, None) else { return Vec::new() };
    let mut paths = project.paths_under(layout::WORK);
    paths.retain(|path| course.owners.of(path) == Owner::Student);
    paths.iter().map(|path| project.path(path)).collect()
}

/// Checks the project. The checker is `kept`, so that it runs only the tasks that have changed.
fn check(project: &Folder, kept: &mut Option<Checker>) -> Result<Vec<Verdict>> {
    let checker = match kept {
        Some(checker) => {
            checker.reload(project)?;
            checker
        }
        None => kept.insert(Checker::load(project, None)?),
    };
    let work = Work::in_folder(project)?;
    let mut verdicts = checker.check(&work, checker.course.assigned())?;
    checker.explain(&work, &mut verdicts)?;
    Ok(verdicts)
}
