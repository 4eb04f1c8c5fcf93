//! The files that glapp writes for a task: a probe, if it has none in checks/, and a stand-in for each
//! other task that its solution calls. They are stored with the answers.

mod glsl;
mod inputs;
pub mod properties;
mod rust;
mod signature;

use std::collections::BTreeMap;
use std::path::Path;

use ::glsl::{Source, Stage};
use anyhow::{Context, Result, ensure};
use check::checker::trial::calls_into;
use project::layout::{SHADER_FRAMEWORK, STAND_INS};
use project::{Language, Task, TaskFile, layout};

use crate::master::{Master, files_of};
use crate::variations::{self, Variations};
use properties::Listed;
use signature::Signature;

/// What a probe is written from.
struct Recipe<'a> {
    file: &'a TaskFile,
    stub: &'a str,
    function: Signature,
    /// A range, a kind or an expression for each parameter, by its name.
    inputs: &'a BTreeMap<String, String>,
    properties: &'a [Listed],
    /// The files of the tasks that it calls.
    callees: Vec<&'a TaskFile>,
}

/// Writes the files of any of a master's tasks.
pub struct Writer<'a> {
    master: &'a Master,
    /// Each task's file, with its stub.
    pub stubs: Vec<(&'a Task, &'a TaskFile, String)>,
    /// The stages of all the master's programs.
    stages: Vec<(Stage, Source)>,
}

impl<'a> Writer<'a> {
    pub fn new(master: &'a Master) -> Result<Writer<'a>> {
        let mut stubs = Vec::new();
        for (task, file) in files_of(master.course.term.tasks()) {
            stubs.push((task, file, master.stub(task, file)?));
        }
        let stages = master.programs().into_iter().flat_map(|program| program.stages).collect();
        Ok(Writer { master, stubs, stages })
    }

    /// Lists the files of the other tasks that a file's solution calls.
    pub fn callees(&self, file: &TaskFile) -> Vec<&'a TaskFile> {
        let code =
            ::glsl::blank_comments(&self.master.solution.text(&file.path)).unwrap_or_default();
        let mut callees = Vec::new();
        for (_, other, stub) in &self.stubs {
            let is_beside = other.language() == file.language() && other.path != file.path;
            if is_beside && calls_into(&code, other, stub) {
                callees.push(*other);
            }
        }
        callees
    }

    /// Returns the texts, by the paths that they take in a check.
    pub fn files(
        &self,
        task: &Task,
        file: &TaskFile,
        variations: &Variations,
    ) -> Result<BTreeMap<String, String>> {
        let mut files = BTreeMap::new();
        for callee in self.callees(file) {
            files.insert(callee.path.clone(), self.stand_in(callee)?);
        }
        if !self.master.course.framework.contains_key(&file.probe) {
            let probe = self.probe(file, variations).with_context(|| {
                let (path, probe) = (variations::path(task), &file.probe);
                format!("there is no {probe}, and glapp cannot write that probe from {path}")
            })?;
            files.insert(file.probe.clone(), probe);
        }
        Ok(files)
    }

    fn probe(&self, file: &TaskFile, variations: &Variations) -> Result<String> {
        let stub = &self.entry(file).2;
        let mut functions = Signature::of_gaps(stub, file.language())?;
        functions.dedup_by(|a, b| a.name == b.name);
        ensure!(
            functions.len() == 1 && !file.calls_gl,
            "it writes one only for a file whose gaps are in one function, which calls no OpenGL."
        );
        let recipe = Recipe {
            file,
            stub,
            function: functions.remove(0),
            inputs: &variations.inputs,
            properties: &variations.properties,
            callees: self.callees(file),
        };
        inputs::ensure_fit(&recipe, &variations.textures)?;
        match file.language() {
            Language::Glsl => glsl::probe(&recipe, self.surroundings(file)),
            Language::Rust => rust::probe(&recipe, self.master),
        }
    }

    /// Takes the stand-in that checks/ has. Otherwise it fills each gap with a result that depends on
    /// every argument, and means nothing.
    fn stand_in(&self, callee: &TaskFile) -> Result<String> {
        let path = layout::join(STAND_INS, callee.name());
        if let Some(bytes) = self.master.course.framework.get(&path) {
            return Ok(project::text::decode(bytes));
        }
        let (task, _, stub) = self.entry(callee);
        let write = || {
            let mut fillings = Vec::new();
            for function in Signature::of_gaps(stub, callee.language())? {
                fillings.push(match callee.language() {
                    Language::Glsl => glsl::scrambled(&function)?,
                    Language::Rust => rust::scrambled(&function),
                });
            }
            self.master.marked(task, callee)?.filled(&fillings)
        };
        write().with_context(|| format!("a task calls `{}`, so that needs {path}", task.id))
    }

    fn surroundings(&self, file: &TaskFile) -> glsl::Surroundings {
        let has = |source: &Source, path: &str| {
            let mut origins = source.lines.iter().filter_map(|line| line.origin.as_ref());
            origins.any(|origin| origin.file.ancestors().any(|one| one.ends_with(Path::new(path))))
        };
        let readers = || self.stages.iter().filter(|(_, source)| has(source, &file.path));
        glsl::Surroundings {
            has_framework: readers().any(|(_, source)| has(source, SHADER_FRAMEWORK)),
            is_tessellation: readers().count() > 0
                && readers().all(|(stage, _)| stage.is_tessellation()),
        }
    }

    fn entry(&self, file: &TaskFile) -> &(&'a Task, &'a TaskFile, String) {
        let found = self.stubs.iter().find(|(_, one, _)| one.path == file.path);
        found.expect("every file of the master has a stub")
    }
}
