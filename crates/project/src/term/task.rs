//! One task of an assignment.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::Folder;
use crate::layout::{CHECKS, RUST_TASKS, SHADERS};

pub const MOST_POINTS: f64 = 1e6;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Task {
    pub id: String,
    pub points: f64,
    /// Whether it is for extra credit.
    #[serde(default)]
    pub extra: bool,
    /// The sections that must do it. It is extra credit for the others, so any name here sets `extra`.
    #[serde(default)]
    pub sections: Vec<String>,
    /// A task that is off stays solved in the starter, and is worth nothing.
    #[serde(default = "yes")]
    pub on: bool,
    /// Whether a person gives its mark. It then needs no file.
    #[serde(default)]
    pub by_hand: bool,
    /// What that person looks for. The handout and the marking page both show it.
    #[serde(default)]
    pub criteria: String,
    /// Whether each member of a team gets a mark of their own for it, as for an interview.
    #[serde(default)]
    pub individual: bool,
    /// A file that the student must make, from the normal map and the height map.
    pub packed_file: Option<String>,
    /// Names that its code may not use.
    #[serde(default)]
    pub forbids: Vec<String>,
    rust: Option<TaskFile>,
    glsl: Option<TaskFile>,
}

fn yes() -> bool {
    true
}

/// One file of a task, and how its probe is judged.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TaskFile {
    #[serde(rename = "file")]
    pub path: String,
    /// The path of its probe. If there is no such file, glapp writes the probe.
    pub probe: String,
    /// The code that a starter has in each of the file's gaps, in place of the solution.
    pub stubs: Vec<String>,
    /// Whether it is Rust that calls OpenGL, and is judged by what those calls draw.
    pub calls_gl: bool,
    /// An older assignment.toml may have this key, so it is accepted and ignored.
    #[serde(skip_serializing)]
    pub panels: IgnoredAny,
    pub heights: Heights,
    /// How far a number may be from the expected one.
    pub tolerance: f32,
    /// The fraction of a property's cases that may be outside the tolerance.
    pub slack: f32,
}

/// The height map that a GLSL probe is given.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Heights {
    /// Smooth, from 0.02 to 0.98.
    Hills,
    /// Equal to u.
    Ramp,
    /// 0.45 where u and v are both from 0.3 to 0.7, and 0.9 elsewhere.
    Walls,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Rust,
    Glsl,
}

impl Task {
    pub fn files(&self) -> impl Iterator<Item = &TaskFile> {
        self.rust.iter().chain(&self.glsl)
    }

    pub fn has_code(&self) -> bool {
        self.files().next().is_some()
    }

    /// Tells whether one of its files is among `paths`.
    pub fn is_among(&self, paths: &BTreeSet<String>) -> bool {
        self.files().any(|file| paths.contains(&file.path))
    }

    /// Validates the task. A file or a probe that assignment.toml does not name is named after its id.
    pub(super) fn complete(&mut self, project: &Folder) -> Result<()> {
        let id = &self.id;
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
        ensure!(
            !id.is_empty() && id.chars().all(is_plain),
            "an id has only letters, digits, - and _"
        );
        ensure!((0.0..=MOST_POINTS).contains(&self.points), "its points must be 0 or more");
        ensure!(
            self.has_code() || self.by_hand,
            "it needs a [task.glsl] or a [task.rust], or by-hand = true"
        );
        ensure!(
            !self.individual || !self.has_code(),
            "a team shares its code, so an `individual` task has none"
        );
        self.extra |= !self.sections.is_empty();
        let is_name = |name: &String| {
            !name.is_empty() && name.chars().all(|letter| is_plain(letter) && letter != '-')
        };
        ensure!(self.forbids.iter().all(is_name), "`forbids` has plain names, with no :: or ()");
        let existing_or =
            |rare: String, usual: String| if project.has(&rare) { rare } else { usual };
        if let Some(file) = &mut self.rust {
            let module = id.replace('-', "_");
            let path =
                existing_or(format!("{RUST_TASKS}/{id}.rs"), format!("{RUST_TASKS}/{module}.rs"));
            file.complete(path, format!("{CHECKS}/{id}.rs"));
        }
        if let Some(file) = &mut self.glsl {
            let probe = existing_or(format!("{CHECKS}/{id}.vert"), format!("{CHECKS}/{id}.frag"));
            file.complete(format!("{SHADERS}/{id}.glsl"), probe);
        }
        Ok(())
    }
}

impl Default for TaskFile {
    fn default() -> TaskFile {
        TaskFile {
            path: String::new(),
            probe: String::new(),
            stubs: Vec::new(),
            calls_gl: false,
            panels: IgnoredAny,
            heights: Heights::Hills,
            tolerance: 0.003,
            slack: 0.0,
        }
    }
}

impl TaskFile {
    pub fn language(&self) -> Language {
        if self.probe.ends_with(".rs") { Language::Rust } else { Language::Glsl }
    }

    /// Returns the last part of its path.
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Returns the name that a Rust file has as a module.
    pub fn module(&self) -> String {
        self.name().trim_end_matches(".rs").replace('-', "_")
    }

    fn complete(&mut self, usual_path: String, usual_probe: String) {
        if self.path.is_empty() {
            self.path = usual_path;
        }
        if self.probe.is_empty() {
            self.probe = usual_probe;
        }
    }
}

impl Language {
    /// Returns the folder of the tasks in this language, and of students' helpers.
    pub fn folder(self) -> &'static str {
        match self {
            Language::Rust => RUST_TASKS,
            Language::Glsl => SHADERS,
        }
    }
}
