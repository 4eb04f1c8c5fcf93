//! A student's commits, and how much of the work each one brought.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use check::log::Log;
use glsl::bare_code;
use jiff::Timestamp;
use project::start_of;
use serde::{Deserialize, Serialize};

use crate::master::{Master, files_of};
use crate::starter::Editor;

const MOST_COMMITS: usize = 500;

#[derive(Clone, Serialize, Deserialize)]
pub struct Commit {
    pub name: String,
    pub date: Timestamp,
    pub subject: String,
    pub is_by_staff: bool,
    /// The tasks whose files it changes.
    pub tasks: Vec<String>,
    /// Its share of all that the student added. Each task weighs as much as its points.
    pub growth: f64,
}

/// Lists the commits to the tasks and the write-up, the oldest first. glapp's own are left out.
pub fn of(log: &Log<'_>, master: &Master, editor: &Editor) -> Result<Vec<Commit>> {
    let assignment = &master.course.assignment;
    // The project may have moved, so these files count in any folder.
    let paths = assignment.task_files().map(|file| &file.path).chain([&assignment.write_up.file]);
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
            is_by_staff: log.is_by_staff(entry),
            tasks: Vec::new(),
            growth: 0.0,
        });
    }
    let patches: Vec<_> = entries.iter().map(|entry| added_lines(&entry.changes)).collect();
    for task in assignment.assigned() {
        let mut new_lines = vec![0.0; timeline.len()];
        for (_, file) in files_of([task]) {
            // A line counts once, and not if it is a comment, the stub's or the staff's.
            let stub = editor.with_heading(&file.path, master.stub(task, file)?);
            let mut seen: BTreeSet<String> = stub.lines().map(bare_code).collect();
            seen.insert(String::new());
            let ending = format!("/{}", file.path);
            for (index, commit) in timeline.iter_mut().enumerate() {
                let mut count = 0;
                let files = patches[index].iter().filter(|(name, _)| name.ends_with(&ending));
                for (_, added) in files {
                    count += added.iter().filter(|line| seen.insert(bare_code(line))).count();
                    if !commit.tasks.contains(&task.id) {
                        commit.tasks.push(task.id.clone());
                    }
                }
                new_lines[index] += if commit.is_by_staff { 0.0 } else { count as f64 };
            }
        }
        let all_lines: f64 = new_lines.iter().sum();
        for (commit, lines) in timeline.iter_mut().zip(new_lines) {
            commit.growth += task.points * lines / all_lines.max(1.0);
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
