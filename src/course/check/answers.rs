//! What the probes gave for the solution and for each known mistake. Their source is not here.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::cases::Cases;
use crate::course::Course;
use crate::project::layout::{self, ANSWERS, OLDER_STUBS};
use crate::project::stored::parse_json;
use crate::project::text;
use crate::shader::text::bare_code;
use crate::term::task::TaskFile;

/// The id of a mistake that every task has, whose cases are the stub's.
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
    /// A student's cases pass if they agree with any one of these.
    pub references: Vec<Cases>,
    pub mistakes: Vec<Mistake>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mistake {
    pub id: String,
    pub hint: String,
    #[serde(rename = "output")]
    pub cases: Cases,
}

pub struct Difference<'a> {
    /// The nearest reference.
    pub expected: &'a Cases,
    pub words: String,
    pub mistake: Option<&'a Mistake>,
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

/// Tells whether `text` has the code of a stub from an earlier release.
pub fn is_older_stub(course: &Course, text: &str) -> bool {
    let mut older = course.framework.iter().filter(|(path, _)| layout::is_under(path, OLDER_STUBS));
    older.any(|(_, stub)| bare_code(text) == bare_code(&text::decode(stub)))
}

impl Answers {
    pub fn load(course: &Course, file: &TaskFile) -> Result<Answers> {
        course.ensure_probe(file)?;
        let path = path(file);
        let missing = format!(
            "{path} is missing. Restore it from git; in the master, `glapp answers` makes it."
        );
        let stored = course.framework.get(&path).context(missing.clone())?;
        let answers: Answers = parse_json(stored, Path::new(&path))?;
        ensure!(!answers.references.is_empty(), missing);
        Ok(answers)
    }

    /// Compares a student's cases with the nearest reference. Returns `None` if they pass.
    pub fn compare(&self, file: &TaskFile, found: &Cases) -> Option<Difference<'_>> {
        let wrong_count = |reference: &&Cases| found.wrong_ones(reference, file.tolerance).len();
        let expected = self.references.iter().min_by_key(wrong_count)?;
        let words = found.first_fault(expected, file)?;

        let (mut nearest, mut best_likeness) = (None, f32::MIN);
        for mistake in &self.mistakes {
            if let Some(likeness) = likeness(found, &mistake.cases, expected, file.tolerance)
                && likeness > best_likeness
            {
                nearest = Some(mistake);
                best_likeness = likeness;
            }
        }
        Some(Difference { expected, words, mistake: nearest })
    }

    /// Lists the lines of the stub that declare what the probe uses.
    pub fn signatures(&self) -> impl Iterator<Item = &str> {
        let is_declaration =
            |line: &&str| line.starts_with(char::is_alphabetic) && line.ends_with(['{', '[']);
        let declarations = self.stub.lines().filter(is_declaration);
        declarations.map(|line| line.trim_end_matches(['{', '[', '&', '=', ' ']))
    }
}

/// Scores how like a known mistake's cases the `found` ones are, up to 1. Returns `None` if they are
/// too unlike for its hint to be given.
fn likeness(found: &Cases, mistaken: &Cases, expected: &Cases, tolerance: f32) -> Option<f32> {
    /// The share of the telling cases that must be alike.
    const ENOUGH: f32 = 0.8;
    let (mut telling, mut alike, mut total_distance) = (0.0, 0.0, 0.0);
    for case in 0..expected.len() {
        // A case that both get right tells nothing.
        let mistakes_error = mistaken.distance(expected, case);
        if mistakes_error <= tolerance && found.distance(expected, case) <= tolerance {
            continue;
        }
        // The mistake may be built on another legal reference than the student's code is. So allow
        // a distance that is small beside the mistake's own error.
        let allowed = (0.3 * mistakes_error).min(0.25).max(tolerance);
        let distance = found.distance(mistaken, case);
        telling += 1.0;
        total_distance += distance.min(1.0);
        if distance <= allowed {
            alike += 1.0;
        }
    }
    (alike >= ENOUGH * telling).then_some((alike - total_distance) / telling)
}
