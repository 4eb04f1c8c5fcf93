//! One run of one probe: the files that it sees, and how it ends.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::Duration;

use glsl::include::MAX_FILE_BYTES;
use glsl::text::find_word;
use glsl::{blank_comments, outline};
use project::layout::{GLSL_PROBE_SUPPORT, RUST_PROBE_SUPPORT, SHADERS, STAND_INS};
use project::{Language, Owner, Switch, TaskFile, layout, text};
use serde::{Deserialize, Serialize};

use super::answers::{Key, ProbeTexture};
use super::cases::Value;
use super::property::Property;
use crate::child::TimeUp;
use crate::{Cases, Course, Work};

/// What most drivers give a variable that is not set, and a number that nothing comes to by chance.
pub const UNSET_VALUES: [f32; 2] = [0.0, 7.7];

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Trial {
    /// The file on trial.
    pub file: TaskFile,
    /// One for each of the probe's panels.
    pub properties: Vec<Property>,
    /// The text of every file that the compiler may read, by its path.
    pub texts: BTreeMap<String, String>,
    /// The paths of those that the student wrote.
    pub students: BTreeSet<String>,
    /// The texts that stand-ins have taken the place of, by their paths.
    pub behind_stand_ins: BTreeMap<String, String>,
    pub textures: BTreeMap<String, ProbeTexture>,
    /// The switches that assignments add. The framework may read the constant of any.
    pub switches: Vec<Switch>,
    /// What a GLSL variable holds until it is set. With `None`, even cases get the first of
    /// [`UNSET_VALUES`] and odd ones the second.
    pub unset_value: Option<f32>,
    pub undefined_result: UndefinedResult,
    /// With this the probe gives the variables of that one case, in place of all the results.
    pub case_to_show: Option<usize>,
}

/// What a GLSL call gives when its arguments are out of range, as in `sqrt(-1.0)`.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub enum UndefinedResult {
    /// The first of [`UNSET_VALUES`] in even cases, and the second in odd ones.
    #[default]
    Mixed,
    Zero,
    /// What the student most likely meant.
    Meant,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Ran(Output),
    NotCompiled(CompileErrors),
    /// It never ended, or it crashed.
    Stopped(String),
    /// It was stopped, or its compiler was, but the machine may be to blame.
    Stalled(String),
    NotRun(String),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Output {
    pub cases: Cases,
    /// What a panic said, if there was one.
    pub remark: String,
    pub warnings: Vec<String>,
    /// What the inspector has found wrong with the task's OpenGL calls, each at its line.
    pub problems: Vec<String>,
    /// Whether one of those calls was refused, or was too dangerous to make.
    pub has_failed_call: bool,
    /// Whether the code has a variable or a result that may be left without a value.
    pub has_unset: bool,
    /// A warning for each GLSL call whose arguments were out of range.
    pub undefined_calls: Vec<String>,
    /// The variables of [`Trial::case_to_show`].
    pub shown: Vec<(String, Value)>,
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
        let answers = &key[&file.probe];
        let mut trial = Trial {
            file: file.clone(),
            properties: answers.properties.clone(),
            textures: answers.textures.clone(),
            switches: course.term.switches(),
            ..Trial::default()
        };
        let is_glsl = file.language() == Language::Glsl;
        let is_beside = |path: &str| layout::is_under(path, file.language().folder());

        // The student's helpers.
        for (path, bytes) in &work.files {
            let is_students = course.owners.of(path) == Owner::Student;
            if is_students && is_beside(path) && bytes.len() <= MAX_FILE_BYTES {
                trial.add_students(path, work);
            }
        }
        // The framework and the probe, as the course has them.
        let support = if is_glsl { GLSL_PROBE_SUPPORT } else { RUST_PROBE_SUPPORT };
        for (path, bytes) in &course.framework {
            if is_beside(path) || support.contains(&path.as_str()) || *path == file.probe {
                trial.add_courses(path, text::decode(bytes));
            }
        }
        // A stub or a stand-in for every other task, so that a bug costs points in one task only.
        let others = || course.checkable_files().filter(|other| is_beside(&other.path));
        for other in others() {
            trial.add_courses(&other.path, key[&other.probe].stub.clone());
        }
        for (path, bytes) in &course.framework {
            let name = layout::inside(path, STAND_INS).filter(|name| !name.ends_with(".rs"));
            if is_glsl && let Some(name) = name {
                trial.add_stand_in(&layout::join(SHADERS, name), text::decode(bytes));
            }
        }
        for (path, text) in &answers.files {
            if *path == file.probe {
                trial.add_courses(path, text.clone());
            } else {
                trial.add_stand_in(path, text.clone());
            }
        }
        // If the student calls a task that the solution does not, only their own version can serve.
        let code = blank_comments(&work.text(&file.path)).unwrap_or_default();
        for other in others().filter(|other| !answers.files.contains_key(&other.path)) {
            if calls_into(&code, other, &key[&other.probe].stub) {
                trial.add_students(&other.path, work);
            }
        }
        trial.add_students(&file.path, work);
        trial
    }

    fn add_courses(&mut self, path: &str, text: String) {
        self.texts.insert(path.to_owned(), text);
        self.students.remove(path);
    }

    fn add_stand_in(&mut self, path: &str, text: String) {
        let real = self.texts.get(path).cloned().unwrap_or_default();
        self.behind_stand_ins.entry(path.to_owned()).or_insert(real);
        self.add_courses(path, text);
    }

    fn add_students(&mut self, path: &str, work: &Work) {
        self.texts.insert(path.to_owned(), work.text(path));
        self.students.insert(path.to_owned());
        self.behind_stand_ins.remove(path);
    }

    pub fn is_students(&self, file: &Path) -> bool {
        file.to_str().is_some_and(|path| self.students.contains(path))
    }

    /// Returns the pixels on a side of a panel.
    pub fn side(&self) -> usize {
        if self.file.calls_gl { 16 } else { 8 }
    }

    pub fn can_show_a_case(&self) -> bool {
        self.texts.get(&self.file.probe).is_some_and(|probe| probe.contains("probeShow("))
    }
}

