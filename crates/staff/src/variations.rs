//! instructor/ID.toml: a task's inputs and properties, and its references, legal alternatives and known
//! mistakes. Each of those three is written as a change to the solution.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use check::Work;
use check::checker::answers::ProbeTexture;
use project::layout::INSTRUCTOR;
use project::{Language, Task, TaskFile, parse_toml};
use serde::Deserialize;

use crate::Master;
use crate::probes::properties::{self, Listed};

/// The id of the reference that changes nothing.
pub const SOLUTION: &str = "solution";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Variations {
    #[serde(rename = "format")]
    _format: u32,
    /// What each parameter is given, in a probe that glapp writes.
    pub inputs: BTreeMap<String, String>,
    pub textures: BTreeMap<String, ProbeTexture>,
    #[serde(rename = "property")]
    pub properties: Vec<Listed>,
    /// What a student's cases are compared with. With none, that is the solution.
    #[serde(rename = "reference")]
    pub references: Vec<Variation>,
    #[serde(rename = "alternative")]
    pub alternatives: Vec<Variation>,
    #[serde(rename = "mistake")]
    pub mistakes: Vec<Variation>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Variation {
    pub id: String,
    /// A mistake that repeats an earlier one's id may leave this out.
    pub hint: String,
    /// The fraction of the points that a mistake earns. With none, its broken properties decide.
    pub share: Option<f64>,
    /// Which of its files, for a task that has two.
    language: Option<Language>,
    /// Takes the place of the first gap.
    body: Option<String>,
    /// Pairs of text to find and text to put there, wherever it is found.
    edits: Vec<[String; 2]>,
    /// More files, by their paths.
    files: BTreeMap<String, String>,
}

pub fn path(task: &Task) -> String {
    format!("{INSTRUCTOR}/{}.toml", task.id)
}

impl Variations {
    /// Loads those of one of a task's files.
    pub fn load(master: &Master, task: &Task, file: &TaskFile) -> Result<Variations> {
        let path = path(task);
        let stored = master.folder.tree(&[&path])?.remove(&path).unwrap_or_default();
        let mut all: Variations = parse_toml(&stored, &master.folder.path(&path))?;
        let applies =
            |language: Option<Language>| language.is_none_or(|one| one == file.language());
        for list in [&mut all.references, &mut all.alternatives, &mut all.mistakes] {
            list.retain(|one| applies(one.language));
        }
        all.properties.retain(|one| applies(one.language));
        let has_own_probe = master.course.framework.contains_key(&file.probe);
        if !has_own_probe {
            all.properties = properties::with_the_usual(all.properties);
        }
        properties::ensure_sound(&all.properties, has_own_probe).with_context(|| path.clone())?;

        // Mistakes with the same id all take the hint and the share of the first.
        let mut first_forms = BTreeMap::new();
        for Variation { id, hint, share, .. } in &mut all.mistakes {
            (*hint, *share) =
                first_forms.entry(id.clone()).or_insert((hint.clone(), *share)).clone();
            ensure!(
                !id.is_empty() && !hint.is_empty(),
                "{path}: the mistake `{id}` needs an id and a hint."
            );
            let is_share = share.is_none_or(|share| (0.0..1.0).contains(&share));
            ensure!(is_share, "{path}: the share of `{id}` must be 0 or more, and under 1.");
        }
        if all.references.is_empty() {
            all.references.push(Variation { id: SOLUTION.into(), ..Variation::default() });
        }
        Ok(all)
    }
}

impl Variation {
    /// Returns the master's solution with this change.
    pub fn apply(&self, master: &Master, task: &Task, file: &TaskFile) -> Result<Work> {
        let mut text = master.solution.text(&file.path);
        if let Some(body) = &self.body {
            let marked = master.marked(task, file)?;
            let mut fillings = marked.gaps.clone();
            fillings[0] = body.clone();
            text = marked.filled(&fillings)?;
        }
        for [old, new] in &self.edits {
            let (id, source) = (&self.id, path(task));
            ensure!(
                text.contains(old),
                "{source}: `{id}` edits `{old}`, which is not in {}.",
                file.path
            );
            text = text.replace(old, new);
        }
        let mut work = master.solution.clone();
        for (path, helper) in &self.files {
            work.set_text(path, helper);
        }
        work.set_text(&file.path, &text);
        Ok(work)
    }
}
