//! A folder that a student has uploaded. It has no history, and may hold anything.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use check::checker::answers::Key;
use check::submission::{Entry, EntryKind};
use check::{Course, Provenance, Submission, given};
use project::layout::{CARGO_FILE, MANIFEST_FILE};
use project::{Folder, Manifest, Task, files, layout};
use walkdir::{DirEntry, WalkDir};

/// What git, cargo and macOS's archiver leave in a folder.
const CLUTTER: [&str; 3] = [".git", "target", "__MACOSX"];

pub struct Upload {
    pub submission: Submission,
    /// Its starter.json, if it has one that can be read.
    pub starter: Option<Manifest>,
    pub provenance: Provenance,
}

/// Reads a folder as a commit is read, so no link is followed out of it.
fn read_submission(folder: &Path, course: &Course, stubs: &Key) -> Result<Submission> {
    ensure!(folder.is_dir(), "there is no upload at {}.", folder.display());
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let mut entries = Vec::new();
    let is_clutter = |entry: &DirEntry| CLUTTER.iter().any(|name| entry.file_name() == *name);
    // A folder that is too deep to open is skipped, since it holds no project.
    for found in walk.filter_entry(|one| !is_clutter(one)).flatten() {
        let kind = match found.file_type() {
            kind if kind.is_file() => EntryKind::File,
            kind if kind.is_symlink() => EntryKind::Link,
            _ => continue,
        };
        if let Some(name) = found.path().strip_prefix(folder)?.to_str() {
            let size = found.metadata()?.len() as usize;
            // A zip from Windows may have backslashes in its names.
            entries.push(Entry { kind, object: name.into(), size, path: name.replace('\\', "/") });
        }
    }
    Submission::new(entries, course, stubs, &|wanted| {
        wanted.iter().map(|one| contents(folder, one)).collect()
    })
}

fn contents(folder: &Path, entry: &Entry) -> Result<Arc<[u8]>> {
    let path = folder.join(&entry.object);
    Ok(match entry.kind {
        EntryKind::Link => path.read_link()?.as_os_str().as_encoded_bytes().into(),
        _ => files::read(&path)?.into(),
    })
}

impl Upload {
    pub fn read(folder: &Path, course: &Course, stubs: &Key) -> Result<Upload> {
        let submission = read_submission(folder, course, stubs)?;
        let starter = Manifest::load(&Folder::in_memory(submission.work.files.clone())).ok();
        let given = given::folder(&course.assignment);
        let paths = submission.files().map(|(path, _)| path);
        let given_files: String = paths.filter(|path| layout::is_under(path, &given)).collect();
        let provenance = Provenance::by(starter.as_slice(), &given_files, course, &submission.work);
        Ok(Upload { submission, starter, provenance })
    }

    /// Says why there is nothing to mark, if that is so.
    pub fn refusal(&self, course: &Course) -> Option<String> {
        let name = &course.assignment.name;
        if self.submission.copies.is_empty() {
            let first_file = course.assigned().flat_map(Task::files).next();
            let example = first_file.map_or(MANIFEST_FILE, |file| &file.path);
            return Some(format!(
                "Nothing was marked, because this upload holds no glapp project: there is no {example} in \
                 it. Upload your repository, or a zip of the folder that has {CARGO_FILE}, without target/."
            ));
        }
        if !self.provenance.lacks_all(course) {
            return None;
        }
        let reached = self.starter.as_ref().and_then(|starter| starter.assignment.as_deref());
        Some(format!(
            "Nothing was marked, because this upload holds {}, and this autograder marks {name}. Check \
             that you chose the right assignment here, and that you have pulled {name} into your project.",
            reached.unwrap_or("another assignment")
        ))
    }

    /// Lists what both the student and the staff should know about it.
    pub fn remarks(&self, course: &Course) -> Vec<String> {
        let (name, mut remarks) = (&course.assignment.name, Vec::new());
        remarks.extend(self.submission.note_on_copies());
        match self.starter.as_ref().map(|starter| &starter.assignment) {
            None => remarks.push(format!(
                "There is no {MANIFEST_FILE} to show that this is the project for {name}."
            )),
            Some(Some(reached)) if reached != name => {
                remarks.push(format!(
                    "This project has moved on to {reached}, but this autograder marks {name}."
                ));
            }
            Some(_) => {}
        }
        if !self.provenance.given.is_empty() && self.submission.work.has(MANIFEST_FILE) {
            remarks.push(format!(
                "It has the given solutions of {name}, so the staff must confirm this score."
            ));
        }
        remarks
    }
}
