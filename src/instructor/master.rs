//! The master: the solved project that starters are cut from and grades are measured by.

use anyhow::{Context, Error, Result};

use crate::course::Course;
use crate::course::gaps::Marked;
use crate::course::task::{Task, TaskFile};
use crate::course::work::Work;
use crate::project::folder::Folder;
use crate::project::{self, layout, text};

pub struct Master {
    pub folder: Folder,
    pub course: Course,
    pub solution: Work,
}

impl Master {
    /// Takes the project here if it is a master, and otherwise the built-in one.
    pub fn find() -> Result<Master> {
        let mut candidates = [project::to_draw(), project::built_in()].into_iter();
        let folder = candidates.find(|folder| folder.has(layout::INSTRUCTOR)).context(
            "there is no master here, and this glapp holds no copy of one. Run it in the master's folder.",
        )?;
        Ok(Master { course: Course::load(&folder)?, solution: Work::in_folder(&folder)?, folder })
    }

    /// Lists every task's files, each with its task.
    pub fn task_files(&self) -> Vec<(&Task, &TaskFile)> {
        let mut all = Vec::new();
        for task in &self.course.tasks {
            all.extend(task.files().map(|file| (task, file)));
        }
        all
    }

    pub fn marked(&self, task: &Task, file: &TaskFile) -> Result<Marked> {
        let solved = self.solution.file(&file.path).map_err(Error::msg)?;
        Marked::parse(&text::decode(solved), &task.id).with_context(|| file.path.clone())
    }

    /// Returns the file as a starter has it.
    pub fn stub(&self, task: &Task, file: &TaskFile) -> Result<String> {
        self.marked(task, file)?.filled(&file.stubs).with_context(|| file.path.clone())
    }
}
