//! All that a student has changed, added or deleted since the starter.

use std::collections::BTreeSet;

use anyhow::Result;
use check::checker::answers::Key;
use check::provenance::StaffManifest;
use check::{Copies, Course, Git, Submission, Work};
use project::layout::{FEEDBACK, LOCK_FILE, MANIFEST_FILE, ORIGINALS};
use project::{Folder, Tree, layout, text};
use serde::{Deserialize, Serialize};

use crate::digest::{fingerprint, is_text};
use crate::grade::exam::{LONGEST_TEXT, shortened};

#[derive(Serialize, Deserialize)]
pub struct Change {
    pub path: String,
    /// Such as "added", with the size of a file that is not shown.
    pub remark: String,
    /// Its text in the starter and now. Both are empty for a file that is not for reading, such as a picture.
    pub old: String,
    pub new: String,
}

/// The project as its student was given it.
pub struct Original<'a> {
    pub files: Tree,
    /// Each starter.json that the staff wrote, the oldest first.
    starters: &'a [StaffManifest],
}

impl<'a> Original<'a> {
    /// Takes each file from a `new_starter`, unless the repository shows what this student had in its place.
    pub fn of(
        git: &Git,
        work: &Work,
        starters: &'a [StaffManifest],
        new_starter: &Tree,
        course: &Course,
        stubs: &Key,
    ) -> Result<Original<'a>> {
        let mut original = Original { files: new_starter.clone(), starters };
        // The master may have changed since it last handed out.
        let copies =
            Copies::load(&Folder::in_memory(work.files.clone()), ORIGINALS).unwrap_or_default();
        for (path, text) in copies.texts {
            if original.was_handed_out(&path, text.as_bytes()) {
                original.files.insert(path, text.as_bytes().into());
            }
        }
        // What they did for earlier assignments is no part of this one.
        if let Some(arrival) =
            starters.iter().find(|one| course.assignment.is_set_in(&one.manifest))
        {
            let mut then = Submission::read(git, &arrival.commit, course, stubs)?.work.files;
            for earlier in
                course.term.assignments.iter().take_while(|one| one.name != course.assignment.name)
            {
                original.files.extend(
                    earlier.assigned_paths().iter().filter_map(|path| then.remove_entry(path)),
                );
            }
        }
        Ok(original)
    }

    /// Compares the student's `work` with it. The write-up is left out, since it has a place of its own.
    pub fn changes_in(&self, work: &Work, write_up: &str) -> Vec<Change> {
        let last = self.starters.last().map(|starter| &starter.manifest);
        let given = last.iter().flat_map(|one| one.framework.keys().chain(&one.student));
        let given = given.filter(|path| layout::is_application(path));
        let mut paths: BTreeSet<&String> =
            work.files.keys().chain(work.refused.keys()).chain(given).collect();
        paths.retain(|path| !layout::is_under_any(path, &[FEEDBACK, MANIFEST_FILE, write_up]));
        paths.into_iter().filter_map(|path| self.change_to(path, work)).collect()
    }

    fn change_to(&self, path: &str, work: &Work) -> Option<Change> {
        let unshown = |remark: String| Change {
            path: path.into(),
            remark,
            old: String::new(),
            new: String::new(),
        };
        let Some(new) = work.files.get(path) else {
            return Some(unshown(work.refused.get(path).cloned().unwrap_or("deleted".into())));
        };
        let old = self.files.get(path);
        if old.is_some_and(|old| fingerprint(old) == fingerprint(new))
            || self.was_handed_out(path, new)
        {
            return None;
        }
        let verb = if old.is_some() { "changed" } else { "added" };
        // Code is shown in any encoding, and however long it is.
        let is_code = layout::is_application(path) && !text::decode(new).contains('\0');
        if path == LOCK_FILE || !(is_code || (is_text(new) && new.len() <= LONGEST_TEXT)) {
            return Some(unshown(format!("{verb}, {} kB", new.len().div_ceil(1000))));
        }
        let old = old.map(|old| text::decode(old)).unwrap_or_default();
        let (old, new) = (shortened(&old), shortened(&text::decode(new)));
        (old != new || verb == "added").then(|| Change { old, new, ..unshown(verb.into()) })
    }

    fn was_handed_out(&self, path: &str, file: &[u8]) -> bool {
        let hash = fingerprint(file);
        self.starters.iter().any(|starter| starter.manifest.framework.get(path) == Some(&hash))
    }
}
