//! What a commit holds. It is read from git's objects, so nothing in it is ever checked out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::{Context, Result};
use glsl::include::MAX_FILE_BYTES;
use project::{Task, layout, some_of};

use super::checker::answers::Key;
use super::checker::is_started;
use super::write_up::WriteUp;
use super::{Course, git};
use crate::{Git, Work};

const MAX_FILES: usize = 1000;
const MOST_COPIES: usize = 8;
pub const MOST_DATA_BYTES: usize = 32 << 20;

/// How many bytes may be read of one kind of file.
struct Allowance {
    each: usize,
    left: usize,
}

const FOR_SOURCE: Allowance = Allowance { each: MAX_FILE_BYTES, left: 12 << 20 };
const FOR_DATA: Allowance = Allowance { each: 16 << 20, left: MOST_DATA_BYTES };

/// One line of a commit's list of files.
pub struct Entry {
    pub kind: EntryKind,
    /// What its contents are found by. In git, that is their hash.
    pub object: String,
    pub size: usize,
    /// From the top of the repository.
    pub path: String,
}

#[derive(PartialEq)]
pub enum EntryKind {
    File,
    Link,
    /// A folder that had a .git of its own, so that the commit holds only a pointer to it.
    Repository,
}

/// A file to read: its path in the project, and its entry.
type Wanted<'a> = (&'a str, &'a Entry);

pub struct Submission {
    /// The project's folder in the repository: empty, or such as `GLapp/`.
    pub folder: String,
    pub work: Work,
    /// Every folder that holds a copy of the project, this one included.
    pub copies: Vec<String>,
    /// The other copies that hold work which this one lacks.
    pub rivals: Vec<String>,
    entries: Arc<[Entry]>,
}

/// Gets the contents of these files.
type Read<'a> = &'a dyn Fn(&[&Entry]) -> Result<Vec<Arc<[u8]>>>;

impl Submission {
    pub fn read(git: &Git, commit: &str, course: &Course, stubs: &Key) -> Result<Submission> {
        let listing = git.run("ls-tree -r -l -z --full-tree", &[commit])?;
        let entries = listing.split('\0').filter_map(Entry::parse).collect();
        Submission::new(entries, course, stubs, &|wanted| read_objects(git, wanted))
    }

    /// Finds the project among the `entries`, and reads the files that matter. Of several copies, it
    /// takes the one in which most has been done.
    pub fn new(
        entries: Vec<Entry>,
        course: &Course,
        stubs: &Key,
        read: Read<'_>,
    ) -> Result<Submission> {
        let copies = copies_among(&entries, course);
        let mut submission = Submission {
            folder: copies.first().cloned().unwrap_or_default(),
            work: Work::default(),
            rivals: Vec::new(),
            entries: entries.into(),
            copies,
        };
        if submission.copies.len() > 1 {
            submission.choose_copy(course, stubs, read)?;
        }
        submission.work = read_work(read, submission.wanted(&submission.folder, course), course)?;
        Ok(submission)
    }

    /// Reads one of its rivals, from the same commit.
    pub fn read_rival(&self, git: &Git, folder: &str, course: &Course) -> Result<Submission> {
        let wanted = self.wanted(folder, course);
        Ok(Submission {
            folder: folder.into(),
            work: read_work(&|entries| read_objects(git, entries), wanted, course)?,
            copies: self.copies.clone(),
            rivals: Vec::new(),
            entries: self.entries.clone(),
        })
    }

