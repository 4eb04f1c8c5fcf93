//! The assignment as course.toml states it, and what students do with it: `check` and `submit`.

pub mod check;
pub mod child;
pub mod gaps;
pub mod git;
pub mod submission;
pub mod submit;
pub mod task;
pub mod verdict;
pub mod work;
pub mod write_up;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::project::folder::{Folder, Tree};
use crate::project::layout::{CHECKS, COURSE_FILE, RUST_TASKS, SHADERS};
use crate::project::owner::{Owner, Owners};
use crate::project::stored::parse_toml;
use crate::words::{Choice, choices};
use task::{MOST_POINTS, Task, TaskFile};

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Course {
    #[serde(rename = "format", default)]
    _format: u32,
    pub tag: String,
    pub write_up: WriteUpForm,
    /// The points for each [`Process`] mark, by its name.
    process: BTreeMap<String, f64>,
    #[serde(rename = "task")]
    pub tasks: Vec<Task>,
    #[serde(skip)]
    pub owners: Owners,
    /// The files that a check takes from the course and never from the student: the probes, their
    /// answers, and the framework around the tasks.
    #[serde(skip)]
    pub framework: Tree,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WriteUpForm {
    pub file: String,
    pub questions: Vec<String>,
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
}

impl Course {
    pub fn load(project: &Folder) -> Result<Course> {
        let path = project.path(COURSE_FILE);
        let mut course: Course = parse_toml(&project.read(COURSE_FILE)?, &path)?;
        course.complete(project).with_context(|| format!("cannot use {}", path.display()))?;

        course.owners = Owners::new(project, course.assigned_paths());
        course.framework = project.tree(&[CHECKS, SHADERS, RUST_TASKS])?;
        course.framework.retain(|path, _| course.owners.of(path) == Owner::Framework);
        Ok(course)
    }

    /// Fills in what course.toml leaves unsaid, and refuses what cannot work.
    fn complete(&mut self, project: &Folder) -> Result<()> {
        let mut ids: Vec<&str> = Process::ALL.iter().map(|process| process.name()).collect();
        for (name, points) in &self.process {
            ensure!(
                ids.contains(&name.as_str()) && (0.0..=MOST_POINTS).contains(points),
                "{name} = {points}: [process] has points, 0 or more, for {}.",
                ids.join(", ")
            );
        }
        for task in &mut self.tasks {
            task.complete().with_context(|| format!("task `{}`", task.id))?;
        }
        for task in &self.tasks {
            let id = task.id.as_str();
            ensure!(!ids.contains(&id), "the id `{id}` is taken. Choose another.");
            ids.push(id);
            for TaskFile { probe, .. } in task.files() {
                ensure!(project.has(probe), "task `{id}` needs the probe {probe}.");
            }
        }
        Ok(())
    }

    /// Lists the files that students are asked to write or to make.
    fn assigned_paths(&self) -> BTreeSet<String> {
        let mut paths = BTreeSet::from([self.write_up.file.clone()]);
        for task in self.assigned() {
            paths.extend(task.files().map(|file| file.path.clone()));
            paths.extend(task.packed_file.clone());
        }
        paths
    }

    /// Tells whether a check takes this file from the course.
    pub fn is_checked_with(&self, path: &str) -> bool {
        path == COURSE_FILE || self.framework.contains_key(path)
    }

    /// Lists the tasks that are on.
    pub fn assigned(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().filter(|task| task.on)
    }

    /// Lists the files of all tasks, on or off.
    pub fn task_files(&self) -> impl Iterator<Item = &TaskFile> {
        self.tasks.iter().flat_map(Task::files)
    }

    /// Adds up the points that there are without extra credit.
    pub fn full_marks(&self) -> f64 {
        let required = self.assigned().filter(|task| !task.extra).map(|task| task.points);
        required.chain(self.process.values().copied()).sum()
    }

    /// Lists the process marks that the course has, with their points.
    pub fn process_marks(&self) -> impl Iterator<Item = (Process, f64)> {
        Process::ALL
            .iter()
            .filter_map(|&process| Some((process, *self.process.get(process.name())?)))
    }
}
