//! The master: the solved project that starters are cut from and grades are measured by.

use std::fmt::Display;

use anyhow::{Context, Error, Result, ensure};

use super::{maps, switches};
use check::Course;
use check::gaps::Marked;
use check::work::Work;
use glsl::{Reader, Shaders};
use kit::Application;
use project::folder::{Folder, Tree};
use project::term::task::{Task, TaskFile};
use project::{layout, text};

pub struct Master {
    pub folder: Folder,
    /// Whether it is the project here, and not the built-in one.
    pub is_here: bool,
    pub course: Course,
    pub solution: Work,
    /// The course's maps as students get them, by their paths.
    pub maps: Tree,
}

impl Master {
    /// Takes the project here if it is a master, and otherwise the built-in one.
    pub fn find(application: &Application) -> Result<Master> {
        let mut master = Master::find_unchecked()?;
        switches::ensure_they_work(&master, application)?;
        master.maps = maps::of_course(&master.folder, &master.course.term)?;
        master.solution.files.extend(master.maps.clone());
        Ok(master)
    }

    /// Does no more than collecting tags needs, since a deadline cannot wait for work on the master.
    pub fn find_unchecked() -> Result<Master> {
        let mut candidates = [project::to_draw(), project::built_in()].into_iter();
        let folder = candidates.find(|folder| folder.has(layout::INSTRUCTOR)).context(
            "there is no master here, and this glapp holds no copy of one. Run it in the master's folder.",
        )?;
        let course = Course::load(&folder, None)?;
        let is_here = project::here().is_some_and(|top| top.join(layout::INSTRUCTOR).exists());
        Ok(Master {
            course,
            is_here,
            solution: Work::in_folder(&folder)?,
            maps: Tree::new(),
            folder,
        })
    }

    /// Turns to the assignment of that name.
    pub fn at(&self, name: &str) -> Result<Master> {
        Ok(Master {
            course: Course::load(&self.folder, Some(name))?,
            folder: self.folder.clone(),
            is_here: self.is_here,
            solution: self.solution.clone(),
            maps: self.maps.clone(),
        })
    }

    /// Fails for the built-in master, which may be another course than the user's.
    pub fn ensure_may_push(&self) -> Result<()> {
        ensure!(
            self.is_here,
            "there is no master here, and the built-in one never pushes. Run this in your master's folder."
        );
        Ok(())
    }

    /// Fails if this is the built-in master, and another one made `what`. Releases 1 and 2 did not
    /// store whether it was made `by_built_in`, so theirs pass if they have the same course.
    pub fn ensure_may_touch(
        &self,
        what: impl Display,
        by_built_in: Option<bool>,
        has_same_course: impl FnOnce() -> bool,
    ) -> Result<()> {
        ensure!(
            self.is_here || by_built_in.unwrap_or_else(has_same_course),
            "there is no master here, and {what} comes from another than the built-in one. Run this \
             in that master's folder."
        );
        Ok(())
    }

    /// Reads each program that its shaders make up. One that has an error is left out.
    pub fn programs(&self) -> Vec<Shaders> {
        let folder = Folder::in_memory(self.solution.files.clone()).inner(layout::SHADERS);
        let switches = self.course.term.switches();
        let mut reader = Reader::new(&folder, &switches);
        let programs = glsl::programs_among(&folder.paths_under(&[""]));
        programs.iter().filter_map(|files| reader.program(files).ok()).collect()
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

/// Lists the files of these tasks, each with its task.
pub fn files_of<'a>(tasks: impl IntoIterator<Item = &'a Task>) -> Vec<(&'a Task, &'a TaskFile)> {
    let mut all = Vec::new();
    for task in tasks {
        all.extend(task.files().map(|file| (task, file)));
    }
    all
}
