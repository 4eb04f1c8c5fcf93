//! assignment.json: which assignment a grades folder holds. It never takes another.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::folder::GradesFolder;
use super::{Options, grades, record};
use crate::project::stored::FORMAT;
use crate::term::Term;
use crate::term::assignment::Assignment;

const FILE: &str = "assignment.json";

#[derive(Serialize, Deserialize)]
struct Identity {
    format: u32,
    name: String,
    tag: String,
    tasks: BTreeSet<String>,
    /// Whether the folder was begun with release 1, whose rules it then keeps.
    #[serde(default)]
    from_release_1: bool,
}

impl Identity {
    fn read(folder: &GradesFolder) -> Result<Option<Identity>> {
        folder.read_json(FILE)
    }

    /// An instructor may rename an assignment or its tag, and may add or drop some tasks.
    fn is(&self, assignment: &Assignment) -> bool {
        (self.name == assignment.name || self.tag == assignment.tag)
            && (self.tasks.is_empty() || shares_a_task(&self.tasks, assignment))
    }
}

fn shares_a_task(ids: &BTreeSet<String>, assignment: &Assignment) -> bool {
    assignment.assigned().any(|task| ids.contains(&task.id))
}

/// Chooses the assignment to grade: the one named, or the folder's own, or the only one it can be.
pub fn choose<'a>(term: &'a Term, options: &Options) -> Result<&'a Assignment> {
    if let Some(name) = &options.assignment {
        return term.find_set(name);
    }
    let held = Identity::read(&GradesFolder::at(&options.output))?;
    let is_held = |one: &&Assignment| held.as_ref().is_some_and(|held| held.is(one));
    let has_tag = |one: &&Assignment| options.tag.as_ref() == Some(&one.tag);
    let all = || term.assignments.iter();
    all().find(has_tag).or(all().find(is_held)).map_or_else(|| term.named_or_only(None), Ok)
}

/// Records that the folder holds `assignment`. Fails if it holds another.
pub fn claim(folder: &GradesFolder, term: &Term, assignment: &Assignment) -> Result<()> {
    let other = match Identity::read(folder)? {
        Some(held) if held.is(assignment) => return Ok(()),
        Some(held) if held.name == assignment.name => Some("other tasks".to_owned()),
        Some(held) => Some(held.name),
        None => other_from_release_1(folder, term, assignment),
    };
    ensure!(
        other.is_none(),
        "{folder} holds the grades of {}, so it cannot take those of {}. Give each assignment a folder \
         of its own.",
        other.unwrap_or_default(),
        assignment.name
    );
    let identity = Identity {
        format: FORMAT,
        name: assignment.name.clone(),
        tag: assignment.tag.clone(),
        tasks: assignment.assigned().map(|task| task.id.clone()).collect(),
        // Every later release writes this file first.
        from_release_1: folder.path(grades::FILE).exists() || !record::tags_in(folder).is_empty(),
    };
    folder.write_json(FILE, &identity)
}

pub fn is_from_release_1(folder: &GradesFolder) -> Result<bool> {
    Ok(Identity::read(folder)?.is_some_and(|held| held.from_release_1))
}

/// Names the assignment that a folder holds, if it is a grades folder. Release 1 had only tags.
pub fn name_held(folder: &GradesFolder) -> Result<Option<String>> {
    let name = Identity::read(folder)?.map(|held| held.name);
    Ok(name.or_else(|| record::tags_in(folder).pop_first()))
}

/// Names what else a folder holds that has no record of it, by its grades or by its collected tags.
/// A damaged file says nothing here, since a collection must not wait for it.
fn other_from_release_1(
    folder: &GradesFolder,
    term: &Term,
    assignment: &Assignment,
) -> Option<String> {
    let grades = grades::read(folder).unwrap_or_default();
    let graded = grades.values().flat_map(|grade| &grade.tasks);
    let ids: BTreeSet<String> = graded.map(|verdict| verdict.id.clone()).collect();
    if !ids.is_empty() {
        let other = term.all().find(|other| shares_a_task(&ids, other));
        let name = other.map_or("other tasks", |other| &other.name);
        return (!shares_a_task(&ids, assignment)).then(|| name.to_owned());
    }
    let tags = record::tags_in(folder);
    let other = term.all().find(|other| tags.contains(&other.tag))?;
    (!tags.contains(&assignment.tag)).then(|| other.name.clone())
}
