//! Finding what a student has committed that does not belong in a repository.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use project::layout::{ASSIGNMENTS, DATA, FEEDBACK};
use project::{files, layout};

use super::Course;
use super::log::{Log, Written};
use super::provenance::StaffManifest;
use crate::Submission;

const BUILT: &[&str] =
    &["o", "rlib", "rmeta", "exe", "pdb", "a", "so", "dll", "dylib", "lib", "log"];
const ARCHIVES: &[&str] = &["zip", "tar", "gz", "tgz", "bz2", "xz", "zst", "7z", "rar"];
pub const PICTURES: &[&str] = &[
    "png", "jpg", "jpeg", "gif", "bmp", "tga", "tif", "tiff", "webp", "exr", "dds", "ppm", "pgm",
    "pam", "pfm",
];

/// Only this many pictures are checked, since each means a search of the write-ups, which may be long.
const MOST_PICTURES: usize = 1000;

/// Both lists hold paths in the repository. A build's whole folder is listed once.
#[derive(Default)]
pub struct BuildFiles {
    pub by_student: Vec<String>,
    /// From an address that is neither the student's usual one nor the staff's. It may be a TA's.
    pub by_others: Vec<String>,
}

/// A file's object and its name, which stay the same when a project is moved.
type Version = (String, String);

/// Finds build output, archives, and pictures that no write-up names. A file that came with one of
/// the `starters` never counts, whoever has committed it.
pub fn find(
    log: &Log<'_>,
    submission: &Submission,
    starters: &[StaffManifest],
    course: &Course,
) -> Result<BuildFiles> {
    let (authors, student) = (authors(log)?, log.student());
    // Search every write-up, since an earlier assignment's pictures are still in the repository.
    let write_ups: String =
        course.term.all().map(|one| submission.work.text(&one.write_up.file)).collect();
    let write_ups = write_ups.to_lowercase().replace("%20", " ");

    let mut all = BuildFiles::default();
    let mut pictures = 0;
    for (path, object) in submission.files() {
        let name = file_name(path);
        let is_handed_out = layout::is_under_any(path, &[DATA, ASSIGNMENTS, FEEDBACK])
            || starters.iter().any(|starter| starter.manifest.framework.contains_key(path));
        let Some(author) = authors.get(&(object.into(), name.into())).filter(|_| !is_handed_out)
        else {
            continue;
        };
        let is_students = student.is_none_or(|student| student == author);
        let found = if is_students { &mut all.by_student } else { &mut all.by_others };
        let mut add = |path: &str| found.push(format!("{}{path}", submission.folder));
        let ending = &*files::ending(Path::new(name));
        let top = path.split_once('/').map_or("", |(top, _)| top);
        if top == "target" || top == "build" {
            add(top);
        } else if BUILT.contains(&ending) || ARCHIVES.contains(&ending) || name.contains(".so.") {
            add(path);
        } else if PICTURES.contains(&ending) && pictures < MOST_PICTURES {
            pictures += 1;
            // A whole project may load any picture as a texture.
            if !course.assignment.whole_project && !write_ups.contains(&name.to_lowercase()) {
                add(path);
            }
        }
    }
    all.by_student.dedup();
    all.by_others.dedup();
    Ok(all)
}

/// Finds who first committed each version of a file. Any that the staff have committed is left out.
fn authors(log: &Log<'_>) -> Result<BTreeMap<Version, String>> {
    let (mut authors, mut staffs) = (BTreeMap::new(), BTreeSet::new());
    for entry in log.entries("--raw --no-abbrev", &[])? {
        for Written { path, object, .. } in entry.written() {
            let version = (object.to_owned(), file_name(path).to_owned());
            if log.is_by_staff(&entry) {
                staffs.insert(version);
            } else {
                authors.entry(version).or_insert(entry.author.clone());
            }
        }
    }
    authors.retain(|version, _| !staffs.contains(version));
    Ok(authors)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}
