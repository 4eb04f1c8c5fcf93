//! One assignment.toml: the tasks, their points, and what is handed in.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::task::MOST_POINTS;
use crate::words::choices;
use crate::{Choice, Folder, Manifest, Switch, Task, TaskFile, layout, parse_toml};

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Assignment {
    #[serde(skip)]
    pub name: String,
    /// The folder with its handout.
    #[serde(skip)]
    pub folder: Option<String>,
    #[serde(rename = "format", default)]
    _format: u32,
    /// The assignments that must not come after it.
    #[serde(default)]
    pub needs: Vec<String>,
    /// The shaders' switches that do nothing without its tasks.
    #[serde(default)]
    pub brings: Vec<String>,
    /// The scenes that are not drawn right without them.
    #[serde(default)]
    pub scenes: Vec<String>,
    /// Other files and folders that go out with it, by their paths in the project.
    #[serde(default)]
    pub files: Vec<String>,
    /// Whether all of the application is the student's work, and is built and drawn for the marker.
    #[serde(default)]
    pub whole_project: bool,
    pub tag: String,
    pub write_up: WriteUpForm,
    /// The points for each [`Process`] mark, by its name.
    process: BTreeMap<String, f64>,
    #[serde(rename = "task")]
    pub tasks: Vec<Task>,
    /// The tasks that have no file, such as a demonstration. Only a person can mark them.
    #[serde(skip)]
    pub without_code: Vec<Task>,
    #[serde(rename = "switch", default)]
    pub switches: Vec<Switch>,
    #[serde(rename = "picture", default)]
    pub pictures: Vec<Pose>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WriteUpForm {
    pub file: String,
    pub questions: Vec<String>,
}

/// A picture that the grader draws with each student's shaders.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pose {
    pub name: String,
    /// With none, the scene and the flags come from the master's usual-picture.toml.
    pub scene: Option<String>,
    /// More flags for `render`, such as the camera's.
    #[serde(default)]
    pub flags: String,
    /// The switches that are on.
    pub on: Vec<String>,
}

choices! {
    /// What is marked besides the tasks.
    pub enum Process {
        WriteUp = "write-up", "";
        Commits = "commits", "";
        NoBuildFiles = "no-build-files", "";
        Compiles = "compiles", "";
    }
}

impl Process {
    /// Tells whether `id` is this mark's.
    pub fn is(self, id: &str) -> bool {
        self.name() == id
    }

    /// Tells whether it is marked from the commits, which an autograder does not get.
    pub fn needs_history(self) -> bool {
        matches!(self, Process::Commits | Process::NoBuildFiles)
    }
}

impl Assignment {
    /// Reads the file at `path` in the project. The caller gives it its name.
    pub(crate) fn load(project: &Folder, path: &str) -> Result<Assignment> {
        let (file, path) = (project.read(path)?, project.path(path));
        let mut assignment: Assignment = parse_toml(&file, &path)?;
        assignment.complete(project).with_context(|| format!("cannot use {}", path.display()))?;
        Ok(assignment)
    }

    /// Fills in the defaults, and validates the points, the switches and the paths.
    fn complete(&mut self, project: &Folder) -> Result<()> {
        let marks: Vec<&str> = Process::ALL.iter().map(|process| process.name()).collect();
        for (name, points) in &self.process {
            ensure!(
                marks.contains(&name.as_str()) && (0.0..=MOST_POINTS).contains(points),
                "{name} = {points}: [process] has points, 0 or more, for {}.",
                marks.join(", ")
            );
        }
        for task in &mut self.tasks {
            task.complete(project).with_context(|| format!("task `{}`", task.id))?;
        }
        (self.tasks, self.without_code) = self.tasks.drain(..).partition(Task::has_code);
        for switch in &self.switches {
            switch.validate().with_context(|| format!("switch `{}`", switch.name))?;
        }
        for path in self.assigned_paths() {
            ensure!(layout::is_direct(&path), "{path} must be a plain path inside the project.");
        }
        Ok(())
    }

    /// Lists the tasks that are on.
    pub fn assigned(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().filter(|task| task.on)
    }

    /// Lists all the tasks that get a mark: those that are on, with the ones that have no code last.
    pub fn marked(&self) -> impl Iterator<Item = &Task> {
        self.assigned().chain(self.without_code.iter().filter(|task| task.on))
    }

    /// Tells whether one of its tasks shares an id or a file with `task`.
    pub fn has(&self, task: &Task) -> bool {
        let is_shared = |own: &TaskFile| task.files().any(|file| file.path == own.path);
        self.tasks.iter().any(|own| own.id == task.id) || self.task_files().any(is_shared)
    }

    /// Tells whether it has been handed out to a starter, as work for its student.
    pub fn is_set_in(&self, starter: &Manifest) -> bool {
        match self.assigned().next() {
            Some(_) => self.assigned().any(|task| task.is_among(&starter.student)),
            None => starter.student.contains(&self.write_up.file),
        }
    }

    /// Returns the name of the first scene that `files` lists.
    pub fn own_scene(&self) -> Option<&str> {
        self.files.iter().find_map(|path| layout::inside(path, layout::SCENES)?.strip_suffix(".rs"))
    }

    /// Lists the files of its tasks, on or off.
    pub fn task_files(&self) -> impl Iterator<Item = &TaskFile> {
        self.tasks.iter().flat_map(Task::files)
    }

    /// Lists the files that students are asked to write or to make.
    pub fn assigned_paths(&self) -> BTreeSet<String> {
        let mut paths = BTreeSet::from([self.write_up.file.clone()]);
        for task in self.assigned() {
            paths.extend(task.files().map(|file| file.path.clone()));
            paths.extend(task.packed_file.clone());
        }
        paths
    }

    /// Adds up the points that there are without extra credit.
    pub fn full_marks(&self) -> f64 {
        let required = self.marked().filter(|task| !task.extra).map(|task| task.points);
        required.chain(self.process.values().copied()).sum()
    }

    /// Lists the process marks that it has, with their points.
    pub fn process_marks(&self) -> impl Iterator<Item = (Process, f64)> {
        Process::ALL
            .iter()
            .filter_map(|&process| Some((process, *self.process.get(process.name())?)))
    }
}
