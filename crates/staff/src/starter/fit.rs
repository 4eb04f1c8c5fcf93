//! Adapting an edition to one starter, which has its student's work and what it was given before.
//!
//! A student can write anything in their starter.json. So it decides only which of their files are
//! left alone, and where a solution goes that is to go out anyway.

use std::collections::BTreeSet;

use anyhow::Result;
use check::checker::answers;
use check::{Answers, Copies, given};
use project::layout::{GIVEN, WITHHELD_STUBS};
use project::term::assignment::WriteUpForm;
use project::{
    Assignment, Folder, Manifest, Role, Task, TaskFile, Term, Tree, layout, parse_json, text,
};

use super::{Edition, Form, Outgoing};
use crate::digest::fingerprint;

const GIVEN_README: &str = "\
These are the solutions of earlier assignments. To use one in place of your own, which is first
copied to saved-edits/, name its task, or a whole assignment:

    cargo glapp take TASK
";

/// What one starter is to be.
pub struct Fitted {
    /// The files to write. The manifest may list more, which stay as they are.
    pub files: Tree,
    pub manifest: Manifest,
    /// The files that keep what a student has written in them, even before their task is set.
    pub unsolved: BTreeSet<String>,
}

/// Fits the edition's `files` to the starter in `folder`, whose manifest is `old`.
pub fn fit(
    edition: &Edition<'_>,
    mut files: Tree,
    folder: &Folder,
    old: &Manifest,
    has_given: bool,
) -> Result<Fitted> {
    let withheld = Copies::load(folder, WITHHELD_STUBS).unwrap_or_default();
    let is_there = |path: &String| old.framework.contains_key(path) && folder.has(path);
    let mut solved = old.solved.clone().unwrap_or_default();
    let mut unsolved = BTreeSet::new();
    // Solutions that it was given before stay as they are, even if they would not be given now.
    let mut kept: Vec<String> =
        old.framework.keys().filter(|path| layout::is_under(path, GIVEN)).cloned().collect();

    for Outgoing { assignment, task, role, form } in &edition.tasks {
        let paths: Vec<String> = task.files().map(|file| file.path.clone()).collect();
        let is_students = task.is_among(&old.student);
        let is_solved_in_place = Term::went_out_solved(task, old) && paths.iter().all(is_there);
        if *form == Form::Solved && !is_students {
            solved.insert(task.id.clone());
        } else if is_solved_in_place && *role != Role::Present {
            files.retain(|path, _| !paths.contains(path));
            kept.extend(paths.into_iter().chain(task.packed_file.clone()));
        } else {
            unsolved.extend(paths);
            if let Some(path) = &task.packed_file {
                files.remove(path);
            }
            for file in task.files() {
                if has_given && let Some(solution) = edition.contents.solutions.get(&file.path) {
                    files.insert(given::path(assignment, file), solution.clone());
                    files.insert(layout::join(GIVEN, "README.md"), GIVEN_README.as_bytes().into());
                    solved.insert(task.id.clone());
                }
                let is_own = matches!(form, Form::Own | Form::OwnAndGiven);
                if is_own && has_stub_changed(edition, task, file, folder, &withheld)? {
                    files.insert(layout::contract_of(&file.path), files[&file.path].clone());
                }
            }
        }
    }

    add_changed_write_ups(edition, folder, old, &mut files);

    let mut manifest = Manifest::empty(old.seed);
    manifest.assignment = Some(edition.present().name.clone());
    manifest.by_built_in = Some(!edition.master.is_here);
    manifest.solved = Some(solved);
    manifest.student = old.student.clone();
    let students = edition.contents.student.iter().filter(|path| files.contains_key(*path));
    manifest.student.extend(students.cloned());
    for path in kept.into_iter().filter(is_there) {
        manifest.framework.insert(path.clone(), old.framework[&path].clone());
    }
    for (path, file) in files.iter().filter(|(path, _)| !manifest.student.contains(*path)) {
        manifest.framework.insert(path.clone(), fingerprint(file));
    }
    Ok(Fitted { files, manifest, unsolved })
}

/// Puts a blank write-up in contracts/, if its questions have changed since the student got theirs.
fn add_changed_write_ups(edition: &Edition<'_>, folder: &Folder, old: &Manifest, files: &mut Tree) {
    let Ok(before) = Term::load(folder) else { return };
    for assignment in edition.master.course.term.all() {
        let WriteUpForm { file, questions } = &assignment.write_up;
        let had_other_questions =
            |one: &Assignment| one.write_up.file == *file && one.write_up.questions != *questions;
        let place = layout::contract_of(file);
        let is_changed = old.student.contains(file)
            && (before.all().any(had_other_questions) || folder.has(&place));
        if is_changed && let Some(blank) = files.get(file) {
            files.insert(place, blank.clone());
        }
    }
}

/// Tells whether a task's stub has changed since the student began their own copy of it.
fn has_stub_changed(
    edition: &Edition<'_>,
    task: &Task,
    file: &TaskFile,
    folder: &Folder,
    withheld: &Copies,
) -> Result<bool> {
    let Some(old) = original_stub(file, folder, withheld) else { return Ok(false) };
    // A stub may be stored with the heading for editors, or without it.
    let is_same = old == edition.master.stub(task, file)?
        || old.as_bytes() == &*edition.contents.files[&file.path];
    // A change that checks/upgrade.toml makes in the student's own file needs no copy in contracts/.
    let is_upgraded = edition.master.course.upgrade.of_file(&file.path, old.as_bytes()).is_some();
    Ok((!is_same && !is_upgraded) || folder.has(&layout::contract_of(&file.path)))
}

/// Returns the stub that the student's file began as. Returns `None` for an untouched placeholder,
/// since the update replaces that with the new stub.
fn original_stub(file: &TaskFile, starter: &Folder, withheld: &Copies) -> Option<String> {
    if let Some(stub) = withheld.texts.get(&file.path) {
        let has_worked_ahead = text::decode(&starter.read(&file.path).ok()?) != *stub;
        return has_worked_ahead.then(|| stub.clone());
    }
    let path = answers::path(file);
    let answers: Answers = parse_json(&starter.read(&path).ok()?, &starter.path(&path)).ok()?;
    Some(answers.stub)
}
