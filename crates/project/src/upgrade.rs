//! Converting what releases 1 and 2 stored in a project to today's form.
//!
//! Nothing here writes a file. A tagged commit cannot be changed, so it is upgraded in memory each time
//! that it is read. `starter` and `hand-out` write the result of the same edits.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::layout::{ORIGINALS, SHADERS, UPGRADE_FILE};
use crate::term::load;
use crate::term::look::Look;
use crate::{Assignment, Folder, Manifest, Task, Term, Tree, layout, parse_toml, text};

/// The note that is printed for a project that [`is_old`].
pub const NOTE: &str = "this project comes from an earlier glapp, so today's framework and probes take the \
    place of its own. `glapp starter` updates it.";

/// Both releases had this file among their shaders. It is now inside a library.
const OLD_SHADER: &str = "framework/show.glsl";
/// Neither had this one.
const NEW_SHADER: &str = "framework/parameters.glsl";

/// The edits to students' own files. They name tasks, so they are data: checks/upgrade.toml.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Edits {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(rename = "file", default)]
    files: Vec<FileEdits>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct FileEdits {
    path: String,
    /// Text that only an old version of the file has.
    is_old_if_it_has: String,
    /// Pairs of text to find and text to put there. Text that a student has changed is not found, and stays.
    edits: Vec<[String; 2]>,
}

impl Edits {
    pub fn load(project: &Folder) -> Result<Edits> {
        if !project.has(UPGRADE_FILE) {
            return Ok(Edits::default());
        }
        parse_toml(&project.read(UPGRADE_FILE)?, Path::new(UPGRADE_FILE))
    }

    /// Returns the file's new text, or `None` if it is up to date.
    pub fn of_file(&self, path: &str, file: &[u8]) -> Option<String> {
        let rules = self.files.iter().find(|rules| rules.path == path)?;
        let mut text = text::decode(file);
        if !text.contains(&rules.is_old_if_it_has) {
            return None;
        }
        for [old, new] in &rules.edits {
            text = text.replacen(old, new, 1);
        }
        Some(text)
    }

    pub fn apply(&self, files: &mut Tree) {
        for (path, file) in files {
            if let Some(text) = self.of_file(path, file) {
                *file = text.as_bytes().into();
            }
        }
    }
}

/// Tells whether a project has not been updated since release 1 or 2.
pub fn is_old(project: &Folder) -> bool {
    are_old(&project.clone().inner(SHADERS))
}

fn are_old(shaders: &Folder) -> bool {
    shaders.has(OLD_SHADER) && !shaders.has(NEW_SHADER)
}

/// Returns a project as an update would leave it. One that is up to date comes back as it is.
pub fn project(folder: &Folder) -> Result<Folder> {
    if !is_old(folder) && !has_old_file(&folder.clone().inner(SHADERS))? {
        return Ok(folder.clone());
    }
    let places = [layout::CONTENTS, &[layout::MANIFEST_FILE]].concat();
    upgraded(folder.tree(&places)?, is_old(folder))
}

/// Does the same for a folder of shaders.
pub fn shaders(folder: Folder) -> Result<Folder> {
    if !are_old(&folder) && !has_old_file(&folder)? {
        return Ok(folder);
    }
    let files = folder.tree(&[""])?.into_iter();
    let files = files.map(|(name, file)| (layout::join(SHADERS, &name), file));
    Ok(upgraded(files.collect(), are_old(&folder))?.inner(SHADERS))
}

/// A student can bring an old file back after an update, as when they merge and keep their own side.
fn has_old_file(shaders: &Folder) -> Result<bool> {
    let edits = Edits::load(&crate::built_in())?;
    for FileEdits { path, .. } in &edits.files {
        if let Some(name) = layout::inside(path, SHADERS)
            && let Ok(file) = shaders.read(name)
            && edits.of_file(path, &file).is_some()
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn upgraded(mut files: Tree, needs_framework: bool) -> Result<Folder> {
    if needs_framework {
        add_todays_framework(&mut files)?;
    }
    Edits::load(&crate::built_in())?.apply(&mut files);
    Ok(Folder::in_memory(files))
}

/// Puts this program's own probes and shaders around the tasks of an old project.
fn add_todays_framework(files: &mut Tree) -> Result<()> {
    let framework = crate::built_in().tree(&[layout::CHECKS, SHADERS, layout::RUST_TASKS]);
    let old_text: String = files
        .iter()
        .filter(|(path, _)| !layout::is_under(path, layout::DATA))
        .map(|(_, file)| text::decode(file))
        .collect();
    for (path, file) in framework.context("cannot open a project from an earlier release")? {
        let is_task = layout::is_application(&path) && text::decode(&file).contains("// BEGIN ");
        let is_students = is_task || layout::OWN_FILES.contains(&path.as_str());
        // The solution must not stand in for a task's file that the project names, and has lost.
        let is_lost = is_task && old_text.contains(path.rsplit('/').next().unwrap_or_default());
        if !is_students || !(files.contains_key(&path) || is_lost) {
            files.insert(path, file);
        }
    }
    files.remove(ORIGINALS);
    Ok(())
}

/// Release 1's starter.json has no list of solutions. A task's file was the framework's only if it came solved.
pub(crate) fn went_out_solved(task: &Task, starter: &Manifest) -> bool {
    task.files().any(|file| starter.framework.contains_key(&file.path))
}

/// Tells whether a course.toml with these keys has format 1, in which it is itself the one assignment.
pub(crate) fn is_one_assignment(keys: &toml::Table) -> bool {
    let has_todays_format = keys.get("format") == Some(&load::FORMAT.into());
    !has_todays_format && !keys.contains_key("term") && !keys.is_empty()
}

/// Makes a term of that `only` assignment. A task that it shares with one of the assignments
/// `outside` the term is removed from that one.
pub(crate) fn term_of_one(mut only: Assignment, mut outside: Vec<Assignment>) -> Term {
    only.name = only.tag.clone();
    let has_same_work = |other: &&Assignment| only.assigned().any(|task| other.has(task));
    if let Some(same) = outside.iter().find(has_same_work) {
        only.folder = same.folder.clone();
        only.pictures = same.pictures.clone();
    }
    // Where it takes only some of an assignment's tasks, the rest must go out solved.
    let mut given = Vec::new();
    for other in &mut outside {
        if only.tasks.iter().any(|task| other.has(task)) {
            given.push(other.name.clone());
            given.extend(other.needs.clone());
        }
        other.tasks.retain(|task| !only.has(task));
    }
    Term {
        _format: 1,
        order: vec![only.name.clone()],
        assignments: vec![only],
        outside,
        needed: BTreeSet::new(),
        given,
        given_except: Vec::new(),
        seed: None,
        staff: Vec::new(),
        has_workflow: false,
        look: Look::default(),
    }
}
