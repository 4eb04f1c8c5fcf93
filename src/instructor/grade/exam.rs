//! All that a program can find out about one commit. No policy is in it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::asset::codecs;
use crate::asset::image::Image;
use crate::course::Course;
use crate::course::git::Git;
use crate::course::submission::Submission;
use crate::course::verdict::Verdict;
use crate::course::work::Work;
use crate::course::write_up::WriteUp;
use crate::instructor::digest::fingerprint;
use crate::instructor::starter::{FIRST_COMMIT, UPDATE_COMMIT};
use crate::project::folder::Folder;
use crate::project::layout::{self, MANIFEST_FILE, RUST_TASKS, SHADERS};
use crate::project::manifest::Manifest;
use crate::project::owner::Owner;
use crate::words::{some_of, start_of};

/// How much of one file the report shows, in characters.
const LONGEST_TEXT: usize = 100_000;
const MOST_HELPERS: usize = 30;
const MOST_COMMITS: usize = 500;

#[derive(Serialize, Deserialize)]
pub struct Exam {
    pub format: u32,
    /// A hash of all that decides the outcome, apart from the commit.
    pub examiner: String,
    pub commit: String,
    pub date: Timestamp,
    pub verdicts: Vec<Verdict>,
    /// The tasks whose solutions had been handed out before the commit.
    pub given: Vec<String>,
    /// Why the shaders do not compile together, if they do not.
    pub shader_errors: Option<String>,
    pub write_up: Result<WriteUp, String>,
    pub build_files: Vec<String>,
    pub timeline: Vec<Commit>,
    /// Things for a person to look at.
    pub flags: Vec<String>,
    /// The tasks' files and the student's own helpers.
    pub code: BTreeMap<String, String>,
    /// The pebbles as the student's shaders draw them.
    pub scenes: Vec<Picture>,
    /// Each failed probe's pictures, by task.
    pub probes: BTreeMap<String, Vec<Picture>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Picture {
    pub name: String,
    /// The image itself, as a `data:` URL.
    pub url: String,
}

impl Picture {
    pub fn png(name: &str, image: &Image) -> Result<Picture> {
        Ok(Picture::new(name, "png", &codecs::encode_png(image)?))
    }

    pub fn jpeg(name: &str, image: &Image) -> Result<Picture> {
        Ok(Picture::new(name, "jpeg", &codecs::encode_jpeg(image)?))
    }

