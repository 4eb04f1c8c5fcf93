//! Compiling a task in the stages that really read it. A probe runs in the vertex or the fragment stage,
//! in GLSL 3.30, so it accepts some code that a tessellation stage refuses. This runs in the child process.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use gl::{Gpu, build};
use glsl::outline::{Declaration, Form};
use glsl::text::find_word;
use glsl::token::Code;
use glsl::{Diagnostic, Diagnostics, Reader, Shaders, Stage, directive, outline, portable};
use project::layout::SHADERS;
use project::{Folder, layout};

use crate::Trial;

/// What only the fragment stage has.
const FRAGMENT_WORDS: [&str; 8] = [
    "gl_FragCoord",
    "gl_FragDepth",
    "gl_FrontFacing",
    "gl_PointCoord",
    "discard",
    "dFdx",
    "dFdy",
    "fwidth",
];

/// The keywords that GLSL has gained by the version that tessellation needs.
const NEW_KEYWORDS: [&str; 3] = ["sample", "patch", "subroutine"];

/// Fails if one of the course's stages reads the task, and does not compile with it. The other tasks are
/// stubs there. `probe` is the code of the probe's own stage, which has compiled.
pub fn ensure_compiles(gpu: &Gpu, trial: &Trial, probe: &Code) -> Result<()> {
    // A later text takes the place of an earlier one.
    let folder = Folder::of_texts(trial.texts.iter().chain(&trial.behind_stand_ins));
    for path in stages_unlike_the_probe(trial) {
        let (stage, source) = Reader::new(&folder, &trial.switches).stage(path)?;
        if !source.has_file(Path::new(&trial.file.path)) {
            continue;
        }
        let shaders = Shaders::of(vec![(stage, source)]);
        let (stage, source) = &shaders.stages[0];
        let code = build::expand(gpu, source)?;
        let mut errors = Vec::from_iter(word_that_it_lacks(trial, *stage, &code, probe));
        if errors.is_empty()
            && (gpu.driver.has_tessellation || !stage.is_tessellation())
            && let Err(error) = build::review(gpu, *stage, source, &mut Vec::new())
        {
            Diagnostics(errors) = error.downcast()?;
        }
        if let Some(error) = errors.into_iter().find(Diagnostic::is_error) {
            let mut error = in_students_file(error, trial, &code);
            let message = error.message.trim_end_matches('.');
            error.message = format!("{message}. This file is compiled as part of {path}.");
            return Err(Diagnostics::from(error).into());
        }
    }
    Ok(())
}

/// Lists the course's stages that are of another kind than the probe, or have another `#version`.
fn stages_unlike_the_probe(trial: &Trial) -> Vec<&String> {
    let kind_of = |path: &str| {
        (Stage::of_file(path), trial.texts.get(path).and_then(|text| version_of(text)))
    };
    let mut paths = Vec::new();
    for path in trial.texts.keys() {
        let is_stage = layout::is_under(path, SHADERS) && Stage::of_file(path).is_some();
        let is_own_scene = trial.students.contains(path) && *path != trial.file.path;
        if is_stage && !is_own_scene && kind_of(path) != kind_of(&trial.file.probe) {
            paths.push(path);
        }
    }
    paths
}

/// Returns the number after `#version`.
fn version_of(text: &str) -> Option<&str> {
    let (_, rest) = text.lines().filter_map(directive).find(|(name, _)| *name == "version")?;
    rest.split_whitespace().next()
}

/// Finds a word in the student's code that the probe allows, and this stage does not. It needs no
/// driver, so one that has no tessellation gives the same error as the others.
fn word_that_it_lacks(
    trial: &Trial,
    stage: Stage,
    code: &Code,
    probe: &Code,
) -> Option<Diagnostic> {
    let error_at = |index: usize, fault: &str| {
        let (origin, column) = code.users_place(index)?;
        let error = Diagnostic::error(format!("`{}` {fault}", code.text(index)));
        trial.is_students(&origin.file).then(|| error.at(origin, column))
    };
    for keyword in NEW_KEYWORDS.iter().filter(|_| stage.is_tessellation()) {
        if let Some(index) = portable::first_use_as_name(code, keyword) {
            return error_at(index, "is a keyword in GLSL 4, so choose another name");
        }
    }
    let missing = &functions_in(probe) - &functions_in(code);
    (0..code.tokens.len()).find_map(|index| {
        let word = code.text(index);
        if stage != Stage::Fragment && FRAGMENT_WORDS.contains(&word) {
            error_at(index, "is only for the fragment stage")
        } else if missing.contains(word) && code.text(index + 1) == "(" {
            error_at(index, "cannot be called in this stage")
        } else {
            None
        }
    })
}

/// Names the functions that have a body.
fn functions_in(code: &Code) -> BTreeSet<String> {
    let mut declared = outline::of_code(code);
    declared.retain(|one| matches!(one.form, Form::Function { has_body: true, .. }));
    declared.into_iter().map(|one| one.name).collect()
}

/// If the task and the stage both declare a name, the driver points at the later one. This moves such
/// an error to the task's line.
fn in_students_file(error: Diagnostic, trial: &Trial, code: &Code) -> Diagnostic {
    let Some((theirs, _)) = error.place.as_ref().filter(|(at, _)| !trial.is_students(&at.file))
    else {
        return error;
    };
    for Declaration { name, kind_token, .. } in outline::of_code(code) {
        if let Some((own, column)) = code.users_place(kind_token + 1)
            && trial.is_students(&own.file)
            && find_word(&theirs.text, &name).next().is_some()
        {
            let place = format!("{}:{}", theirs.file.display(), theirs.number);
            let message = format!("{place} has the name `{name}` too, and yours does not fit it");
            return Diagnostic::error(message).at(own, column);
        }
    }
    error
}
