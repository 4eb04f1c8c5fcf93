//! All that a program can find out about one commit. No policy is in it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::asset::image::Image;
use crate::asset::{formats, text};
use crate::console::some_of;
use crate::course::check::Verdict;
use crate::course::git::Git;
use crate::course::submission::{Submission, Work, project_folders};
use crate::course::write_up::WriteUp;
use crate::course::{Course, MANIFEST_FILE, parse_json};
use crate::instructor::starter::COMMIT_MESSAGES;
use crate::instructor::starter::manifest::{Manifest, fingerprint};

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
    /// Why the shaders do not compile together, if they do not.
    pub shader_errors: Option<String>,
    pub write_up: Result<WriteUp, String>,
    pub build_files: Vec<String>,
    pub timeline: Vec<Commit>,
    /// Things for a person to look at.
    pub flags: Vec<String>,
    /// The paths of each task's files.
    pub files: BTreeMap<String, Vec<String>>,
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
    /// `format` is png or jpeg.
    pub fn new(name: &str, image: &Image, format: &str) -> Result<Picture> {
        let file = BASE64_STANDARD.encode(formats::encode(image, format)?);
        Ok(Picture { name: name.into(), url: format!("data:image/{format};base64,{file}") })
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

/// A forged date can be anything.
fn timestamp(seconds: &str) -> Timestamp {
    seconds
        .parse()
        .ok()
        .and_then(|seconds| Timestamp::from_second(seconds).ok())
        .unwrap_or_default()
}

/// The student's own commits to the project, the oldest first.
pub fn timeline(git: &Git, commit: &str, course: &Course) -> Result<Vec<Commit>> {
    // The project may have moved, so any folder counts. What came before the starter does not.
    let log = |words: &str, more: &[String]| {
        let more: Vec<&str> = more.iter().map(String::as_str).collect();
        git.run(&format!("log --no-show-signature --no-renames {words} {commit}"), &more)
            .context("cannot read the history")
    };
    let arrivals = log("--format=%H --diff-filter=A", &["--".into(), format!("*{MANIFEST_FILE}")])?;
    let mut arguments = vec!["--format=%x00%h %at %s".to_owned()];
    arguments.extend(
        arrivals
            .lines()
            .last()
            .into_iter()
            .flat_map(|first| ["--not".into(), format!("{first}^@")]),
    );
    let files =
        course.parts().map(|part| &*part.file).chain([&*course.write_up.file, MANIFEST_FILE]);
    arguments.extend(["--".into()].into_iter().chain(files.map(|file| format!("*{file}"))));
    let log = log(&format!("-{MOST_COMMITS} --no-merges --name-only"), &arguments)?;

    let own = |entry: &str| {
        let (heading, files) = entry.split_once('\n')?;
        let (name, rest) = heading.split_once(' ')?;
        let (seconds, subject) = rest.split_once(' ')?;
        let changes = |file: &str| files.lines().any(|line| Path::new(line).ends_with(file));
        let tasks = course.assigned().filter(|task| task.parts().any(|part| changes(&part.file)));
        (!COMMIT_MESSAGES.contains(&subject) || !changes(MANIFEST_FILE)).then(|| Commit {
            name: name.into(),
            date: timestamp(seconds),
            subject: subject.chars().take(200).collect(),
            tasks: tasks.map(|task| task.id.clone()).collect(),
        })
    };
    Ok(log.rsplit('\0').filter_map(own).collect())
}

/// What is odd about the commit's files.
pub fn flags(submission: &Submission, course: &Course) -> Vec<String> {
    let mut flags = Vec::new();
    match &project_folders(&submission.entries, course)[..] {
        [] => flags.push("The commit has none of the tasks' files.".into()),
        [_] => {}
        [graded, others @ ..] => flags.push(format!(
            "There are several copies of the project. ./{graded} was graded, and not {}.",
            some_of(others)
        )),
    }
    let nested: Vec<&str> = submission.nested_repositories().collect();
    if !nested.is_empty() {
        flags.push(format!(
            "{} had a nested .git, so its files were never committed.",
            some_of(&nested)
        ));
    }

    let work = &submission.work;
    let manifest = work
        .file(MANIFEST_FILE)
        .ok()
        .and_then(|file| parse_json::<Manifest>(file, Path::new("")).ok());
    let shipped = manifest.unwrap_or_default().framework;
    let is_edited = |(name, shipped): &(&String, &String)| {
        let is_framework = name.contains('/') || name.ends_with(".toml");
        is_framework && work.file(name).is_ok_and(|file| fingerprint(file) != **shipped)
    };
    let edited: Vec<&String> = shipped.iter().filter(is_edited).map(|(name, _)| name).collect();
    if !edited.is_empty() {
        flags.push(format!("The framework was edited: {}.", some_of(&edited)));
    }
    flags
}

/// The tasks' files, and those beside them that the `master` does not have.
pub fn code(work: &Work, course: &Course, master: &Work) -> BTreeMap<String, String> {
    let tasks = course.assigned().flat_map(|task| task.parts()).map(|part| &part.file);
    let helpers = work.files.keys().filter(|path| {
        let is_beside = path.starts_with("shaders/") || path.starts_with("src/assignment/");
        is_beside && !master.files.contains_key(*path) && path.len() <= 80
    });
    let text =
        |path: &String| Some((path.clone(), shortened(&text::decode(work.files.get(path)?))));
    tasks.chain(helpers.take(MOST_HELPERS)).filter_map(text).collect()
}

pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}\n[cut short]\n", &text[..end]),
        None => text.into(),
    }
}
