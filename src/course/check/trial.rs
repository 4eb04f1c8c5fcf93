//! One run of one probe: the files that it sees, and how it ends.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::answers::Key;
use super::cases::Cases;
use crate::course::Course;
use crate::course::work::Work;
use crate::project::layout::{self, GLSL_PROBE_SUPPORT, RUST_PROBE_SUPPORT, SHADERS, STAND_INS};
use crate::project::owner::Owner;
use crate::project::text;
use crate::shader::include::MAX_FILE_BYTES;
use crate::term::switch::{self, Switch};
use crate::term::task::{Language, TaskFile};

#[derive(Clone, Serialize, Deserialize)]
pub struct Trial {
    /// The file on trial.
    pub file: TaskFile,
    /// The text of every file that the compiler may read, by its path.
    pub texts: BTreeMap<String, String>,
    /// The framework may read the constant of any of these.
    pub switches: Vec<Switch>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    /// The remark is what a panic said, if there was one.
    Ran {
        cases: Cases,
        remark: String,
    },
    NotCompiled(CompileErrors),
    /// It never ended, or it crashed.
    Stopped(String),
    NotRun(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CompileErrors {
    pub text: String,
    /// Whether the first is in the probe or the framework, and not in the student's own code.
    pub is_in_caller: bool,
}

impl Trial {
    /// Gathers the files. Each step may replace what an earlier one put there.
    pub fn new(course: &Course, key: &Key, file: &TaskFile, work: &Work) -> Trial {
        let is_glsl = file.language() == Language::Glsl;
        let is_beside = |path: &str| layout::is_under(path, file.language().folder());
        let mut texts = BTreeMap::new();

        // The student's helpers.
        for (path, bytes) in &work.files {
            let is_students = course.owners.of(path) == Owner::Student;
            if is_students && is_beside(path) && bytes.len() <= MAX_FILE_BYTES + 1 {
                texts.insert(path.clone(), text::decode(bytes));
            }
        }
        // The framework and the probe, as the course has them.
        let support = if is_glsl { GLSL_PROBE_SUPPORT } else { RUST_PROBE_SUPPORT };
        for (path, bytes) in &course.framework {
            if is_beside(path) || support.contains(&path.as_str()) || *path == file.probe {
                texts.insert(path.clone(), text::decode(bytes));
            }
        }
        // A stub or a stand-in for every other task, so that one bug costs once.
        for other in course.checkable_files().filter(|other| is_beside(&other.path)) {
            texts.insert(other.path.clone(), key[&other.probe].stub.clone());
        }
        for (path, bytes) in &course.framework {
            if is_glsl && let Some(name) = layout::inside(path, STAND_INS) {
                texts.insert(layout::join(SHADERS, name), text::decode(bytes));
            }
        }
        texts.insert(file.path.clone(), work.text(&file.path));
        Trial { file: file.clone(), texts, switches: switch::all(&course.term) }
    }
}

impl Outcome {
    pub fn out_of_time(allowed: Duration) -> Outcome {
        Outcome::Stopped(format!("It never ends: it was stopped after {} s.", allowed.as_secs()))
    }

    /// Returns the cases, or else the words on why there are none.
    pub fn into_cases(self) -> Result<Cases, String> {
        match self {
            Outcome::Ran { cases, .. } => Ok(cases),
            Outcome::NotCompiled(errors) => Err(errors.text),
            Outcome::Stopped(why) | Outcome::NotRun(why) => Err(why),
        }
    }
}
