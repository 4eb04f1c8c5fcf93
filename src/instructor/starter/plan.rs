//! What must happen to a folder's files to make it the new starter.
//!
//! The framework is replaced whole, because a mix of two versions may not compile. A file with a
//! student's work in it is first saved.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::fit::Fitted;
use crate::instructor::digest::fingerprint;
use crate::project::folder::Tree;
use crate::project::layout;
use crate::project::manifest::Manifest;
use crate::project::{files, saved};

#[derive(Default)]
pub struct Plan {
    /// The files that were edited by hand.
    save: Vec<String>,
    pub write: Vec<String>,
    pub remove: Vec<String>,
}

impl Plan {
    /// Compares `folder`, which came with the `old` files, with what it is to be.
    pub fn new(folder: &Path, old: &Manifest, fitted: &Fitted) -> Result<Plan> {
        let Fitted { files: contents, manifest: new, unsolved } = fitted;
        let mut plan = Plan::default();
        for (path, file) in contents.iter().filter(|(path, _)| !old.student.contains(*path)) {
            let Some(found) = fingerprint_on_disk(folder, path)? else {
                plan.write.push(path.clone());
                continue;
            };
            let is_edited = old.framework.get(path) != Some(&found);
            // A task's file keeps what the student wrote in it, even before the task is set.
            let is_theirs = unsolved.contains(path) || new.student.contains(path);
            if found == fingerprint(file) || (is_edited && is_theirs) {
                continue;
            }
            if is_edited {
                plan.save.push(path.clone());
            }
            plan.write.push(path.clone());
        }

        let mut unwanted: Vec<String> = old.framework.keys().cloned().collect();
        unwanted.extend(new.framework.keys().filter_map(|path| rival_module(path)));
        unwanted.retain(|path| !new.framework.contains_key(path) && !new.student.contains(path));
        unwanted.sort();
        unwanted.dedup();
        for path in unwanted {
            let Some(found) = fingerprint_on_disk(folder, &path)? else { continue };
            if old.framework.get(&path) != Some(&found) {
                plan.save.push(path.clone());
            }
            plan.remove.push(path);
        }
        Ok(plan)
    }

    /// Saves before it changes anything, so that a run that is cut short loses nothing. Returns
    /// where each edited file went, by the path that it had.
    pub fn carry_out(&self, folder: &Path, contents: &Tree) -> Result<BTreeMap<String, String>> {
        let folders: BTreeSet<&Path> =
            contents.keys().map(|path| files::folder_of(Path::new(path))).collect();
        for inner in folders {
            files::remove_drafts(&folder.join(inner));
        }
        let mut places = BTreeMap::new();
        for path in &self.save {
            places.insert(path.clone(), saved::save(folder, path)?);
        }
        for path in &self.write {
            files::write(&folder.join(path), &contents[path])?;
        }
        for path in self.remove.iter().map(|path| folder.join(path)) {
            std::fs::remove_file(&path).map_err(|error| files::explain("remove", &path, &error))?;
        }
        Ok(places)
    }
}

/// Returns `None` for a file that is not there. One that cannot be read is an error.
fn fingerprint_on_disk(folder: &Path, path: &str) -> Result<Option<String>> {
    let path = folder.join(path);
    if path.exists() { Ok(Some(fingerprint(&files::read(&path)?))) } else { Ok(None) }
}

/// Returns the other place for a Rust module. rustc refuses a project with both x.rs and x/mod.rs.
fn rival_module(path: &str) -> Option<String> {
    let module = path.strip_suffix(".rs").filter(|_| layout::is_under(path, layout::RUST))?;
    Some(match module.strip_suffix("/mod") {
        Some(folder) => format!("{folder}.rs"),
        None => format!("{module}/mod.rs"),
    })
}