    fn choose_copy(&mut self, course: &Course, stubs: &Key, read: Read<'_>) -> Result<()> {
        // Each copy, with the text of each file that has been worked on there.
        let mut all: Vec<(&String, BTreeSet<(&String, String)>)> = Vec::new();
        for folder in self.copies.iter().take(MOST_COPIES) {
            let mut wanted = self.wanted(folder, course);
            wanted.retain(|(path, _)| course.owners.is_assigned(path));
            let work = read_work(read, wanted, course)?;
            let files = course.assigned().flat_map(Task::files);
            let started = files.filter(|file| is_started(stubs, &work, file));
            let mut paths: Vec<&String> = started.map(|file| &file.path).collect();
            let form = &course.assignment.write_up;
            let has_answers =
                |file| WriteUp::read(course, file).unanswered.len() < form.questions.len();
            if work.file(&form.file).is_ok_and(has_answers) {
                paths.push(&form.file);
            }
            all.push((folder, paths.into_iter().map(|path| (path, work.text(path))).collect()));
        }
        all.sort_by_key(|(_, done)| Reverse(done.len()));

        let (chosen, done) = &all[0];
        let rivals =
            all.iter().filter(|(_, other)| !other.is_subset(done)).map(|(folder, _)| *folder);
        self.rivals = rivals.chain(self.copies.iter().skip(MOST_COPIES)).cloned().collect();
        self.folder = chosen.to_string();
        Ok(())
    }

    /// Says which copy of the project was taken, if there are several.
    pub fn note_on_copies(&self) -> Option<String> {
        let others = self.copies.iter().filter(|folder| **folder != self.folder);
        let others: Vec<String> = others.map(|folder| format!("./{folder}")).collect();
        let words = format!(
            "There are several copies of the project. ./{} was marked, and not {}.",
            self.folder,
            some_of(&others)
        );
        (!others.is_empty()).then_some(words)
    }

    /// Lists the files to read, those that matter most first.
    fn wanted<'a>(&'a self, folder: &str, course: &'a Course) -> Vec<Wanted<'a>> {
        let mut wanted: BTreeMap<&str, &Entry> = BTreeMap::new();
        for entry in self.entries.iter().filter(|entry| entry.kind != EntryKind::Repository) {
            let Some(path) = entry.path.strip_prefix(folder) else { continue };
            let is_in_project = match course.assignment.whole_project {
                true => !layout::is_under(path, layout::TARGET),
                false => !path.contains('/') || layout::is_under_any(path, layout::CONTENTS),
            };
            // git itself will store a path with `..` in it, if it is made to.
            if is_in_project && !layout::is_secret(path) && layout::is_direct(path) {
                wanted.insert(path, entry);
            }
        }

        // The write-up is often named in another case, or left at the top of the repository.
        let write_up = &course.assignment.write_up.file;
        for place in [format!("{folder}{write_up}"), write_up.clone()] {
            let found = self.entries.iter().find(|entry| entry.path.eq_ignore_ascii_case(&place));
            if let Some(entry) = found {
                wanted.entry(write_up).or_insert(entry);
            }
        }

        let mut wanted: Vec<Wanted<'_>> = wanted.into_iter().collect();
        wanted.sort_by_key(|(path, entry)| (!course.owners.is_assigned(path), entry.size));
        wanted
    }

    pub fn write_up(&self, course: &Course) -> Result<WriteUp, String> {
        Ok(WriteUp::read(course, self.work.file(&course.assignment.write_up.file)?))
    }

    /// Lists every file in the project: its path there, and the hash by which git knows its contents.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries
            .iter()
            .filter_map(|entry| Some((entry.path.strip_prefix(&self.folder)?, &*entry.object)))
    }

    /// Lists the folders that had a .git of their own, so that their files were never committed.
    pub fn nested_repositories(&self) -> Vec<&str> {
        let nested = self.entries.iter().filter(|entry| entry.kind == EntryKind::Repository);
        nested.map(|entry| entry.path.as_str()).collect()
    }
}

impl Entry {
    /// Reads `MODE TYPE OBJECT SIZE`, a tab, and the path.
    fn parse(line: &str) -> Option<Entry> {
        let (facts, path) = line.split_once('\t')?;
        let facts: Vec<&str> = facts.split_whitespace().collect();
        let [mode, _, object, size] = facts[..] else { return None };
        let kind = match mode {
            "120000" => EntryKind::Link,
            git::REPOSITORY_MODE => EntryKind::Repository,
            _ => EntryKind::File,
        };
        let size = size.parse().unwrap_or(0);
        Some(Entry { kind, object: object.into(), size, path: path.into() })
    }
}

