//! What the probes gave for the solution and for each known mistake. Their source is not here.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use project::layout::ANSWERS;
use project::{TaskFile, parse_json};
use serde::{Deserialize, Serialize};

use super::property::{Panel, Property};
use crate::{Cases, Course};

/// The id of a mistake that every task has: code that gives the same results as the stub.
pub const NO_EFFECT: &str = "no-effect";

/// The answer key: the answers of every probe, by its path.
pub type Key = BTreeMap<String, Answers>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Answers {
    pub format: u32,
    /// A hash of all that they were worked out from.
    pub inputs: String,
    /// The task's file as the starter has it.
    pub stub: String,
    #[serde(default)]
    pub properties: Vec<Property>,
    /// What glapp has written for this task, by the paths that they take in a check: its probe, unless
    /// checks/ has one, and a stand-in for each task that its solution calls.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    /// By the names of their samplers.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub textures: BTreeMap<String, ProbeTexture>,
    /// A student's cases pass if they agree with any one of these.
    pub references: Vec<Cases>,
    pub mistakes: Vec<Mistake>,
}

/// A texture of floats that a GLSL probe brings. It is clamped at its edges.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProbeTexture {
    pub size: [u8; 2],
    /// GLSL for a float or a vec3, from the vec2 `uv` and from `seed`, a float from 0 to 1.
    pub texel: String,
    /// Whether a read gives the nearest texel, and does not blend.
    #[serde(default)]
    pub nearest: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mistake {
    pub id: String,
    pub hint: String,
    /// The share of the points that it earns. With `None`, the weights of its broken properties decide.
    pub share: Option<f64>,
    #[serde(rename = "output")]
    pub cases: Cases,
}

/// Returns where the answers of a file's probe are kept.
pub fn path(file: &TaskFile) -> String {
    let probe_name = file.probe.rsplit('/').next().unwrap_or_default();
    format!("{ANSWERS}/{probe_name}.json")
}

pub fn load(course: &Course) -> Result<Key> {
    let mut key = Key::new();
    for file in course.checkable_files() {
        key.insert(file.probe.clone(), Answers::load(course, file)?);
    }
    Ok(key)
}

impl Answers {
    pub fn load(course: &Course, file: &TaskFile) -> Result<Answers> {
        let path = path(file);
        let missing = format!(
            "{path} is missing. Restore it from git; in the master, the command `answers` makes it."
        );
        let stored = course.framework.get(&path).context(missing.clone())?;
        let answers: Answers = parse_json(stored, Path::new(&path))?;
        ensure!(!answers.references.is_empty() && !answers.properties.is_empty(), missing);
        let TaskFile { path, probe, .. } = file;
        let has_probe = answers.files.contains_key(probe) || course.framework.contains_key(probe);
        ensure!(has_probe, "{path} needs the probe {probe}.");
        Ok(answers)
    }

    /// Returns the panels of the reference that `found` is nearest to.
    pub fn nearest_panels(&self, file: &TaskFile, found: &Cases) -> Vec<Panel<'_>> {
        let each = self.references.iter().map(|one| Panel::all(file, &self.properties, one));
        let wrong_count = |panels: &Vec<Panel<'_>>| {
            panels.iter().map(|one| one.wrong_ones(found).len()).sum::<usize>()
        };
        each.min_by_key(wrong_count).unwrap_or_default()
    }

    /// Lists the lines of the stub that declare what the probe uses.
    pub fn signatures(&self) -> impl Iterator<Item = &str> {
        let is_declaration =
            |line: &&str| line.starts_with(char::is_alphabetic) && line.ends_with(['{', '[']);
        let declarations = self.stub.lines().filter(is_declaration);
        declarations.map(|line| line.trim_end_matches(['{', '[', '&', '=', ' ']))
    }
}
