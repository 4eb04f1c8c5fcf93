//! assignment.json: which assignment a grades folder holds. It never takes another.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use check::Verdict;
use project::{Assignment, FORMAT, Term};
use serde::{Deserialize, Serialize};

use super::{Class, GradesFolder, Options, finals, grades, record, upgrade};
use crate::Master;

const FILE: &str = "assignment.json";

#[derive(Serialize, Deserialize)]
struct Identity {
    format: u32,
    name: String,
    tag: String,
    tasks: BTreeSet<String>,
    /// Whether the folder was begun with release 1, and its rules have not been upgraded yet.
    #[serde(default)]
    from_release_1: bool,
    /// Whether only the master that is built into glapp has graded in it. Releases 1 and 2 do not say.
    by_built_in: Option<bool>,
}

impl Identity {
    fn read(folder: &GradesFolder) -> Result<Option<Identity>> {
        folder.read_json(FILE)
    }

    /// Tells whether this is the same assignment. An instructor may rename it or its tag, though
    /// not both, and may add or drop some tasks.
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
    let by_tag = term.assignments.iter().find(|one| options.tag.as_ref() == Some(&one.tag));
    let by_folder = held.and_then(|held| term.assignments.iter().find(|one| held.is(one)));
    match by_tag.or(by_folder) {
        Some(assignment) => Ok(assignment),
        None => term.named_or_only(None),
    }
}

/// Fails if the master is the built-in one, and another has made the folder.
pub fn ensure_masters_own(folder: &GradesFolder, master: &Master) -> Result<()> {
    let held = Identity::read(folder)?;
    let by_built_in =
        if is_used(folder) { held.and_then(|held| held.by_built_in) } else { Some(true) };
    master.ensure_may_touch(folder, by_built_in, || {
        let term = &master.course.term;
        let names = term.assignments.iter().map(|assignment| &assignment.name);
        let class = Class::read(folder);
        let is_ours = |verdict: &Verdict| {
            term.tasks().any(|task| task.id == verdict.id && task.points == verdict.max)
        };
        let stored = grades::read(folder).unwrap_or_default();
        class.is_none_or(|class| class.rubric.term.iter().eq(names))
            && stored.values().flat_map(|grade| &grade.tasks).all(is_ours)
    })
}

/// Tells whether glapp has collected or graded in the folder.
fn is_used(folder: &GradesFolder) -> bool {
    [FILE, grades::FILE].iter().any(|name| folder.path(name).exists())
        || !record::ids_in(folder).is_empty()
}

/// Tells whether release 1 or 2 was the last to grade in the folder.
pub fn needs_upgrade(folder: &GradesFolder) -> Result<bool> {
    Ok(Identity::read(folder)?.map_or_else(|| is_used(folder), |held| held.by_built_in.is_none()))
}

/// Records that the folder holds the master's present assignment. Fails if it holds another.
pub fn claim(folder: &GradesFolder, master: &Master) -> Result<()> {
    let (term, assignment) = (&master.course.term, &master.course.assignment);
    let held = Identity::read(folder)?;
    let other = match &held {
        Some(held) if held.is(assignment) => None,
        Some(held) if held.name == assignment.name => Some("other tasks".to_owned()),
        Some(held) => Some(held.name.clone()),
        None => other_from_release_1(folder, term, assignment),
    };
    if let Some(other) = other {
        bail!(
            "{folder} holds the grades of {other}, so it cannot take those of {}. Give each \
             assignment a folder of its own.",
            assignment.name
        );
    }
    if !is_used(folder) {
        let inner = GradesFolder::all_in(&folder.path("")).unwrap_or_default();
        if let Some(inner) = inner.into_iter().find(is_used) {
            bail!("{folder} is the whole term's folder. Name one assignment's, such as {inner}.");
        }
    }
    if needs_upgrade(folder)? {
        finals::add(folder, &upgrade::finals_in(folder))?;
    }
    let identity = held.unwrap_or_else(|| Identity {
        format: FORMAT,
        name: assignment.name.clone(),
        tag: assignment.tag.clone(),
        tasks: assignment.assigned().map(|task| task.id.clone()).collect(),
        // Every later release writes this file first.
        from_release_1: is_used(folder),
        by_built_in: None,
    });
    folder.write_json(FILE, &Identity { by_built_in: Some(!master.is_here), ..identity })
}

pub fn is_from_release_1(folder: &GradesFolder) -> Result<bool> {
    Ok(Identity::read(folder)?.is_some_and(|held| held.from_release_1))
}

pub fn mark_as_upgraded(folder: &GradesFolder) -> Result<()> {
    let Some(identity) = Identity::read(folder)? else { return Ok(()) };
    folder.write_json(FILE, &Identity { from_release_1: false, ..identity })
}

/// Names the assignment that a folder holds, if it is a grades folder. Release 1 had only tags.
pub fn name_held(folder: &GradesFolder) -> Result<Option<String>> {
    let name = Identity::read(folder)?.map(|held| held.name);
    Ok(name.or_else(|| record::tags_in(folder).pop_first()))
}

/// Names the assignment in a folder that has no assignment.json, if it is not this `assignment`.
/// The folder's grades tell which it is, or else its collected tags. A damaged file is passed over,
/// since it must not stop a collection.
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
