//! The master: the solved project that starters are cut from and grades are measured by.

use anyhow::{Context, Result};

use super::gaps::Marked;
use crate::asset::folder::Folder;
use crate::asset::{embedded, text};
use crate::course::submission::Work;
use crate::course::{Course, Part, Task};

pub struct Master {
    pub folder: Folder,
    pub course: Course,
    pub solution: Work,
}

impl Master {
    /// The checkout, unless that is a starter, and otherwise the copy inside the program.
    pub fn find() -> Result<Master> {
        let is_master =
            |project: &Folder| project.on_disk("instructor").is_some_and(|folder| folder.is_dir());
        let folder = Some(Folder::project())
            .filter(is_master)
            .unwrap_or_else(|| Folder::in_memory(embedded::project()));
        let course = Course::load(&folder)?;
        Ok(Master { solution: Work::in_folder(&folder, &course)?, course, folder })
    }

    pub fn marked(&self, task: &Task, part: &Part) -> Result<Marked> {
        let file = self.solution.file(&part.file).map_err(anyhow::Error::msg)?;
        Marked::parse(&text::decode(file), &task.id).with_context(|| part.file.clone())
    }

    /// The file as a starter has it.
    pub fn stub(&self, task: &Task, part: &Part) -> Result<String> {
        self.marked(task, part)?.filled(&part.stubs).with_context(|| part.file.clone())
    }
}