/// Tells whether a task's `code` calls a function of the `other` task, whose `stub` this is.
pub fn calls_into(code: &str, other: &TaskFile, stub: &str) -> bool {
    if other.language() == Language::Rust {
        let module = other.module();
        return code.contains(&format!("::{module}")) && find_word(code, &module).next().is_some();
    }
    let is_called = |name: &str| {
        find_word(code, name).any(|start| code[start + name.len()..].trim_start().starts_with('('))
    };
    let is_own = |name: &str| outline::of_text(code).iter().any(|mine| mine.name == name);
    outline::of_text(stub).iter().any(|one| is_called(&one.name) && !is_own(&one.name))
}

impl Outcome {
    /// Its words start with `in_call`, which names the call that it was stopped in, or is empty.
    pub fn out_of_time(time_up: TimeUp, allowed: Duration, in_call: &str) -> Outcome {
        let stopped = format!("it was stopped after {} s.", allowed.as_secs());
        match time_up {
            TimeUp::Used => Outcome::Stopped(format!("{in_call}It never ends: {stopped}")),
            TimeUp::Stalled => Outcome::Stalled(format!(
                "{in_call}It never ends, or the machine was busy: {stopped}"
            )),
        }
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self, Outcome::Stopped(_) | Outcome::Stalled(_))
    }

    /// Returns the output, or else the words on why there is none.
    pub fn into_output(self) -> Result<Output, String> {
        match self {
            Outcome::Ran(output) => Ok(output),
            Outcome::NotCompiled(errors) => Err(errors.text),
            Outcome::Stopped(why) | Outcome::Stalled(why) | Outcome::NotRun(why) => Err(why),
        }
    }
}

impl From<Cases> for Output {
    fn from(cases: Cases) -> Output {
        Output { cases, ..Output::default() }
    }
}
