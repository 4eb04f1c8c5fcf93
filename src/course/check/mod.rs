//! Checking a student's work. Each task's file is run alone by a probe from checks/, and what comes
//! out is compared with what came out of the solution and of known mistakes.

mod advice;
pub mod answers;
pub mod cases;
mod maps;
pub mod packed;
pub mod pictures;
mod recorded;
pub mod runner;
pub mod rust;
pub mod serve;
pub mod trial;
pub mod worker;

use anyhow::Result;

use super::Course;
use super::verdict::{Breakdown, Status, Verdict};
use super::work::Work;
use crate::project::folder::Folder;
use crate::shader::text::bare_code;
use crate::term::task::{Task, TaskFile};
use answers::Key;
use cases::{Cases, Mismatch};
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

    pub fn check<'a>(
        &self,
        work: &Work,
        tasks: impl Iterator<Item = &'a Task>,
    ) -> Result<Vec<Verdict>> {
        let tasks: Vec<&Task> = tasks.collect();
        let files = tasks.iter().flat_map(|task| task.files());
        let to_run: Vec<&TaskFile> =
            files.filter(|file| self.is_worth_running(work, file)).collect();
        let trials: Vec<Trial> =
            to_run.iter().map(|file| Trial::new(&self.course, &self.key, file, work)).collect();
        let outcomes = self.runner.run(&trials)?;

        let mut verdicts = Vec::new();
        for task in tasks {
            let mut each = Vec::new();
            for file in task.files() {
                let index = to_run.iter().position(|run| run.probe == file.probe);
                each.push(match (index, work.file(&file.path)) {
                    (Some(index), _) => self.judge(task, file, work, &outcomes[index]),
                    (None, Ok(_)) => not_started(task, file),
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

    /// Tells whether the file is there, and is neither today's stub nor an earlier release's.
    fn is_worth_running(&self, work: &Work, file: &TaskFile) -> bool {
        let text = work.text(&file.path);
        let is_stub = bare_code(&text) == bare_code(&self.key[&file.probe].stub)
            || answers::is_older_stub(&self.course, &text);
        work.file(&file.path).is_ok() && !is_stub
    }

    fn judge(&self, task: &Task, file: &TaskFile, work: &Work, outcome: &Outcome) -> Verdict {
        match outcome {
            Outcome::NotRun(why) => Verdict::new(task, Status::NotRun, why),
            Outcome::Stopped(why) => Verdict::broken(task, Breakdown::Stopped, why),
            Outcome::NotCompiled(errors) => {
                let advice = advice::on_errors(&self.course, &self.key, file, work, errors);
                let message = format!("It does not compile.{advice}\n{}", errors.text);
                Verdict::broken(task, Breakdown::NotCompiled, message)
            }
            Outcome::Ran { cases, remark } => self.compare(task, file, cases, remark),
        }
    }

    fn compare(&self, task: &Task, file: &TaskFile, cases: &Cases, remark: &str) -> Verdict {
        let Some(difference) = self.key[&file.probe].compare(file, cases) else {
            return Verdict::new(task, Status::Pass, "");
        };
        let hint = difference.mistake.map_or("", |mistake| &mistake.hint);
        let mut lines = vec![hint, &difference.words, remark];
        lines.retain(|line| !line.is_empty());
        Verdict {
            mistake: difference.mistake.map(|mistake| mistake.id.clone()),
            mismatch: Some(Mismatch {
                expected: difference.expected.clone(),
                found: cases.clone(),
            }),
            ..Verdict::new(task, Status::Fail, lines.join("\n"))
        }
    }
}

fn not_started(task: &Task, file: &TaskFile) -> Verdict {
    Verdict::new(task, Status::Todo, format!("{} is not started.", file.path))
}