/// Lists the folders that hold the project, the fullest first.
fn copies_among(entries: &[Entry], course: &Course) -> Vec<String> {
    let mut landmarks: Vec<&str> = course.assignment.task_files().map(|file| &*file.path).collect();
    if landmarks.is_empty() {
        landmarks.push(layout::MANIFEST_FILE); // a person marks every task
    }
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for entry in entries {
        let folder = landmarks.iter().find_map(|path| entry.path.strip_suffix(path));
        if let Some(folder) = folder.filter(|folder| folder.is_empty() || folder.ends_with('/')) {
            *counts.entry(folder).or_default() += 1;
        }
    }
    // Pass over a folder with only a few. A project for another course may have a file of the same name.
    let most = counts.values().copied().max().unwrap_or_default();
    let mut folders: Vec<&str> =
        counts.keys().copied().filter(|folder| 2 * counts[folder] > most).collect();
    // Every starter has every task's file, but only one that was given the assignment has its write-up.
    let paths: BTreeSet<&str> = entries.iter().map(|entry| &*entry.path).collect();
    let has_write_up =
        |folder: &str| paths.contains(&*format!("{folder}{}", course.assignment.write_up.file));
    folders.sort_by_cached_key(|folder| {
        (Reverse(counts[folder]), !has_write_up(folder), folder.len())
    });
    folders.into_iter().map(String::from).collect()
}

/// Reads as many of the `wanted` files as the limits allow, and follows the links among them.
fn read_work(read: Read<'_>, wanted: Vec<Wanted<'_>>, course: &Course) -> Result<Work> {
    let mut work = Work::default();
    let mut kept: Vec<Wanted<'_>> = Vec::new();
    let (mut for_source, mut for_data) = (FOR_SOURCE, FOR_DATA);
    for (path, entry) in wanted {
        // A whole project may keep its pictures and meshes anywhere.
        let is_code = layout::is_application(path)
            || layout::is_library(path)
            || course.owners.is_assigned(path);
        let is_data =
            layout::is_under(path, layout::DATA) || (course.assignment.whole_project && !is_code);
        let allowance = if is_data { &mut for_data } else { &mut for_source };
        if entry.size > allowance.each {
            let reason = format!("is over {} MB, so it was not read", allowance.each >> 20);
            work.refused.insert(path.into(), reason);
        } else if entry.size > allowance.left || kept.len() == MAX_FILES {
            work.refused.insert(path.into(), "was not read, as the project is too large".into());
        } else {
            allowance.left -= entry.size;
            kept.push((path, entry));
        }
    }

    let mut links = Vec::new();
    let entries: Vec<&Entry> = kept.iter().map(|(_, entry)| *entry).collect();
    for (&(path, entry), file) in kept.iter().zip(read(&entries)?) {
        if entry.kind == EntryKind::Link {
            links.push((path, layout::path_beside(path, &String::from_utf8_lossy(&file))));
        } else {
            work.add(path, file);
        }
    }
    for (path, target) in links {
        if let Some(file) = target.and_then(|target| work.files.get(&target)) {
            work.files.insert(path.into(), file.clone());
        } else {
            let reason = "is a link to something outside the submission";
            work.refused.insert(path.into(), reason.into());
        }
    }
    course.upgrade.apply(&mut work.files);
    Ok(work)
}

/// Gets all the files from one run of git, which prints `blob`, the bytes and a line end for each.
fn read_objects(git: &Git, wanted: &[&Entry]) -> Result<Vec<Arc<[u8]>>> {
    let names: String = wanted.iter().map(|entry| format!("{}\n", entry.object)).collect();
    let printed = git.run_with_input("cat-file --batch=%(objecttype)", names.into())?;
    let mut rest = &printed[..];
    let mut files = Vec::new();
    for entry in wanted {
        let split = rest.strip_prefix(b"blob\n").and_then(|blob| blob.split_at_checked(entry.size));
        let (file, after) = split.with_context(|| format!("git cannot give {}", entry.path))?;
        files.push(file.into());
        rest = after.get(1..).unwrap_or_default();
    }
    Ok(files)
}
