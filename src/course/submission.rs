//! A student's work, from a folder or from a commit.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::Course;
use super::git::Git;
use super::write_up::WriteUp;
use crate::asset::folder::{Folder, Tree};
use crate::shader::source::{MAX_FILE_BYTES, path_beside};

const MAX_DATA_BYTES: usize = 16 << 20;
/// For a whole submission, apart from its data.
const MAX_SOURCE_BYTES: usize = 12 << 20;
const MAX_FILES: usize = 1000;

/// The files that a check reads, by their paths in the project.
#[derive(Clone, Default)]
pub struct Work {
    pub files: Tree,
    /// Files that exist but were not read, and why.
    pub refused: BTreeMap<String, String>,
}

impl Work {
    pub fn in_folder(project: &Folder, course: &Course) -> Result<Work> {
        let files = project.tree(&["shaders", "src/assignment", "data", &course.write_up.file])?;
        Ok(Work { files, refused: BTreeMap::new() })
    }

    /// The error is a sentence for the student.
    pub fn file(&self, path: &str) -> Result<&[u8], String> {
        self.files.get(path).map(|file| &**file).ok_or_else(|| match self.refused.get(path) {
            Some(reason) => format!("{path} {reason}."),
            None => format!("{path} is missing."),
        })
    }
}

/// One line of a commit's list of files.
pub struct Entry {
    mode: String,
    object: String,
    size: usize,
    /// From the top of the repository.
    pub path: String,
}

/// What a commit holds. It is read from git's objects, so nothing in it is ever checked out.
pub struct Submission {
    /// The project's folder in the repository: empty, or such as `GLapp/`.
    pub folder: String,
    pub entries: Vec<Entry>,
    pub work: Work,
}

impl Submission {
    pub fn read(git: &Git, commit: &str, course: &Course) -> Result<Submission> {
        let listing = git.run("ls-tree -r -l -z --full-tree", &[commit])?;
        let entry = |line: &str| {
            let (facts, path) = line.split_once('\t')?;
            let [mode, _, object, size] = facts.split_whitespace().collect::<Vec<_>>()[..] else {
                return None;
            };
            let size = size.parse().unwrap_or_default();
            Some(Entry { mode: mode.into(), object: object.into(), size, path: path.into() })
        };
        let entries: Vec<Entry> = listing.split('\0').filter_map(entry).collect();
        let folder = project_folders(&entries, course).into_iter().next().unwrap_or_default();
        let mut submission = Submission { folder, entries, work: Work::default() };
        submission.work = submission.read_work(git, course)?;
        Ok(submission)
    }

    fn read_work(&self, git: &Git, course: &Course) -> Result<Work> {
        let write_up = &course.write_up.file;
        let is_wanted = |name: &str| {
            let top = name.split_once('/').map(|(top, _)| top);
            // git itself will store a path with `..` in it, if it is made to.
            top.is_none_or(|top| ["shaders", "src", "checks", "data"].contains(&top))
                && path_beside("", name).as_deref() == Some(name)
        };
        let inside = self
            .entries
            .iter()
            .filter_map(|entry| Some((entry.path.strip_prefix(&self.folder)?, entry)));
        let mut wanted: BTreeMap<&str, &Entry> =
            inside.filter(|(name, entry)| is_wanted(name) && !entry.is_repository()).collect();
        // The write-up is often named in another case, or left at the top of the repository.
        for place in [format!("{}{write_up}", self.folder), write_up.clone()] {
            if let Some(entry) =
                self.entries.iter().find(|entry| entry.path.eq_ignore_ascii_case(&place))
            {
                wanted.entry(write_up).or_insert(entry);
            }
        }

        // If there is too much, the tasks' own files are the last to go.
        let mut wanted: Vec<(&str, &Entry)> = wanted.into_iter().collect();
        wanted.sort_by_key(|(name, entry)| {
            (course.parts().all(|part| part.file != *name) && name != write_up, entry.size)
        });
        let mut work = Work::default();
        let (mut kept, mut source_room, mut data_room) =
            (Vec::new(), MAX_SOURCE_BYTES, 2 * MAX_DATA_BYTES);
        for (name, entry) in wanted {
            let (most, room) = if name.starts_with("data/") {
                (MAX_DATA_BYTES, &mut data_room)
            } else {
                (MAX_FILE_BYTES, &mut source_room)
            };
            if entry.size > most {
                work.refused
                    .insert(name.into(), format!("is over {} MB, so it was not read", most >> 20));
            } else if entry.size > *room || kept.len() == MAX_FILES {
                work.refused
                    .insert(name.into(), "was not read, as the project is too large".into());
            } else {
                *room -= entry.size;
                kept.push((name, entry));
            }
        }

        let contents = read_objects(git, kept.iter().map(|(_, entry)| *entry))?;
        let (links, files): (Vec<_>, Vec<_>) =
            kept.iter().zip(contents).partition(|((_, entry), _)| entry.is_link());
        work.files.extend(files.into_iter().map(|((name, _), file)| (name.to_string(), file)));
        for ((name, _), target) in links {
            let target = path_beside(name, &String::from_utf8_lossy(&target));
            match target.and_then(|target| work.files.get(&target).cloned()) {
                Some(file) => drop(work.files.insert(name.to_string(), file)),
                None => drop(work.refused.insert(
                    name.to_string(),
                    "is a link to something outside the submission".into(),
                )),
            }
        }
        Ok(work)
    }

