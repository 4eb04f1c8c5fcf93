//! overrides/ID.toml: marks that a person gave. glapp only ever adds to the end of these files.

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use toml::Spanned;

use super::out::{Out, file_name};
use super::policy::Points;
use super::sheet::roster::Student;
use crate::asset::{files, text};
use crate::console::notice;
use crate::course::{Course, FORMAT, line_of, parse_toml};

/// The reason of an override that `--accept` wrote.
pub const ACCEPTED: &str = "As suggested.";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Overrides {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(rename = "override")]
    all: Vec<Override>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Override {
    /// A task's id, or one of the process marks.
    task: Spanned<String>,
    pub points: Points,
    pub reason: String,
    /// The commit that was looked at, or its first digits.
    pub commit: String,
}

impl Override {
    pub fn is_for(&self, commit: &str) -> bool {
        commit.starts_with(&self.commit.to_lowercase())
    }
}

fn name(id: &str) -> String {
    format!("overrides/{}.toml", file_name(id))
}

impl Overrides {
    /// Reports the faults of every file at once.
    pub fn validate_all(out: &Out, course: &Course, class: &[Student]) -> Result<()> {
        let folder = out.path("overrides");
        std::fs::create_dir_all(&folder)
            .map_err(|error| files::explain("make", &folder, &error))?;
        for entry in std::fs::read_dir(folder)?.flatten() {
            let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
            if !is_hidden
                && class.iter().all(|student| out.path(&name(&student.id)) != entry.path())
            {
                notice!(
                    "note: {} is not used, because it is not ID.toml for any student.",
                    entry.path().display()
                );
            }
        }
        let faults =
            class.iter().filter_map(|student| Overrides::load(out, course, &student.id).err());
        let faults: Vec<String> = faults.map(|fault| format!("{fault:#}")).collect();
        ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
        Ok(())
    }

    pub fn load(out: &Out, course: &Course, id: &str) -> Result<Overrides> {
        let path = out.path(&name(id));
        if !path.exists() {
            return Ok(Overrides::default());
        }
        let file = files::read(&path)?;
        let overrides: Overrides = parse_toml(&file, &path)?;
        let line = |one: &Override| line_of(&file, one.task.span().start);
        for (index, one) in overrides.all.iter().enumerate() {
            let (place, task) = (format!("{}:{}", path.display(), line(one)), one.task.get_ref());
            let most = course.assigned().find(|known| known.id == *task).map(|known| known.points);
            let most = most.or(course.process.get(task).copied());
            let most = most.with_context(|| {
                format!("{place}: there is no task {task}. grades.csv has their names.")
            })?;
            ensure!(one.points.0 <= most, "{place}: {task} is worth only {most}.");
            ensure!(
                !one.reason.trim().is_empty(),
                "{place}: give a reason. The student will read it."
            );
            let is_hash =
                one.commit.len() >= 7 && one.commit.chars().all(|digit| digit.is_ascii_hexdigit());
            ensure!(
                is_hash,
                "{place}: commit needs 7 or more digits of the commit that you marked."
            );
            let disagrees = |other: &&Override| {
                let is_same_commit = other.is_for(&one.commit.to_lowercase())
                    || one.is_for(&other.commit.to_lowercase());
                other.task == one.task && is_same_commit && other.points.0 != one.points.0
            };
            if let Some(other) = overrides.all[..index].iter().find(disagrees) {
                bail!(
                    "{place}: line {} gives {task} other points for the same commit. Keep one.",
                    line(other)
                );
            }
        }
        Ok(overrides)
    }

    /// The task's override for `commit`, or else its last for any other.
    pub fn find(&self, task: &str, commit: &str) -> Option<&Override> {
        self.all
            .iter()
            .filter(|one| one.task.get_ref() == task)
            .max_by_key(|one| one.is_for(commit))
    }

    pub fn only_for(&self, commit: &str) -> Overrides {
        Overrides {
            all: self.all.iter().filter(|one| one.is_for(commit)).cloned().collect(),
            _format: FORMAT,
        }
    }

    /// Adds the suggested mark for commits.
    pub fn accept(out: &Out, id: &str, points: f64, commit: &str) -> Result<()> {
        let path = out.path(&name(id));
        let old = if path.exists() {
            text::decode(&files::read(&path)?)
        } else {
            format!("format = {FORMAT}\n")
        };
        let new = format!(
            "[[override]]\ntask = \"commits\"\npoints = {points}\nreason = \"{ACCEPTED}\"\ncommit = \"{commit:.12}\"\n"
        );
        files::write(&path, format!("{}\n\n{new}", old.trim_end()).as_bytes())
    }
}
