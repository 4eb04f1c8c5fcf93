//! All that a program can find out about one commit. No policy is in it.

mod copied;
pub mod examiner;
pub mod timeline;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use check::write_up::WriteUp;
use check::{Course, Submission, Together, Verdict, Work};
use glsl::bare_code;
use jiff::Timestamp;
use project::layout::{MANIFEST_FILE, PLAY_FILE, RUST, RUST_TASKS, SHADERS};
use project::{Manifest, Owner, layout, some_of, start_of};
use serde::{Deserialize, Serialize};

use super::folder::{GradesFolder, file_name};
use super::whole::{Build, Change, WholeProject};
use super::{Doubt, Kind};
use crate::Master;
use crate::digest::fingerprint;
use timeline::Commit;

/// How much of one file the report shows, in characters.
pub const LONGEST_TEXT: usize = 100_000;
const MOST_HELPERS: usize = 30;
/// A longer one might not fit in the name of a file in code/.
const LONGEST_PATH: usize = 80;

#[derive(Serialize, Deserialize)]
pub struct Exam {
    pub format: u32,
    /// A hash of all that decides the outcome, apart from the commit.
    pub examiner: String,
    pub findings: Findings,
    pub exhibits: Exhibits,
}

/// What an exam found in a commit, from which its marks are worked out.
#[derive(Clone, Serialize, Deserialize)]
pub struct Findings {
    pub commit: String,
    pub date: Timestamp,
    /// The latest date of any commit that it was made on top of.
    pub date_of_parents: Option<Timestamp>,
    /// When the student got their starter.
    pub start: Option<Timestamp>,
    pub verdicts: Vec<Verdict>,
    /// The tasks whose solutions had been handed out before the commit.
    pub given: Vec<String>,
    #[serde(flatten)]
    pub together: Together,
    /// Only a whole project has one.
    pub build: Option<Build>,
    pub write_up: Result<WriteUp, String>,
    pub build_files: Vec<String>,
    /// The build files that were committed from another email address, which may be a TA's.
    #[serde(default)]
    pub others_build_files: Vec<String>,
    pub timeline: Vec<Commit>,
    /// Things for a person to look at.
    pub flags: Vec<String>,
    /// Why this may not be all of the student's work, or not the right work.
    #[serde(default)]
    pub doubts: Vec<Doubt>,
    /// A hash of each wrong output that no known mistake explains, by task.
    pub odd_outputs: BTreeMap<String, String>,
}

/// The code and the pictures that the report shows.
#[derive(Serialize, Deserialize)]
pub struct Exhibits {
    pub write_up: String,
    /// The tasks' files and the student's own helpers.
    pub code: BTreeMap<String, String>,
    /// It is empty until someone asks to see them.
    pub scenes: Vec<Scene>,
    pub whole_project: Option<WholeProject>,
}

/// The machine that examined the class.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Facts {
    pub renderer: String,
    pub sandbox: String,
}

#[derive(Serialize, Deserialize)]
pub struct Scene {
    /// `None` if the student's shaders drew nothing.
    pub own: Option<Picture>,
    pub expected: Picture,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Picture {
    pub name: String,
    /// The image itself, as a `data:` URL.
    pub url: String,
}

impl Findings {
    /// Tells whether another exam of the same commit may well find something else.
    pub fn may_change(&self, is_trusted: bool) -> bool {
        self.together.is_unknown
            || self
                .build
                .as_ref()
                .is_some_and(|build| build.may_change || (build.needs_trust && is_trusted))
            || self.verdicts.iter().any(Verdict::is_stalled)
            || self.doubts.iter().any(|doubt| doubt.kind() == Kind::Shallow)
    }
}

impl Exam {
    /// Returns `None` if the cache lacks it, or it is damaged.
    pub fn cached(folder: &GradesFolder, id: &str, commit: &str) -> Option<Exam> {
        folder.read_json(&Exam::place(id, commit)).ok().flatten()
    }

    pub fn keep(&self, folder: &GradesFolder, id: &str) -> Result<()> {
        folder.write_json(&Exam::place(id, &self.findings.commit), self)
    }

    fn place(id: &str, commit: &str) -> String {
        format!("cache/exams/{}-{commit}.json", file_name(id))
    }
}

impl Picture {
    /// Makes one from the bytes of a `png` or a `jpeg` file.
    pub fn new(name: &str, format: &str, file: &[u8]) -> Picture {
        let url = format!("data:image/{format};base64,{}", BASE64_STANDARD.encode(file));
        Picture { name: name.into(), url }
    }

