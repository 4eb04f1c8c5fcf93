//! Finding edits to the framework. A student can change or delete starter.json, so the one in the
//! graded commit is not believed.

use std::collections::BTreeSet;

use crate::digest::fingerprint;
use crate::master::Master;
use check::work::Work;
use project::layout::{self, MANIFEST_FILE};
use project::manifest::Manifest;
use project::words::some_of;

/// Lists what a person should know about the commit's framework.
pub fn flags(work: &Work, starters: &[Manifest], master: &Master) -> Vec<String> {
    let mut flags = Vec::new();
    if !starters.is_empty() && !work.has(MANIFEST_FILE) {
        flags.push(format!("{MANIFEST_FILE} was deleted."));
    }

    let mut shipped: BTreeSet<&String> = master.solution.files.keys().collect();
    shipped.extend(starters.iter().flat_map(|starter| starter.framework.keys()));
    let mut edited = Vec::new();
    for path in shipped {
        // The application is the student's to change, but for the part that the tasks are checked with.
        let is_theirs = layout::is_application(path) && !master.course.is_checked_with(path);
        let matters =
            (path.contains('/') || path.ends_with(".toml")) && !path.ends_with(".md") && !is_theirs;
        let is_task = master.course.term.tasks().any(|task| {
            task.packed_file.as_ref() == Some(path) || task.files().any(|file| file.path == *path)
        });
        let Some(file) = work.files.get(path).filter(|_| matters && !is_task) else {
            continue;
        };
        let found = fingerprint(file);
        let is_as_shipped =
            starters.iter().any(|starter| starter.framework.get(path) == Some(&found));
        if !is_as_shipped
            && master.solution.files.get(path).is_none_or(|own| fingerprint(own) != found)
        {
            edited.push(path);
        }
    }
    if !edited.is_empty() {
        flags.push(format!("The framework was edited: {}.", some_of(&edited)));
    }
    flags
}
