//! One run of one probe: the files that it sees, and how it ends.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::answers::{Answers, Key};
use super::output::Output;
use crate::asset::text;
use crate::course::submission::Work;
use crate::course::{Course, Part};
use crate::shader::source::MAX_FILE_BYTES;
use crate::shader::text::{bare_code, find_word};

/// A file here takes the place of the one of the same name in shaders/, in other tasks' probes.
const STAND_INS: &str = "checks/stand-ins/";

#[derive(Clone, Serialize, Deserialize)]
pub struct Trial {
    pub part: Part,
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    /// The remark is what a panic said, if there was one.
    Ran {
        output: Output,
        remark: String,
    },
    NotCompiled(String),
    /// It never ended, or it crashed.
    Stopped(String),
    NotRun(String),
}

impl Trial {
    /// The task's file and any helpers come from `work`, the probe and the framework from `course`.
    /// The other tasks' files are stand-ins or stubs, so that one bug costs once.
    pub fn new(course: &Course, key: &Key, part: &Part, work: &Work) -> Trial {
        let folder = if part.is_rust() { "src/assignment/" } else { "shaders/" };
        let own = work.files.iter().filter(|(path, file)| {
            path.starts_with(folder)
                && !path.starts_with("shaders/framework/")
                && file.len() <= MAX_FILE_BYTES + 1
        });
        let framework = course.files.iter().filter(|(path, _)| {
            let is_shared = path.starts_with("checks/probe.") || *path == "checks/main.glsl";
            path.starts_with(folder) || **path == part.probe || is_shared && !part.is_rust()
        });
        let mut files: BTreeMap<String, String> =
            own.chain(framework).map(|(path, file)| (path.clone(), text::decode(file))).collect();

        for other in course.parts().filter(|other| other.file.starts_with(folder)) {
            files.insert(other.file.clone(), key[&other.probe].stub.clone());
        }
        for (path, file) in course.files.iter().filter(|_| !part.is_rust()) {
            files.extend(
                path.strip_prefix(STAND_INS)
                    .map(|name| (format!("shaders/{name}"), text::decode(file))),
            );
        }
        files.insert(part.file.clone(), text::decode(work.file(&part.file).unwrap_or_default()));
        Trial { part: part.clone(), files }
    }
}

/// What may lie behind the `errors` of a file that does not compile in its probe.
pub fn advice(part: &Part, answers: &Answers, work: &Work, errors: &str) -> String {
    let code = bare_code(&text::decode(work.file(&part.file).unwrap_or_default()));
    let is_probes_fault = errors.starts_with("checks/") || errors.starts_with("shaders/framework/");
    let mut advice = String::new();
    for signature in answers
        .signatures()
        .filter(|signature| is_probes_fault || !code.contains(&bare_code(signature)))
    {
        advice += &format!(" {} must declare: {signature}", part.file);
    }

    let name = errors.split(['`', '\'', '"']).nth(1).filter(|name| name.len() > 2);
    let defines = |file: &[u8], name: &str| {
        let is_top_level =
            |line: &&str| line.starts_with(|first: char| first.is_alphabetic() || first == '#');
        text::decode(file)
            .lines()
            .filter(is_top_level)
            .any(|line| find_word(line.split('(').next().unwrap_or(line), name).next().is_some())
    };
    let mut others = work.files.iter().filter(|(path, _)| {
        path.starts_with("shaders/") && !path.contains("/framework/") && **path != part.file
    });
    if let Some(name) = name.filter(|_| advice.is_empty() && !part.is_rust())
        && let Some((path, _)) = others.find(|(_, file)| defines(file, name))
    {
        advice = format!(
            " {name} is in {path}, but each task is checked alone. Keep what tasks share in a file of your own, and #include it in each."
        );
    }
    advice
}
