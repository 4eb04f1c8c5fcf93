//! The master: the solved project that starters are made from, and that work is graded against.

use std::fmt::Display;

use anyhow::{Context, Error, Result, ensure};
use check::gaps::Marked;
use check::{Course, Work};
use glsl::{Reader, Shaders};
use kit::Application;
use project::term::load::ensure_distinct;
use project::{Folder, Switch, Task, TaskFile, Tree, layout, text};

use crate::maps;

/// The letters that the window takes for itself.
const TAKEN_KEYS: &str = "WASDRC";

#[derive(Clone)]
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
        ensure_switches_work(&master, application)?;
        master.maps = maps::of_course(&master.folder, &master.course.term)?;
        master.solution.files.extend(master.maps.clone());
        Ok(master)
    }

    /// Finds the master without checking its switches or reading its maps. Tags must be collected at
    /// the deadline, even while the master is half edited.
    pub fn find_unchecked() -> Result<Master> {
        let mut candidates = [project::to_draw(), project::built_in()].into_iter();
        let folder = candidates.find(|folder| folder.has(layout::INSTRUCTOR)).context(
            "there is no master here, and this glapp holds no copy of one. Run it in the master's folder.",
        )?;
        let course = Course::load(&folder, None)?;
        let is_here = project::here().is_some_and(|top| top.join(layout::INSTRUCTOR).exists());
        let solution = Work::in_folder(&folder)?;
        Ok(Master { folder, is_here, course, solution, maps: Tree::new() })
    }

    /// Returns the same master, opened at the assignment of that name.
    pub fn at(&self, name: &str) -> Result<Master> {
        Ok(Master { course: Course::load(&self.folder, Some(name))?, ..self.clone() })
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

/// Fails if two switches share a name, a constant or a key, or an assignment names one that is not there.
fn ensure_switches_work(master: &Master, application: &Application) -> Result<()> {
    let term = &master.course.term;
    let mut names: Vec<String> = term.switches().into_iter().map(|switch| switch.name).collect();
    for program in master.programs() {
        let mut switches: Vec<Switch> =
            program.switches.into_iter().map(|(switch, _)| switch).collect();
        names.extend(switches.iter().map(|switch| switch.name.clone()));
        if program.declares_switches {
            switches.extend(term.switches());
            ensure_distinct("the switch", switches.iter().map(|switch| &switch.name))?;
            ensure_distinct("the constant", switches.iter().map(|switch| &switch.constant))?;
            ensure_distinct_keys(&switches, application)?;
        }
    }
    let known = names.join(", ");
    for assignment in term.all() {
        let pictured = assignment.pictures.iter().flat_map(|picture| &picture.on);
        for name in assignment.brings.iter().chain(pictured) {
            ensure!(
                names.contains(name),
                "{}: there is no switch '{name}'. The switches are {known}.",
                assignment.name
            );
        }
    }
    Ok(())
}

fn ensure_distinct_keys(switches: &[Switch], application: &Application) -> Result<()> {
    let mut taken = TAKEN_KEYS.to_owned();
    taken.extend(application.flags.iter().filter_map(|parameter| parameter.key));
    let mut keys: Vec<(char, &str)> = application.keys.clone();
    keys.extend(switches.iter().filter_map(|switch| Some((switch.key?, switch.name.as_str()))));
    for (key, name) in keys {
        let key = key.to_ascii_uppercase();
        ensure!(
            !taken.contains(key),
            "the switch `{name}` cannot have the key {key}. Choose none of {taken}."
        );
        taken.push(key);
    }
    Ok(())
}
