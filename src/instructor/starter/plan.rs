//! What must happen to a folder's files to make it the new starter.
//!
//! The framework is replaced whole, because a mix of two versions may not compile. A file with a
//! student's work in it is first saved.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use crate::instructor::digest::fingerprint;
use crate::project::files;
use crate::project::folder::Tree;
use crate::project::layout::{self, SAVED_EDITS};
use crate::project::manifest::Manifest;

#[derive(Default)]
pub struct Plan {
    /// Where each edited file is saved, by the path that it had.
    pub save: BTreeMap<String, String>,
    pub write: Vec<String>,
    pub remove: Vec<String>,
}

impl Plan {
    /// Compares `folder`, which came with the `old` files, with the `contents` of the `new` ones.
    pub fn new(folder: &Path, contents: &Tree, old: &Manifest, new: &Manifest) -> Result<Plan> {
        let mut plan = Plan::default();
        for (path, file) in contents.iter().filter(|(path, _)| !old.student.contains(*path)) {
            let Some(found) = fingerprint_on_disk(folder, path)? else {
                plan.write.push(path.clone());
                continue;
            };
            let is_edited = old.framework.get(path) != Some(&found);
            // A file that has just become a task keeps what the student wrote in it.
            if found == fingerprint(file) || (is_edited && new.student.contains(path)) {
                continue;
            }
            if is_edited {
                plan.save_first(folder, path, &found)?;
            }
            plan.write.push(path.clone());
        }

        let mut unwanted: Vec<String> = old.framework.keys().cloned().collect();
        unwanted.extend(new.framework.keys().filter_map(|path| rival_module(path)));
        unwanted.retain(|path| !contents.contains_key(path) && !new.student.contains(path));
        unwanted.sort();
        unwanted.dedup();
        for path in unwanted {
            let Some(found) = fingerprint_on_disk(folder, &path)? else { continue };
            if old.framework.get(&path) != Some(&found) {
                plan.save_first(folder, &path, &found)?;
            }
            plan.remove.push(path);
        }
        Ok(plan)
    }

    /// Chooses a name for an edited file that takes the place of nothing saved before. The folder is
    /// flat, so that it never looks like a second project.
    fn save_first(&mut self, folder: &Path, path: &str, found: &str) -> Result<()> {
        let name = path.trim_start_matches('.').replace('/', "-");
        let mut place = layout::join(SAVED_EDITS, &name);
        for number in 2.. {
            let is_planned = self.save.values().any(|other| *other == place);
            if !is_planned
                && fingerprint_on_disk(folder, &place)?.is_none_or(|there| there == found)
            {
                break;
            }
            place = layout::join(SAVED_EDITS, &format!("{number}-{name}"));
        }
        self.save.insert(path.to_owned(), place);
        Ok(())
    }

    /// Saves before it changes anything, so that a run that is cut short loses nothing.
    pub fn carry_out(&self, folder: &Path, contents: &Tree) -> Result<()> {
        for (path, place) in &self.save {
            files::write(&folder.join(place), &files::read(&folder.join(path))?)?;
        }
        for path in &self.write {
            files::write(&folder.join(path), &contents[path])?;
        }
        for path in self.remove.iter().map(|path| folder.join(path)) {
            std::fs::remove_file(&path).map_err(|error| files::explain("remove", &path, &error))?;
        }
        Ok(())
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
