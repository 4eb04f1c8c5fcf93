//! `glapp check` in the panel. It runs on another thread after each save, so that no frame waits.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use anyhow::Result;
use check::{Checker, Course, Status, Verdict, Work};
use egui::{CollapsingHeader, Color32, RichText, Ui};
use project::{Folder, Owner, layout};
use winit::event_loop::EventLoopProxy;

use super::panel::style::RED;
use super::watch::Watcher;
use crate::Settings;

pub struct Tasks {
    /// `None` until the first check ends.
    latest: Option<Result<Vec<Verdict>>>,
    /// Whether a file has changed since the last check began.
    pub is_due: bool,
    is_running: bool,
    requests: Sender<()>,
    results: Receiver<Result<Vec<Verdict>>>,
}

impl Tasks {
    /// Starts the thread, and has the student's files watched. Returns `None` unless the window
    /// shows the shaders of a project that can be checked.
    pub fn start(
        settings: &Settings,
        watcher: &mut Watcher,
        waker: EventLoopProxy<()>,
    ) -> Option<Tasks> {
        if settings.shaders.is_some() {
            return None;
        }
        let project = Folder::OnDisk(project::to_check().ok()?);
        watcher.watch(&students_files(&project));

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

    pub fn show(&self, ui: &mut Ui) {
        match &self.latest {
            None => _ = ui.weak("checking the tasks..."),
            Some(Err(error)) => {
                ui.weak("cannot check the tasks").on_hover_text(format!("{error:#}"));
            }
            Some(Ok(verdicts)) if verdicts.is_empty() => {}
            Some(Ok(verdicts)) => list(ui, verdicts, !self.is_due && !self.is_running),
        }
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

fn list(ui: &mut Ui, verdicts: &[Verdict], is_up_to_date: bool) {
    let passed = verdicts.iter().filter(|task| task.status == Status::Pass).count();
    let waiting = if is_up_to_date { "" } else { " (checking)" };
    let header =
        CollapsingHeader::new(format!("tasks: {passed} of {} pass{waiting}", verdicts.len()));
    header.id_salt("tasks").default_open(passed < verdicts.len()).show(ui, |ui| {
        for task in verdicts {
            let color = match task.status {
                Status::Pass => Color32::LIGHT_GREEN,
                Status::Fail => RED,
                Status::Todo | Status::NotRun => Color32::GRAY,
            };
            let label = if task.extra { format!(" ({})", task.label()) } else { String::new() };
            let line = format!("{:7} {}{label}", task.status, task.id);
            let row = ui.label(RichText::new(line).monospace().color(color));
            if !task.message.is_empty() {
                row.on_hover_text(&task.message);
            }
            if task.status == Status::Fail {
                ui.label(task.message.lines().next().unwrap_or_default());
            }
        }
    });
}
