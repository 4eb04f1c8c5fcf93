//! What must happen to a folder's files to make it the new starter.
//!
//! The student's files are left alone. Their edits to the application are merged with the course's. The
//! libraries and the probes are replaced whole. A file with a student's work in it is saved before it is lost.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use check::{Copies, Git};
use project::layout::ORIGINALS;
use project::{Edits, Folder, Manifest, TempFolder, Tree, files, layout, saved, text};

use super::fit::Fitted;
use crate::digest::fingerprint;

#[derive(Default)]
pub struct Plan {
    /// The files that were edited by hand, and whose edits cannot stay.
    save: Vec<String>,
    pub write: Tree,
    /// Those of `write` that keep a student's edits.
    pub merged: BTreeSet<String>,
    pub remove: Vec<String>,
}

impl Plan {
    /// Compares `folder`, which came with the `old` files, with what it is to be.
    pub fn new(folder: &Path, old: &Manifest, fitted: &Fitted, upgrade: &Edits) -> Result<Plan> {
        let Fitted { files: contents, manifest: new, unsolved } = fitted;
        let originals = Copies::load(&Folder::OnDisk(folder.into()), ORIGINALS).unwrap_or_default();
        let mut plan = Plan::default();
        for (path, file) in contents {
            let (old_hash, new_hash) = (old.framework.get(path), fingerprint(file));
            let has_course_changed = old_hash != Some(&new_hash);
            let is_application = layout::is_application(path) && !unsolved.contains(path);
            let Some(found) = read_if_there(folder, path)? else {
                // Deleting a file is an edit like any other.
                let stays_deleted =
                    old.student.contains(path) || (is_application && !has_course_changed);
                if !stays_deleted {
                    plan.write.insert(path.clone(), file.clone());
                }
                continue;
            };
            let found_hash = fingerprint(&found);
            let is_edited = old_hash != Some(&found_hash);
            // A task's file keeps what the student wrote in it, even before the task is set.
            let is_theirs = old.student.contains(path)
                || (is_edited && (unsolved.contains(path) || new.student.contains(path)));
            if is_theirs {
                if let Some(text) = upgrade.of_file(path, &found) {
                    plan.write.insert(path.clone(), text.as_bytes().into());
                }
            } else if found_hash == new_hash {
                continue;
            } else if !is_edited {
                plan.write.insert(path.clone(), file.clone());
            } else if !is_application {
                plan.replace(path, file);
            } else if has_course_changed {
                // A student's search and replace may have changed originals.json too.
                if let Some(original) = originals.texts.get(path)
                    && old_hash == Some(&fingerprint(original.as_bytes()))
                    && let Some(merged) = merge(original, &found, file)?
                {
                    plan.write.insert(path.clone(), merged.into());
                    plan.merged.insert(path.clone());
                } else {
                    // The course's file wins, since the rest of the update was written for it.
                    plan.replace(path, file);
                }
            }
        }

        let mut unwanted: BTreeSet<String> = old.framework.keys().cloned().collect();
        unwanted.extend(new.framework.keys().filter_map(|path| rival_module(path)));
        unwanted.retain(|path| !new.framework.contains_key(path) && !new.student.contains(path));
        for path in unwanted {
            let Some(found) = read_if_there(folder, &path)? else { continue };
            if old.framework.get(&path) != Some(&fingerprint(&found)) {
                plan.save.push(path.clone());
            }
            plan.remove.push(path);
        }
        Ok(plan)
    }

    /// Saves the student's file, and writes the course's in its place.
    fn replace(&mut self, path: &str, courses: &[u8]) {
        self.save.push(path.into());
        self.write.insert(path.into(), courses.into());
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
        // If this run is cut short, the next needs the old originals.json to merge. So write it last.
        let others = self.write.iter().filter(|(path, _)| *path != ORIGINALS);
        for (path, file) in others.chain(self.write.get_key_value(ORIGINALS)) {
            files::write(&folder.join(path), file)?;
        }
        for path in self.remove.iter().map(|path| folder.join(path)) {
            std::fs::remove_file(&path).map_err(|error| files::explain("remove", &path, &error))?;
        }
        Ok(places)
    }
}

/// Returns the file with both sets of changes to the `original`, or `None` if they conflict.
fn merge(original: &str, students: &[u8], courses: &[u8]) -> Result<Option<Vec<u8>>> {
    let folder = TempFolder::new()?;
    let write = |name: &str, text: &str| files::write(&folder.path().join(name), text.as_bytes());
    // Decoding makes the line ends alike, or every line would differ.
    write("students", &text::decode(students))?;
    write("original", original)?;
    write("courses", &text::decode(courses))?;
    let git = Git::at(folder.path());
    Ok(git.run_with_input("merge-file -p students original courses", Vec::new()).ok())
}

/// Returns `None` for a file that is not there. One that cannot be read is an error.
fn read_if_there(folder: &Path, path: &str) -> Result<Option<Vec<u8>>> {
    let path = folder.join(path);
    if path.exists() { Ok(Some(files::read(&path)?)) } else { Ok(None) }
}

/// Returns the other place for a Rust module. rustc refuses a project with both x.rs and x/mod.rs.
fn rival_module(path: &str) -> Option<String> {
    let module = path.strip_suffix(".rs").filter(|_| layout::is_under(path, layout::RUST))?;
    Some(match module.strip_suffix("/mod") {
        Some(folder) => format!("{folder}.rs"),
        None => format!("{module}/mod.rs"),
    })
}