    /// Returns the ending and the bytes of the image's file.
    pub fn file(&self) -> Option<(&str, Vec<u8>)> {
        let (format, digits) = self.url.strip_prefix("data:image/")?.split_once(";base64,")?;
        Some((format, BASE64_STANDARD.decode(digits).ok()?))
    }
}

/// Lists what is odd about the commit's files.
fn flags_on_files(submission: &Submission) -> Vec<String> {
    let mut flags = Vec::new();
    if submission.copies.is_empty() {
        flags.push("The commit has none of the tasks' files.".into());
    }
    let nested = submission.nested_repositories();
    if !nested.is_empty() {
        let folders = some_of(&nested);
        flags.push(format!("{folders} had a nested .git, so its files were never committed."));
    }
    flags
}

/// Finds edits to the framework, by the `starters` that were handed out. A student can change or
/// delete starter.json, so the one in the graded commit is not believed.
fn flags_on_framework(work: &Work, starters: &[Manifest], master: &Master) -> Vec<String> {
    let mut flags = Vec::new();
    if !starters.is_empty() && !work.has(MANIFEST_FILE) {
        flags.push(format!("{MANIFEST_FILE} was deleted."));
    }

    let mut shipped: BTreeSet<&String> = master.solution.files.keys().collect();
    shipped.extend(starters.iter().flat_map(|starter| starter.framework.keys()));
    let mut edited = Vec::new();
    for path in shipped {
        // The application is the student's to change, but for the part that the tasks are checked with.
        let is_theirs = layout::is_application(path)
            && (master.course.assignment.whole_project || !master.course.is_checked_with(path));
        let matters =
            (path.contains('/') || path.ends_with(".toml")) && !path.ends_with(".md") && !is_theirs;
        let is_task = master.course.term.tasks().any(|task| {
            task.packed_file.as_ref() == Some(path) || task.files().any(|file| file.path == *path)
        });
        let Some(file) = work.files.get(path).filter(|_| matters && !is_task) else {
            continue;
        };
        let found = fingerprint(file);
        let is_a_starters = starters.iter().any(|one| one.framework.get(path) == Some(&found));
        let is_masters =
            master.solution.files.get(path).is_some_and(|own| fingerprint(own) == found);
        if !is_a_starters && !is_masters {
            edited.push(path);
        }
    }
    if !edited.is_empty() {
        flags.push(format!("The framework was edited: {}.", some_of(&edited)));
    }
    flags
}

/// Raises a doubt if the write-up or a helper is only a Git LFS pointer. A task's own file needs
/// none, since that task is marked as not run.
fn doubt_on_lfs(work: &Work, course: &Course) -> Option<Doubt> {
    let is_needed = |path: &&String| {
        let is_helper = layout::is_under_any(path, &[SHADERS, RUST_TASKS])
            && course.owners.of(path) == Owner::Student
            && !course.owners.is_assigned(path);
        is_helper || **path == course.assignment.write_up.file
    };
    let paths: Vec<&String> = work.lfs_pointers.iter().filter(is_needed).collect();
    let message = format!("The commit has only a Git LFS pointer for {}.", some_of(&paths));
    (!paths.is_empty()).then(|| Doubt::new(Kind::Lfs, message, course.assignment.full_marks()))
}

/// Returns the text of the tasks' files, and of the helpers that the student added beside them. In a whole
/// project, all the code that they have changed takes the helpers' place.
fn code_to_show(
    work: &Work,
    master: &Master,
    whole: Option<&WholeProject>,
) -> BTreeMap<String, String> {
    let course = &master.course;
    let is_as_given = |path: &str| {
        path == PLAY_FILE && bare_code(&work.text(path)) == bare_code(&master.solution.text(path))
    };
    let mut code = BTreeMap::new();
    for Change { path, new, .. } in whole.iter().flat_map(|whole| &whole.changes) {
        if layout::is_under_any(path, &[SHADERS, RUST])
            && !new.is_empty()
            && path.len() <= LONGEST_PATH
        {
            code.insert(path.clone(), new.clone());
        }
    }
    let mut helpers = 0;
    for path in work.files.keys().filter(|path| course.owners.of(path) == Owner::Student) {
        let is_task = course.assignment.task_files().any(|file| file.path == *path);
        let is_helper = !is_task
            && whole.is_none()
            && layout::is_under_any(path, &[SHADERS, RUST_TASKS])
            && path.len() <= LONGEST_PATH;
        helpers += usize::from(is_helper);
        if is_task || (is_helper && helpers <= MOST_HELPERS && !is_as_given(path)) {
            code.insert(path.clone(), shortened(&work.text(path)));
        }
    }
    code
}

pub fn shortened(text: &str) -> String {
    let start = start_of(text, LONGEST_TEXT);
    if start == text { text.into() } else { format!("{start}\n[cut short]\n") }
}
