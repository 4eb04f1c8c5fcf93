//! Compiling a student's shaders as whole programs, in the course's own framework.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use glsl::{Reader, Stage};
use project::layout::SHADERS;
use project::{Folder, layout};
use serde::{Deserialize, Serialize};

use super::runner::with_second_try;
use super::trial::Outcome;
use super::worker::{Job, Programs};
use crate::{Checker, Work};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Together {
    /// Why the shaders do not compile together, if they do not.
    #[serde(rename = "shader_errors")]
    pub errors: Option<String>,
    /// Whether the compiler hung or crashed, so that nobody knows.
    #[serde(default, rename = "is_compile_unknown")]
    pub is_unknown: bool,
}

impl Checker {
    /// Finds out whether the shaders compile together. The `control` is work whose shaders do.
    pub fn compile_together(&self, work: &Work, control: Option<&Work>) -> Result<Together> {
        let outcome = with_second_try(work, control, |work| {
            let texts = self.shaders_among_stubs(work);
            let pictures = &self.course.assignment.pictures;
            self.runner.workers.run(&Job::Compile(Programs {
                stages: self.programs_with_tasks(&texts),
                switches: self.course.term.switches(),
                on: pictures.iter().flat_map(|picture| picture.on.clone()).collect(),
                texts,
            }))
        })?;
        Ok(match outcome {
            Outcome::Ran(_) => Together::default(),
            Outcome::NotCompiled(errors) => {
                Together { errors: Some(errors.text), is_unknown: false }
            }
            _ => Together { errors: None, is_unknown: true },
        })
    }

    /// Gathers the shaders, with stubs for other assignments' tasks, since a compiler's message could
    /// quote a line of their solutions.
    fn shaders_among_stubs(&self, work: &Work) -> BTreeMap<String, String> {
        let mut shaders = self.course.shaders_with(work);
        for file in self.course.checkable_files() {
            let is_others = !self.course.owners.is_assigned(&file.path);
            if let Some(name) = layout::inside(&file.path, SHADERS).filter(|_| is_others) {
                shaders.insert(name.into(), self.key[&file.probe].stub.clone());
            }
        }
        shaders
    }

    /// Lists the course's programs that read a file of the assignment. Tessellation stages are left out
    /// unless one of those files needs them, since not every driver has them.
    fn programs_with_tasks(&self, texts: &BTreeMap<String, String>) -> Vec<Vec<String>> {
        let folder = Folder::of_texts(texts);
        let name_of = |path: &str| layout::inside(path, SHADERS).map(String::from);
        let tasks = self.course.assignment.task_files().filter_map(|file| name_of(&file.path));
        let tasks: Vec<PathBuf> = tasks.map(|name| folder.path(&name)).collect();
        let of_tasks = self.course.checkable_files().map(|file| &file.path);
        let courses: Vec<String> =
            self.course.framework.keys().chain(of_tasks).filter_map(|path| name_of(path)).collect();

        let mut programs = Vec::new();
        for mut files in glsl::programs_among(&courses) {
            // One that cannot be read stays as it is, so that the worker says why.
            if let Ok(shaders) = Reader::new(&folder, &[]).program(&files) {
                let is_read =
                    |task: &PathBuf| shaders.stages.iter().any(|(_, one)| one.has_file(task));
                if !tasks.iter().any(is_read) {
                    continue;
                }
                if !tasks.iter().any(|task| shaders.only_tessellation_reads(task)) {
                    files.retain(|file| !Stage::of_file(file).is_some_and(Stage::is_tessellation));
                }
            }
            programs.push(files);
        }
        programs.dedup();
        programs
    }
}
