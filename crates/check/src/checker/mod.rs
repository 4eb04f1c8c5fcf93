//! Checking a student's work. Each task's file is run alone by a probe from checks/, and what comes
//! out is compared with what came out of the solution and of known mistakes.

pub mod answers;
pub mod cases;
pub mod diagnosis;
pub mod example;
mod forbidden;
mod inputs;
mod judge;
mod known;
mod mangling;
pub mod packed;
pub mod parameters;
pub mod property;
mod real_stage;
mod rewriting;
pub mod runner;
pub mod rust;
pub mod serve;
mod shader_probe;
pub mod together;
pub mod trial;
pub mod worker;

use anyhow::Result;
use glsl::bare_code;
use project::{Folder, Task, TaskFile};

use super::Course;
use super::verdict::Breakdown;
use crate::{Status, Verdict, Work};
use answers::Key;
use example::Example;
use judge::Judge;
use runner::Runner;
use trial::{Outcome, Trial};

pub struct Checker {
    pub course: Course,
    pub key: Key,
    pub runner: Runner,
}

impl Checker {
    /// Loads the project's own probes and answers. This checker trusts the code that it runs.
    pub fn load(project: &Folder, assignment: Option<&str>) -> Result<Checker> {
        let course = Course::load(project, assignment)?;
        Ok(Checker { key: answers::load(&course)?, course, runner: Runner::public() })
    }

    /// Loads them again, but keeps the outcomes of the files that have not changed.
    pub fn reload(&mut self, project: &Folder) -> Result<()> {
        let course = Course::load(project, None)?;
        self.key = answers::load(&course)?;
        self.course = course;
        Ok(())
    }

    /// Judges the tasks. No message shows a test case, until [`Checker::explain`] adds one.
    pub fn check<'a>(
        &self,
        work: &Work,
        tasks: impl Iterator<Item = &'a Task>,
    ) -> Result<Vec<Verdict>> {
        let tasks: Vec<&Task> = tasks.collect();
        let files = tasks.iter().flat_map(|task| task.files());
        let to_run: Vec<&TaskFile> =
            files.filter(|file| is_started(&self.key, work, file)).collect();
        let trials: Vec<Trial> = to_run.iter().map(|file| self.trial(file, work)).collect();
        let outcomes = self.runner.run(&trials)?;

        let mut verdicts = Vec::new();
        for task in tasks {
            let mut each = Vec::new();
            for file in task.files() {
                let index = to_run.iter().position(|run| run.probe == file.probe);
                each.push(match (index, work.file(&file.path)) {
                    (Some(index), _)
                        if let Some(why) = forbidden::first_use(task, &trials[index]) =>
                    {
                        Verdict::new(task, Status::Fail, why)
                    }
                    (Some(index), _) => {
                        Judge { checker: self, task, file, work }.verdict(&outcomes[index])?
                    }
                    (None, Ok(_)) => {
                        Verdict::new(task, Status::Todo, format!("{} is not started.", file.path))
                    }
                    (None, Err(why)) if work.lfs_pointers.contains(&file.path) => {
                        Verdict::new(task, Status::NotRun, why)
                    }
                    (None, Err(why)) => Verdict::broken(task, Breakdown::NotCompiled, why),
                });
            }
            if let Some(path) = &task.packed_file {
                each.push(packed::check(task, work, path));
            }
            verdicts.push(Verdict::joined(task, &each));
        }
        Ok(verdicts)
    }

    /// Adds one wrong case to each verdict that has any.
    pub fn explain(&self, work: &Work, verdicts: &mut [Verdict]) -> Result<()> {
        for verdict in verdicts {
            let Some(mismatch) = &verdict.mismatch else { continue };
            verdict.example = self.example(&mismatch.file, work, mismatch.case)?;
            if let Some(example) = &verdict.example {
                verdict.message = format!("{}\n{example}", verdict.message).trim().to_owned();
            }
        }
        Ok(())
    }

    /// Runs one case, right or wrong. Returns `None` if there is no such case, or the file does not run.
    pub fn example(&self, file: &TaskFile, work: &Work, case: usize) -> Result<Option<Example>> {
        let trial = self.trial(file, work);
        let Ok(output) = self.runner.run_one(&trial)?.into_output() else { return Ok(None) };
        let panels = self.key[&file.probe].nearest_panels(file, &output.cases);
        let Some(panel) = panels.iter().find(|panel| panel.cases.contains(&case)) else {
            return Ok(None);
        };
        if !output.problems.is_empty() {
            return Ok(None); // a case would add nothing to a problem that has a line
        }

        let mut shown = Vec::new();
        if trial.can_show_a_case() {
            let outcome = self.runner.run_one(&Trial { case_to_show: Some(case), ..trial })?;
            if let Outcome::Ran(output) = outcome {
                shown = output.shown;
            }
        }
        Ok(Some(Example::new(panel, &output.cases, case, shown)))
    }

    fn trial(&self, file: &TaskFile, work: &Work) -> Trial {
        Trial::new(&self.course, &self.key, file, work)
    }
}

/// Tells whether the file is there, and is not its stub.
pub fn is_started(key: &Key, work: &Work, file: &TaskFile) -> bool {
    let is_stub = bare_code(&work.text(&file.path)) == bare_code(&key[&file.probe].stub);
    work.file(&file.path).is_ok() && !is_stub
}