    pub fn write_up(&self, course: &Course) -> Result<WriteUp, String> {
        Ok(WriteUp::read(course, self.work.file(&course.write_up.file)?))
    }

    /// The committed files and folders that a build makes, each folder once.
    pub fn build_files(&self) -> Vec<String> {
        let built = |path: &str| {
            let name = path.strip_prefix(&self.folder)?;
            let folder = name
                .split_once('/')
                .map(|(top, _)| top)
                .filter(|top| ["target", "build"].contains(top));
            let is_built = [".o", ".rlib", ".rmeta", ".exe", ".pdb"]
                .iter()
                .any(|ending| name.ends_with(ending));
            Some(format!("{}{}", self.folder, folder.or(is_built.then_some(name))?))
        };
        let mut found: Vec<String> =
            self.entries.iter().filter_map(|entry| built(&entry.path)).collect();
        found.dedup();
        found
    }

    /// Folders that had a .git of their own, so that the commit holds only a link to them.
    pub fn nested_repositories(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|entry| entry.is_repository()).map(|entry| &*entry.path)
    }
}

impl Entry {
    fn is_link(&self) -> bool {
        self.mode == "120000"
    }

    fn is_repository(&self) -> bool {
        self.mode == "160000"
    }
}

/// The folders that hold task files. Those with the most come first, and then the shortest paths.
pub fn project_folders(entries: &[Entry], course: &Course) -> Vec<String> {
    let mut counts: BTreeMap<&str, i32> = BTreeMap::new();
    for entry in entries {
        let folder = course.parts().find_map(|part| entry.path.strip_suffix(&part.file));
        if let Some(folder) = folder.filter(|folder| folder.is_empty() || folder.ends_with('/')) {
            *counts.entry(folder).or_default() += 1;
        }
    }
    // An earlier assignment may have a terrain.frag too.
    let most = counts.values().copied().max().unwrap_or_default();
    let mut folders: Vec<(&str, i32)> =
        counts.into_iter().filter(|(_, count)| 2 * count > most).collect();
    folders.sort_by_key(|(folder, count)| (-count, folder.len()));
    folders.into_iter().map(|(folder, _)| folder.into()).collect()
}

fn read_objects<'a>(
    git: &Git,
    entries: impl Iterator<Item = &'a Entry> + Clone,
) -> Result<Vec<Arc<[u8]>>> {
    let names: String = entries.clone().map(|entry| format!("{}\n", entry.object)).collect();
    let out = git.bytes(git.command("cat-file", &["--batch=%(objecttype)"]), names.into())?;
    let mut rest = &out[..];
    let mut next = |entry: &Entry| {
        let (file, after) = rest.strip_prefix(b"blob\n")?.split_at_checked(entry.size)?;
        rest = after.get(1..)?;
        Some(file.into())
    };
    entries
        .map(|entry| next(entry).with_context(|| format!("git cannot give {}", entry.path)))
        .collect()
}
