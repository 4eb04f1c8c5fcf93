//! Checking a student's work. Each task's file is run alone by a probe from checks/, and what comes
//! out is compared with what came out of the solution and of known mistakes.

pub mod answers;
mod maps;
pub mod output;
mod packed;
pub mod pictures;
pub mod runner;
pub mod rust;
mod serve;
pub mod trial;
pub mod worker;

use std::fmt;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::submission::Work;
use super::{Course, Part, Task};
use crate::asset::folder::Folder;
use crate::asset::text;
use crate::shader::text::bare_code;
use answers::{Answers, Key};
pub use maps::Heights;
use output::Output;
use runner::Runner;
pub use serve::serve;
use trial::{Outcome, Trial};

/// Where `glapp check` saves the pictures of a failure.
pub const PICTURE_FOLDER: &str = "check-output";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    Fail,
    /// Untouched.
    Todo,
    NotRun,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Status::Pass => "pass",
            Status::Fail => "FAIL",
            Status::Todo => "to do",
            Status::NotRun => "not run",
        })
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub id: String,
    pub status: Status,
    pub score: f64,
    pub max: f64,
    pub extra: bool,
    pub message: String,
    /// The id of the known mistake that the output matches.
    pub mistake: Option<String>,
    pub compiles: bool,
    /// Whether it hung or crashed, and so gave nothing to judge.
    pub stopped: bool,
    /// The expected output and the student's, if they differ.
    #[serde(skip)]
    pub outputs: Option<[Output; 2]>,
}

impl Verdict {
    fn new(task: &Task, status: Status, message: String) -> Verdict {
        Verdict {
            id: task.id.clone(),
            status,
            score: if status == Status::Pass { task.points } else { 0.0 },
            max: task.points,
            extra: task.extra,
            message,
            mistake: None,
            compiles: true,
            stopped: false,
            outputs: None,
        }
    }
}

pub struct Checker {
    pub course: Course,
    pub key: Key,
    pub runner: Runner,
}

impl Checker {
    /// One that has the project's own probes and answers, and trusts the code that it runs.
    pub fn load(project: &Folder) -> Result<Checker> {
        let course = Course::load(project)?;
        Ok(Checker { key: answers::load(&course)?, course, runner: Runner::public() })
    }

    pub fn check<'a>(
        &self,
        work: &Work,
        tasks: impl Iterator<Item = &'a Task>,
    ) -> Result<Vec<Verdict>> {
        let tasks: Vec<&Task> = tasks.collect();
        let parts = tasks.iter().flat_map(|task| task.parts());
        let trials: Vec<Trial> = parts
            .filter(|part| self.without_running(work, part).is_none())
            .map(|part| Trial::new(&self.course, &self.key, part, work))
            .collect();
        let outcomes = self.runner.run(&trials)?;

        let verdict = |task: &Task| {
            let of_part = |part: &Part| match trials
                .iter()
                .position(|trial| trial.part.probe == part.probe)
            {
                Some(index) => self.judge(task, part, work, &outcomes[index]),
                None => {
                    let (status, message) =
                        self.without_running(work, part).unwrap_or((Status::NotRun, String::new()));
                    Verdict {
                        compiles: status == Status::Todo,
                        ..Verdict::new(task, status, message)
                    }
                }
            };
            let mut parts: Vec<Verdict> = task.parts().map(of_part).collect();
            parts.extend(task.packed_file.iter().map(|file| {
                let (status, message) = packed::check(work, file);
                Verdict::new(task, status, message)
            }));
            joined(task, parts)
        };
        Ok(tasks.into_iter().map(verdict).collect())
    }

    /// The status of a file that is missing, or is still the starter's.
    fn without_running(&self, work: &Work, part: &Part) -> Option<(Status, String)> {
        match work.file(&part.file) {
            Err(why) => Some((Status::Fail, why)),
            Ok(file) => (bare_code(&text::decode(file)) == bare_code(&self.key[&part.probe].stub))
                .then(|| (Status::Todo, format!("{} is not started.", part.file))),
        }
    }

    fn judge(&self, task: &Task, part: &Part, work: &Work, outcome: &Outcome) -> Verdict {
        let answers = &self.key[&part.probe];
        let fail = |message: String| Verdict::new(task, Status::Fail, message);
        match outcome {
            Outcome::NotRun(why) => Verdict::new(task, Status::NotRun, why.clone()),
            Outcome::Stopped(why) => Verdict { stopped: true, ..fail(why.clone()) },
            Outcome::NotCompiled(errors) => {
                let advice = trial::advice(part, answers, work, errors);
                Verdict {
                    compiles: false,
                    ..fail(format!("It does not compile.{advice}\n{errors}"))
                }
            }
            Outcome::Ran { output, remark } => match answers.compare(part, output) {
                None => Verdict::new(task, Status::Pass, String::new()),
                Some(answers::Difference { expected, words, mistake }) => {
                    let lines = [mistake.map_or("", |mistake| &mistake.hint), &words, remark];
                    let lines: Vec<&str> =
                        lines.into_iter().filter(|line| !line.is_empty()).collect();
                    Verdict {
                        mistake: mistake.map(|mistake| mistake.id.clone()),
                        outputs: Some([expected.clone(), output.clone()]),
                        ..fail(lines.join("\n"))
                    }
                }
            },
        }
    }
}

/// One verdict from those on a task's parts. It passes only if they all do.
fn joined(task: &Task, parts: Vec<Verdict>) -> Verdict {
    let compiles = parts.iter().all(|part| part.compiles);
    let is_started = parts.iter().any(|part| part.status != Status::Todo);
    let order = [Status::Fail, Status::Todo, Status::NotRun];
    let worst = order.iter().find_map(|status| parts.iter().find(|part| part.status == *status));
    match worst.cloned() {
        None => Verdict::new(task, Status::Pass, String::new()),
        Some(part) if part.status == Status::Todo && is_started => {
            Verdict::new(task, Status::Fail, format!("Part of it is still to do: {}", part.message))
        }
        Some(part) => {
            // With two faults, neither one's partial points would be fair.
            let is_alone = parts.iter().filter(|part| part.status != Status::Pass).count() == 1;
            Verdict { compiles, mistake: part.mistake.filter(|_| is_alone), ..part }
        }
    }
}

impl Answers {
    /// The lines of the stub that declare what the probe uses.
    fn signatures(&self) -> impl Iterator<Item = &str> {
        let is_declaration =
            |line: &&str| line.starts_with(char::is_alphabetic) && line.ends_with(['{', '[']);
        let declarations = self.stub.lines().filter(is_declaration);
        declarations.map(|line| line.trim_end_matches(['{', '[', '&', '=', ' ']))
    }
}
