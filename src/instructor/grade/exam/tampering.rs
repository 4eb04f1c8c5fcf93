//! Finding edits to the framework. A student can change or delete starter.json, so the one in the
//! graded commit is not believed.

use std::collections::BTreeSet;

use crate::course::work::Work;
use crate::instructor::digest::fingerprint;
use crate::instructor::master::Master;
use crate::project::layout::{MANIFEST_FILE, PLAY_FILE};
use crate::project::manifest::Manifest;
use crate::words::some_of;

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
        // Notes in a handout, cargo's changes to its lock file, and working ahead are no concern.
        let matters = (path.contains('/') || path.ends_with(".toml")) && !path.ends_with(".md");
        let is_task = master.course.term.tasks().any(|task| {
            task.packed_file.as_ref() == Some(path) || task.files().any(|file| file.path == *path)
        });
        let Some(file) = work.files.get(path).filter(|_| matters && !is_task && path != PLAY_FILE)
        else {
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
