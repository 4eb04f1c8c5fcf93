//! What a commit holds. It is read from git's objects, so nothing in it is ever checked out.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::Course;
use super::git::{self, Git};
use super::work::Work;
use super::write_up::WriteUp;
use crate::project::layout;
use crate::shader::include::MAX_FILE_BYTES;

const MAX_FILES: usize = 1000;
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
    entries: Vec<Entry>,
}

impl Submission {
    pub fn read(git: &Git, commit: &str, course: &Course) -> Result<Submission> {
        let listing = git.run("ls-tree -r -l -z --full-tree", &[commit])?;
        let entries = listing.split('\0').filter_map(Entry::parse).collect();
        Submission::new(entries, course, |wanted| read_objects(git, wanted))
    }

    /// Finds the project among the `entries`, and has `read` get the files that matter.
    pub fn new(
        entries: Vec<Entry>,
        course: &Course,
        read: impl Fn(&[&Entry]) -> Result<Vec<Arc<[u8]>>>,
    ) -> Result<Submission> {
        let mut submission = Submission { folder: String::new(), work: Work::default(), entries };
        submission.folder = submission.projects(course).into_iter().next().unwrap_or_default();
        submission.work = read_work(read, submission.wanted(course))?;
        Ok(submission)
    }

    /// Lists the folders that hold tasks' files: the likeliest to be the one to grade first.
    pub fn projects(&self, course: &Course) -> Vec<String> {
        let paths: Vec<&str> =
            course.assignment.task_files().map(|file| file.path.as_str()).collect();
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for entry in &self.entries {
            let folder = paths.iter().find_map(|path| entry.path.strip_suffix(path));
            if let Some(folder) = folder.filter(|folder| folder.is_empty() || folder.ends_with('/'))
            {
                *counts.entry(folder).or_default() += 1;
            }
        }
        // Pass over a folder with only a few. An earlier assignment may have a terrain.frag too.
        let most = counts.values().copied().max().unwrap_or_default();
        counts.retain(|_, count| 2 * *count > most);
        // Every starter has every task's file, but only one that was given the assignment has this.
        let has_write_up = |folder: &str| {
            let path = format!("{folder}{}", course.assignment.write_up.file);
            self.entries.iter().any(|entry| entry.path == path)
        };
        let mut folders: Vec<&str> = counts.keys().copied().collect();
        folders.sort_by_cached_key(|folder| {
            (Reverse(counts[folder]), !has_write_up(folder), folder.len())
        });
        folders.into_iter().map(String::from).collect()
    }

    /// Lists the files to read, those that matter most first.
    fn wanted<'a>(&'a self, course: &'a Course) -> Vec<Wanted<'a>> {
        let mut wanted: BTreeMap<&str, &Entry> = BTreeMap::new();
        for entry in self.entries.iter().filter(|entry| entry.kind != EntryKind::Repository) {
            let Some(path) = entry.path.strip_prefix(&self.folder) else { continue };
            let is_in_project = !path.contains('/') || layout::is_under_any(path, layout::CONTENTS);
            // git itself will store a path with `..` in it, if it is made to.
            if is_in_project && !layout::is_secret(path) && layout::is_direct(path) {
                wanted.insert(path, entry);
            }
        }

        // The write-up is often named in another case, or left at the top of the repository.
        let write_up = &course.assignment.write_up.file;
        for place in [format!("{}{write_up}", self.folder), write_up.clone()] {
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
        Some(Entry {
            kind,
            object: object.into(),
            size: size.parse().unwrap_or(0),
            path: path.into(),
        })
    }
}

/// Reads as many of the `wanted` files as the limits allow, and follows the links among them.
fn read_work(
    read: impl Fn(&[&Entry]) -> Result<Vec<Arc<[u8]>>>,
    wanted: Vec<Wanted<'_>>,
) -> Result<Work> {
    let mut work = Work::default();
    let mut kept: Vec<Wanted<'_>> = Vec::new();
    let (mut for_source, mut for_data) = (FOR_SOURCE, FOR_DATA);
    for (path, entry) in wanted {
        let is_data = layout::is_under(path, layout::DATA);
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
            work.files.insert(path.into(), file);
        }
    }
    for (path, target) in links {
        if let Some(file) = target.and_then(|target| work.files.get(&target)) {
            work.files.insert(path.into(), file.clone());
        } else {
            work.refused
                .insert(path.into(), "is a link to something outside the submission".into());
        }
    }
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
