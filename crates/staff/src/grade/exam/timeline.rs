//! A student's commits, and how much of the work each one brought.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use check::log::Log;
use check::{Course, Submission};
use glsl::bare_code;
use jiff::Timestamp;
use project::layout::{RUST, SHADERS};
use project::{Tree, layout, start_of, text};
use serde::{Deserialize, Serialize};

use crate::Master;
use crate::starter::Editor;

const MOST_COMMITS: usize = 500;

#[derive(Clone, Serialize, Deserialize)]
pub struct Commit {
    pub name: String,
    pub date: Timestamp,
    pub subject: String,
    /// An email address. Releases 1 and 2 did not store it.
    #[serde(default)]
    pub author: String,
    pub is_by_staff: bool,
    /// The tasks whose files it changes. In a whole project, the files' own names.
    pub tasks: Vec<String>,
    /// Its share of all that the student added. Each task weighs as much as its points.
    pub growth: f64,
}

/// Some of the work, which weighs as much as its points however many lines it takes.
#[derive(Default)]
pub struct Part {
    /// `None` for a whole application.
    task: Option<String>,
    points: f64,
    /// Its files, by their paths in the project.
    paths: Vec<String>,
    /// The lines that they came with, as bare code.
    given: BTreeSet<String>,
}

/// Makes a part of each task.
pub fn parts_of_tasks(master: &Master, editor: &Editor) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    for task in master.course.assigned() {
        let mut part = Part { task: Some(task.id.clone()), points: task.points, ..Part::default() };
        for file in task.files() {
            let stub = editor.with_heading(&file.path, master.stub(task, file)?);
            part.given.extend(stub.lines().map(bare_code));
            part.paths.push(file.path.clone());
        }
        parts.push(part);
    }
    Ok(parts)
}

impl Part {
    /// Makes one part of all the code that differs from the `original`, apart from the tasks' files.
    pub fn of_application(
        original: &Tree,
        submission: &Submission,
        log: &Log<'_>,
        course: &Course,
    ) -> Result<Part> {
        let work = &submission.work;
        let is_code = |path: &str| {
            layout::is_under_any(path, &[RUST, SHADERS]) && !course.owners.is_assigned(path)
        };
        let mut given = BTreeSet::new();
        for (_, file) in original.iter().filter(|(path, _)| is_code(path)) {
            given.extend(text::decode(file).lines().map(bare_code));
        }
        let changed = work
            .files
            .iter()
            .filter(|(path, file)| is_code(path) && original.get(*path) != Some(file));
        let mut paths: Vec<String> = changed.map(|(path, _)| path.clone()).collect();
        // A file's lines count from when they were written, under whatever name it had then.
        for entry in log.entries("--name-only --diff-filter=D", &[])? {
            let deleted =
                entry.changes.lines().filter_map(|path| path.strip_prefix(&submission.folder));
            paths.extend(deleted.filter(|path| is_code(path)).map(String::from));
        }
        let by_hand = course.assignment.marked().filter(|task| !task.has_code());
        Ok(Part {
            task: None,
            points: by_hand.map(|task| task.points).sum::<f64>().max(1.0),
            paths,
            given,
        })
    }
}

/// Lists the commits to the `parts` and to the write-up, the oldest first. glapp's own are left out.
pub fn of(log: &Log<'_>, parts: &[Part], write_up: &str) -> Result<Vec<Commit>> {
    // The project may have moved, so these files count in any folder.
    let paths = parts.iter().flat_map(|part| &part.paths).map(String::as_str).chain([write_up]);
    let patterns: Vec<String> = paths.map(|path| format!("*{path}")).collect();
    let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
    let entries =
        log.entries(&format!("-{MOST_COMMITS} -U0 --no-textconv --no-ext-diff"), &patterns)?;

    let mut timeline = Vec::new();
    for entry in &entries {
        timeline.push(Commit {
            name: entry.name.clone(),
            date: timestamp(entry.seconds),
            subject: start_of(&entry.subject, 200).into(),
            author: start_of(&entry.author, 100).into(),
            is_by_staff: log.is_by_staff(entry),
            tasks: Vec::new(),
            growth: 0.0,
        });
    }
    let patches: Vec<_> = entries.iter().map(|entry| added_lines(&entry.changes)).collect();
    for part in parts {
        // A line counts once, and not if it is a comment, the starter's or the staff's.
        let mut seen = part.given.clone();
        seen.insert(String::new());
        let mut new_lines = Vec::new();
        for (commit, patch) in timeline.iter_mut().zip(&patches) {
            let mut count = 0;
            for (heading, added) in patch {
                let Some(path) =
                    part.paths.iter().find(|path| heading.ends_with(&format!("/{path}")))
                else {
                    continue;
                };
                count += added.iter().filter(|line| seen.insert(bare_code(line))).count();
                let name = part.task.as_ref().unwrap_or(path);
                if !commit.tasks.contains(name) {
                    commit.tasks.push(name.clone());
                }
            }
            new_lines.push(if commit.is_by_staff { 0.0 } else { count as f64 });
        }
        let all_lines: f64 = new_lines.iter().sum();
        for (commit, lines) in timeline.iter_mut().zip(new_lines) {
            commit.growth += part.points * lines / all_lines.max(1.0);
        }
    }

    let all_growth: f64 = timeline.iter().map(|commit| commit.growth).sum();
    let mut own = Vec::new();
    for (commit, _) in timeline.into_iter().zip(&entries).filter(|(_, entry)| !entry.is_glapps()) {
        own.push(Commit { growth: commit.growth / all_growth.max(f64::EPSILON), ..commit });
    }
    Ok(own)
}

/// Reads seconds since 1970. A forged date can be anything, and then counts as 1970.
pub fn timestamp(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}

/// Lists the lines that a patch adds, by each file's `diff --git` line, which ends in its path.
fn added_lines(patch: &str) -> BTreeMap<&str, Vec<&str>> {
    let mut files = BTreeMap::new();
    for part in patch.split("\ndiff --git ") {
        let mut lines = part.lines();
        let heading = lines.next().unwrap_or_default().trim_end_matches('"');
        let mut added = Vec::new();
        for line in lines.filter(|line| !line.starts_with("+++ ")) {
            if let Some(text) = line.strip_prefix('+') {
                added.push(text);
            } else if line.starts_with("index ") && part.contains("\nBinary files ") {
                // git shows no lines of a file in UTF-16, so the line of its hashes stands for the change.
                added.push(line);
            }
        }
        files.insert(heading, added);
    }
    files
}
