//! Compiling a student's shaders as one program, in the course's own framework.

use std::collections::BTreeMap;

use anyhow::Result;

use super::Checker;
use super::runner::with_second_try;
use super::trial::Outcome;
use super::worker::{Job, Program};
use crate::assignment::Feature;
use crate::course::work::Work;
use crate::project::folder::Folder;
use crate::project::layout::{self, SHADERS};
use crate::shader::Shaders;
use crate::term::assignment::Pose;
use crate::term::switch;

#[derive(Clone, Default)]
pub struct Together {
    /// Why the shaders do not compile together, if they do not.
    pub errors: Option<String>,
    /// Whether the compiler hung or crashed, so that nobody knows.
    pub is_unknown: bool,
}

impl Checker {
    /// Finds out whether the shaders compile together. The `control` is known to.
    pub fn compile_together(&self, work: &Work, control: Option<&Work>) -> Result<Together> {
        let outcome = with_second_try(work, control, |work| {
            let shaders = self.shaders_among_stubs(work);
            let pose = self.pose_with_every_task(&shaders);
            let switches = switch::all(&self.course.term);
            self.runner.workers.run(&Job::Compile(Program { shaders, switches, pose }))
        });
        Ok(match outcome? {
            Outcome::Ran(_) => Together::default(),
            Outcome::NotCompiled(errors) => {
                Together { errors: Some(errors.text), is_unknown: false }
            }
            _ => Together { errors: None, is_unknown: true },
        })
    }

    /// Other assignments' tasks are stubs, since a compiler's message may quote any line.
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

    /// Switches on what the assignment's pictures do, and displacement if a task's file needs it.
    fn pose_with_every_task(&self, texts: &BTreeMap<String, String>) -> Pose {
        let (assignment, displace) = (&self.course.assignment, Feature::Displace.name());
        let mut on: Vec<String> =
            assignment.pictures.iter().flat_map(|one| one.on.clone()).collect();
        on.retain(|name| name != displace);

        let folder = Folder::of_texts(texts);
        let mut names =
            assignment.task_files().filter_map(|file| layout::inside(&file.path, SHADERS));
        if let Ok(shaders) = Shaders::load(&folder)
            && names.any(|name| shaders.only_tessellation_reads(&folder.path(name)))
        {
            on.push(displace.into());
        }
        Pose { name: String::new(), scene: None, on }
    }
}
