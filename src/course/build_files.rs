//! Finding what a student has committed that does not belong in a repository.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;

use super::Course;
use super::log::Log;
use super::submission::Submission;
use crate::project::files;
use crate::project::layout::{self, ASSIGNMENTS, CHECK_OUTPUT, DATA, FEEDBACK};

const BUILT: &[&str] =
    &["o", "rlib", "rmeta", "exe", "pdb", "a", "so", "dll", "dylib", "lib", "log"];
const ARCHIVES: &[&str] = &["zip", "tar", "gz", "tgz", "bz2", "xz", "zst", "7z", "rar"];
const PICTURES: &[&str] = &[
    "png", "jpg", "jpeg", "gif", "bmp", "tga", "tif", "tiff", "webp", "exr", "dds", "ppm", "pgm",
    "pam", "pfm",
];

/// Each picture is looked for in the write-ups, which may be long.
const MOST_PICTURES: usize = 1000;

/// Lists the files by their paths in the repository. A build's whole folder is listed once.
pub fn find(log: &Log<'_>, submission: &Submission, course: &Course) -> Result<Vec<String>> {
    let by_student = added_by_student(log)?;
    // An earlier assignment's pictures are still there.
    let write_ups: String =
        course.term.all().map(|one| submission.work.text(&one.write_up.file)).collect();
    let write_ups = write_ups.to_lowercase().replace("%20", " ");

    let mut found = Vec::new();
    let mut pictures = 0;
    for (path, object) in submission.files() {
        let name = file_name(path);
        if layout::is_under_any(path, &[DATA, ASSIGNMENTS, FEEDBACK])
            || !by_student.contains(&(object.into(), name.into()))
        {
            continue;
        }
        let ending = &*files::ending(Path::new(name));
        let top = path.split_once('/').map_or("", |(top, _)| top);
        if top == "target" || top == "build" {
            found.push(top);
        } else if BUILT.contains(&ending) || ARCHIVES.contains(&ending) || name.contains(".so.") {
            found.push(path);
        } else if PICTURES.contains(&ending) && pictures < MOST_PICTURES {
            pictures += 1;
            if !write_ups.contains(&name.to_lowercase()) {
                found.push(if top == CHECK_OUTPUT { top } else { path });
            }
        }
    }
    found.dedup();
    Ok(found.iter().map(|path| format!("{}{path}", submission.folder)).collect())
}

/// Lists files by their object and their name, which stay the same when a project is moved.
fn added_by_student(log: &Log<'_>) -> Result<BTreeSet<(String, String)>> {
    let (mut students, mut staffs) = (BTreeSet::new(), BTreeSet::new());
    for entry in log.entries("--raw --no-abbrev", &[])? {
        let added = if log.is_by_staff(&entry) { &mut staffs } else { &mut students };
        // A change is `:MODE MODE OLD-OBJECT NEW-OBJECT STATUS`, a tab, and the path.
        for (facts, path) in entry.changes.lines().filter_map(|line| line.split_once('\t')) {
            let object = facts.split(' ').nth(3).unwrap_or_default();
            added.insert((object.to_owned(), file_name(path).to_owned()));
        }
    }
    Ok(&students - &staffs)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}
