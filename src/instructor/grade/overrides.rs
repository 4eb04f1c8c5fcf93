//! overrides/ID.toml: marks that a person gave. glapp only ever adds to the end of these files.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use toml::Spanned;

use super::folder::{GradesFolder, file_name};
use super::policy::Points;
use super::sheet::roster::Student;
use crate::course::Course;
use crate::project::stored::{FORMAT, line_of, parse_toml};
use crate::project::{files, text};
use crate::term::assignment::Process;
use crate::words::Choice;

const OVERRIDES: &str = "overrides";

/// An override of this, for 0 points, says that the work is the student's own, though the given
/// solutions had arrived.
pub const GIVEN: &str = "given";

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
    pub reason: Reason,
    /// The commit that was looked at, or its first digits.
    pub commit: String,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(from = "String")]
pub enum Reason {
    /// `--accept` wrote it.
    AcceptedSuggestion,
    Given(String),
}

impl Reason {
    pub fn words(&self) -> &str {
        match self {
            Reason::AcceptedSuggestion => "As suggested.",
            Reason::Given(words) => words,
        }
    }
}

impl From<String> for Reason {
    fn from(words: String) -> Reason {
        if words == Reason::AcceptedSuggestion.words() {
            Reason::AcceptedSuggestion
        } else {
            Reason::Given(words)
        }
    }
}

impl Override {
    pub fn is_for(&self, commit: &str) -> bool {
        commit.starts_with(&self.commit.to_lowercase())
    }

    fn validate(&self, course: &Course) -> Result<()> {
        let id = self.task.get_ref();
        let of_task = course.assigned().find(|task| task.id == *id).map(|task| task.points);
        let of_process = course
            .assignment
            .process_marks()
            .find(|(process, _)| process.is(id))
            .map(|(_, max)| max);
        let Some(most) = of_task.or(of_process).or((id == GIVEN).then_some(0.0)) else {
            bail!("there is no task {id}. grades.csv has their names.");
        };
        ensure!(self.points.0 <= most, "{id} is worth only {most}.");
        ensure!(!self.reason.words().trim().is_empty(), "give a reason. The student will read it.");
        let is_hash =
            self.commit.len() >= 7 && self.commit.chars().all(|digit| digit.is_ascii_hexdigit());
        ensure!(is_hash, "commit needs 7 or more digits of the commit that you marked.");
        Ok(())
    }

    fn contradicts(&self, other: &Override) -> bool {
        let is_same_commit =
            self.is_for(&other.commit.to_lowercase()) || other.is_for(&self.commit.to_lowercase());
        self.task == other.task && is_same_commit && self.points.0 != other.points.0
    }
}

fn path_of(folder: &GradesFolder, id: &str) -> PathBuf {
    folder.path(OVERRIDES).join(format!("{}.toml", file_name(id)))
}

impl Overrides {
    /// Makes the folder of overrides, and lists the files in it that are no student's.
    pub fn unused_files(folder: &GradesFolder, class: &[Student]) -> Result<Vec<PathBuf>> {
        let place = folder.path(OVERRIDES);
        std::fs::create_dir_all(&place).map_err(|error| files::explain("make", &place, &error))?;
        let used: BTreeSet<PathBuf> =
            class.iter().map(|student| path_of(folder, &student.id)).collect();
        let mut unused = Vec::new();
        for entry in std::fs::read_dir(place)?.flatten() {
            let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
            if !is_hidden && !used.contains(&entry.path()) {
                unused.push(entry.path());
            }
        }
        Ok(unused)
    }

    /// Reports the faults of every file at once.
    pub fn validate_all(folder: &GradesFolder, course: &Course, class: &[Student]) -> Result<()> {
        let mut faults = Vec::new();
        for student in class {
            if let Err(fault) = Overrides::load(folder, course, &student.id) {
                faults.push(format!("{fault:#}"));
            }
        }
        ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
        Ok(())
    }

    pub fn load(folder: &GradesFolder, course: &Course, id: &str) -> Result<Overrides> {
        let path = path_of(folder, id);
        if !path.exists() {
            return Ok(Overrides::default());
        }
        let file = files::read(&path)?;
        let overrides: Overrides = parse_toml(&file, &path)?;
        let line = |one: &Override| line_of(&file, one.task.span().start);
        for (index, one) in overrides.all.iter().enumerate() {
            let place = format!("{}:{}", path.display(), line(one));
            one.validate(course).context(place.clone())?;
            if let Some(other) = overrides.all[..index].iter().find(|other| other.contradicts(one))
            {
                let (line, task) = (line(other), &one.task);
                bail!(
                    "{place}: line {line} gives {task} other points for the same commit. Keep one."
                );
            }
        }
        Ok(overrides)
    }

    /// Finds the task's override for `commit`, or else its last for any other.
    pub fn find(&self, task: &str, commit: &str) -> Option<&Override> {
        let of_task = || self.all.iter().filter(|one| one.task.get_ref() == task);
        of_task().rfind(|one| one.is_for(commit)).or(of_task().next_back())
    }

    pub fn only_for(&self, commit: &str) -> Overrides {
        let all = self.all.iter().filter(|one| one.is_for(commit)).cloned().collect();
        Overrides { all, _format: FORMAT }
    }

    /// Adds the suggested mark for commits.
    pub fn accept(folder: &GradesFolder, id: &str, points: f64, commit: &str) -> Result<()> {
        let path = path_of(folder, id);
        let old = if path.exists() {
            text::decode(&files::read(&path)?)
        } else {
            format!("format = {FORMAT}")
        };
        let (task, reason) = (Process::Commits.name(), Reason::AcceptedSuggestion.words());
        let new = format!(
            "[[override]]\ntask = \"{task}\"\npoints = {points}\nreason = \"{reason}\"\ncommit = \"{commit:.12}\"\n"
        );
        files::write(&path, format!("{}\n\n{new}", old.trim_end()).as_bytes())
    }
}
