//! instructor/ID.toml: a task's references, legal alternatives and known mistakes, each written as
//! a change to the solution.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::master::Master;
use crate::course::submission::Work;
use crate::course::{Part, Task, parse_toml};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Variations {
    #[serde(rename = "format")]
    _format: u32,
    /// What a student's output is compared with. With none, that is the solution.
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
    /// Another form of an earlier mistake has its id, and may leave this out.
    pub hint: String,
    /// Which of its files, for a task that has two.
    language: Option<Language>,
    /// Takes the place of the first gap.
    body: Option<String>,
    /// Pairs of text to find and text to put there, wherever it is found.
    edits: Vec<[String; 2]>,
    /// More files, by their paths.
    files: BTreeMap<String, String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Language {
    Rust,
    Glsl,
}

pub fn path(task: &Task) -> String {
    format!("instructor/{}.toml", task.id)
}

impl Variations {
    /// Those of one part. A task need have none.
    pub fn load(master: &Master, task: &Task, part: &Part) -> Result<Variations> {
        let path = path(task);
        let file = master.folder.tree(&[&path])?.remove(&path).unwrap_or_default();
        let mut all: Variations = parse_toml(&file, &master.folder.path(&path))?;
        for list in [&mut all.references, &mut all.alternatives, &mut all.mistakes] {
            list.retain(|one| {
                one.language.is_none_or(|language| (language == Language::Rust) == part.is_rust())
            });
        }
        let mut hints = BTreeMap::new();
        for Variation { id, hint, .. } in &mut all.mistakes {
            *hint = hints.entry(id.clone()).or_insert(hint.clone()).clone();
            ensure!(
                !id.is_empty() && !hint.is_empty(),
                "{path}: the mistake `{id}` needs an id and a hint."
            );
        }
        if all.references.is_empty() {
            all.references.push(Variation::named("solution"));
        }
        Ok(all)
    }
}

impl Variation {
    /// One that changes nothing.
    pub fn named(id: &str) -> Variation {
        Variation { id: id.into(), ..Variation::default() }
    }

    /// The master's solution with this change.
    pub fn apply(&self, master: &Master, task: &Task, part: &Part) -> Result<Work> {
        let mut text =
            crate::asset::text::decode(master.solution.file(&part.file).unwrap_or_default());
        if let Some(body) = &self.body {
            let marked = master.marked(task, part)?;
            text = marked.filled(&[std::slice::from_ref(body), &marked.gaps[1..]].concat())?;
        }
        for [old, new] in &self.edits {
            let edited = text.contains(old).then(|| text.replace(old, new));
            text = edited.with_context(|| {
                format!(
                    "{}: `{}` edits `{old}`, which is not in {}.",
                    path(task),
                    self.id,
                    part.file
                )
            })?;
        }
        let mut work = master.solution.clone();
        let files = self.files.iter().chain([(&part.file, &text)]);
        work.files.extend(files.map(|(path, text)| (path.clone(), text.as_bytes().into())));
        Ok(work)
    }
}
