//! `glapp check` on another thread, so that the panel's list follows each save and no frame waits.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use anyhow::Result;

use crate::asset::folder::Folder;
use crate::course::check::{Checker, Verdict};
use crate::course::submission::Work;

pub struct Tasks {
    /// `None` until the first check ends.
    pub latest: Option<Result<Vec<Verdict>>>,
    /// Whether a file has changed since the last check began.
    is_stale: bool,
    is_running: bool,
    requests: Sender<()>,
    results: Receiver<Result<Vec<Verdict>>>,
}

impl Tasks {
    /// `wake` is called when a check ends. Also returns the tasks' files that are not shaders.
    pub fn new(project: PathBuf, wake: impl Fn() + Send + 'static) -> (Tasks, Vec<PathBuf>) {
        let rust = std::fs::read_dir(project.join("src/assignment"));
        let rust = rust.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        let ((requests, inbox), (outbox, results)) = (channel(), channel());
        std::thread::spawn(move || {
            let (project, mut kept) = (Folder::OnDisk(project), None);
            for () in inbox {
                let _ = outbox.send(check(&project, &mut kept));
                wake();
            }
        });
        (Tasks { latest: None, is_stale: true, is_running: false, requests, results }, rust)
    }

    pub fn on_save(&mut self) {
        self.is_stale = true;
    }

    pub fn is_up_to_date(&self) -> bool {
        !self.is_stale && !self.is_running
    }

    /// Takes the result of a check that has ended, and starts the next if one is due. Returns
    /// whether the list is new.
    pub fn advance(&mut self) -> bool {
        let result = self.results.try_recv().ok();
        let is_new = result.is_some();
        if is_new {
            (self.latest, self.is_running) = (result, false);
        }
        if self.is_stale && !self.is_running {
            (self.is_stale, self.is_running) = (false, self.requests.send(()).is_ok());
        }
        is_new
    }
}

/// The checker is kept, because it runs only the tasks that have changed.
fn check(project: &Folder, kept: &mut Option<Checker>) -> Result<Vec<Verdict>> {
    let checker = match kept {
        Some(checker) => checker,
        None => kept.insert(Checker::load(project)?),
    };
    checker.check(&Work::in_folder(project, &checker.course)?, checker.course.assigned())
}