    fn new(name: &str, format: &str, file: &[u8]) -> Picture {
        let url = format!("data:image/{format};base64,{}", BASE64_STANDARD.encode(file));
        Picture { name: name.into(), url }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Commit {
    pub name: String,
    pub date: Timestamp,
    pub subject: String,
    /// The tasks whose files it changes.
    pub tasks: Vec<String>,
}

pub fn commit_date(git: &Git, commit: &str) -> Result<Timestamp> {
    let seconds = git.run("log -1 --no-show-signature --format=%ct", &[commit])?;
    Ok(timestamp(&seconds))
}

/// Reads seconds since 1970. A forged date can be anything, and then counts as 1970.
fn timestamp(seconds: &str) -> Timestamp {
    Timestamp::from_second(seconds.parse().unwrap_or(0)).unwrap_or_default()
}

/// Lists the student's own commits to the project, the oldest first.
pub fn timeline(git: &Git, commit: &str, course: &Course) -> Result<Vec<Commit>> {
    let log = |words: &str, more: &[&str]| {
        git.run(&format!("log --no-show-signature --no-renames {commit} {words}"), more)
            .context("cannot read the history")
    };
    // Leave out what came before the starter.
    let arrivals = log("--format=%H --diff-filter=A --", &[&format!("*{MANIFEST_FILE}")])?;
    let mut words = format!("-{MOST_COMMITS} --no-merges --name-only");
    if let Some(first) = arrivals.lines().last() {
        words += &format!(" --not {first}^@");
    }
    // The project may have moved, so these files count in any folder.
    let paths = course.assignment.task_files().map(|file| file.path.as_str());
    let paths = paths.chain([course.assignment.write_up.file.as_str(), MANIFEST_FILE]);
    let patterns: Vec<String> = paths.map(|path| format!("*{path}")).collect();

    let mut arguments = vec!["--format=%x00%h %at %s", "--"];
    arguments.extend(patterns.iter().map(String::as_str));
    Ok(log(&words, &arguments)?
        .rsplit('\0')
        .filter_map(|entry| own_commit(entry, course))
        .collect())
}

/// Reads one entry of the log: a heading, then the changed files. Returns `None` for glapp's own.
fn own_commit(entry: &str, course: &Course) -> Option<Commit> {
    let (heading, changed) = entry.split_once('\n')?;
    let (name, rest) = heading.split_once(' ')?;
    let (seconds, subject) = rest.split_once(' ')?;
    let changes = |path: &str| changed.lines().any(|line| Path::new(line).ends_with(path));
    if [FIRST_COMMIT, UPDATE_COMMIT].contains(&subject) && changes(MANIFEST_FILE) {
        return None;
    }
    let tasks = course.assigned().filter(|task| task.files().any(|file| changes(&file.path)));
    Some(Commit {
        name: name.into(),
        date: timestamp(seconds),
        subject: start_of(subject, 200).into(),
        tasks: tasks.map(|task| task.id.clone()).collect(),
    })
}

/// Lists what is odd about the commit's files.
pub fn flags(submission: &Submission, course: &Course) -> Vec<String> {
    let mut flags = Vec::new();
    match &submission.projects(course)[..] {
        [] => flags.push("The commit has none of the tasks' files.".into()),
        [_] => {}
        [graded, others @ ..] => flags.push(format!(
            "There are several copies of the project. ./{graded} was graded, and not {}.",
            some_of(others)
        )),
    }
    let nested = submission.nested_repositories();
    if !nested.is_empty() {
        flags.push(format!(
            "{} had a nested .git, so its files were never committed.",
            some_of(&nested)
        ));
    }
    let edited = edited_framework(&submission.work, course);
    if !edited.is_empty() {
        flags.push(format!("The framework was edited: {}.", some_of(&edited)));
    }
    flags
}

/// Lists the framework's files that differ from what the student's own starter came with.
fn edited_framework(work: &Work, course: &Course) -> Vec<String> {
    let Ok(manifest) = Manifest::load(&Folder::in_memory(work.files.clone())) else {
        return Vec::new();
    };
    let mut edited = Vec::new();
    for (path, shipped) in manifest.framework {
        // Notes in a handout, cargo's changes to its lock file, and working ahead are no concern.
        let matters = (path.contains('/') || path.ends_with(".toml")) && !path.ends_with(".md");
        let is_task =
            course.term.assignments.iter().any(|one| one.assigned_paths().contains(&path));
        if matters && !is_task && work.file(&path).is_ok_and(|file| fingerprint(file) != shipped) {
            edited.push(path);
        }
    }
    edited
}

/// Returns the text of the tasks' files, and of the helpers that the student added beside them.
pub fn code(work: &Work, course: &Course) -> BTreeMap<String, String> {
    let mut code = BTreeMap::new();
    let mut helpers = 0;
    for path in work.files.keys().filter(|path| course.owners.of(path) == Owner::Student) {
        let is_task = course.assignment.task_files().any(|file| file.path == *path);
        let is_helper =
            !is_task && layout::is_under_any(path, &[SHADERS, RUST_TASKS]) && path.len() <= 80;
        helpers += usize::from(is_helper);
        if is_task || (is_helper && helpers <= MOST_HELPERS) {
            code.insert(path.clone(), shortened(&work.text(path)));
        }
    }
    code
}

pub fn shortened(text: &str) -> String {
    let start = start_of(text, LONGEST_TEXT);
    if start == text { text.into() } else { format!("{start}\n[cut short]\n") }
}
