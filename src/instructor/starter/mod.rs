//! `glapp starter`: writing the students' project, shipping a fix to it, and moving it on.

pub mod commit;
pub mod contents;
pub mod editor;
pub mod forms;
mod handout;
pub mod leaks;
pub mod plan;
mod remarks;
mod workflow;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::digest::fingerprint;
use super::maps;
use super::master::Master;
use crate::asset::pebbles;
use crate::course::git::Git;
use crate::course::log::{FIRST_COMMIT, UPDATE_COMMIT};
use crate::course::provenance::manifests_in_history;
use crate::grader::maps::seeded;
use crate::project::files;
use crate::project::folder::{Folder, Tree};
use crate::project::layout::{self, COURSE_FILE, DATA, EDITOR_SETTINGS, MANIFEST_FILE};
use crate::project::manifest::Manifest;
use crate::project::stored::to_json;
use crate::term::{Role, Term};
use crate::words::some_of;
use contents::Contents;
use forms::Outgoing;
use plan::Plan;

/// What `glapp starter` is asked to do. Its flags say what each means.
pub struct Options<'a> {
    pub assignment: Option<&'a str>,
    pub seed: Option<u64>,
    pub gives_earlier: bool,
    /// Whether a new starter may go in a folder that has other files, if it needs none of their names.
    pub joins_other_work: bool,
}

pub struct Written {
    pub is_update: bool,
    pub assignment: String,
    pub file_count: usize,
    pub plan: Plan,
    /// Where each edited file was saved, by the path that it had.
    pub saved: BTreeMap<String, String>,
    pub warnings: Vec<String>,
    /// Sentences on the solutions that go out for the first time, if any do.
    pub gift: Option<String>,
    /// Sentences on which solutions the starter holds.
    pub solutions: String,
    to_commit: BTreeSet<String>,
    workflow: Option<String>,
}

impl Written {
    /// Commits the starter's files in its folder, and tells whether there was anything to commit.
    pub fn commit(&self, git: &Git) -> Result<bool> {
        let prefix = git.run("rev-parse --show-prefix", &[])?;
        let top =
            Git { folder: git.folder.join(git.run("rev-parse --show-cdup", &[])?), ..git.clone() };
        let mut paths: BTreeSet<String> =
            self.to_commit.iter().map(|path| format!("{prefix}{path}")).collect();
        paths.extend(workflow::put(&top, self.workflow.as_deref())?);
        commit::commit(&top, &paths, if self.is_update { UPDATE_COMMIT } else { FIRST_COMMIT })
    }
}

/// Writes or updates the starter in `folder`. Remarks join `notes`.
pub fn write(
    master: &Master,
    folder: &Path,
    options: &Options<'_>,
    notes: &mut Vec<String>,
) -> Result<Written> {
    let term = &master.course.term;
    let found = old_manifest(folder, options)?;
    let is_update = found.is_some();
    let mut old =
        found.unwrap_or(Manifest::empty(options.seed.or(term.seed).unwrap_or(pebbles::SEED)));
    ensure!(
        options.seed.is_none_or(|seed| seed == old.seed),
        "{} has the seed {}, and students' work depends on it. Drop --seed, or use a new folder.",
        folder.display(),
        old.seed
    );
    if term.seed.is_some_and(|seed| seed != old.seed) && options.seed.is_none() {
        notes.push(format!("it keeps the seed {} that it began with.", old.seed));
    }
    if !master.is_here {
        ensure_same_term(term, folder)?;
    }
    let assignment = match options.assignment {
        Some(name) => term.find_set(name)?,
        None => forms::where_it_is(term, &old).with_context(|| folder.display().to_string())?,
    };
    let master = &master.at(&assignment.name)?;
    Git::ensure_installed()?;
    if is_update {
        old.solved = Some(ever_solved(term, &old, &Git::at(folder))?);
    }
    forms::ensure_can_move(&master.course, &old).with_context(|| folder.display().to_string())?;

    let tasks = forms::decide(&master.course, &old, options.gives_earlier);
    let maps = maps_for(master, old.seed, is_update, notes)?;
    for one in tasks.iter().filter(|one| one.role != Role::Given) {
        if let Some(path) = &one.task.packed_file {
            maps::ensure_gradable(&maps, path)?;
        }
    }
    let contents = Contents::new(master, &tasks, maps, &Folder::OnDisk(folder.into()))?;
    leaks::ensure_none(master, &tasks, &contents.files)?;
    let new = new_manifest(&assignment.name, &contents, &tasks, &old);
    let in_term = forms::paths(&tasks, |one| one.role != Role::Given);
    let plan = Plan::new(folder, &contents.files, &old, &new, &in_term)?;

    // With a manifest in place first, a run that is cut short can be run again.
    let manifest_path = folder.join(MANIFEST_FILE);
    if !is_update {
        ensure_nothing_is_in_the_way(folder, &contents.files, &plan)?;
        files::write(&manifest_path, &to_json(&old)?)?;
    }
    let saved = plan.carry_out(folder, &contents.files)?;
    files::write(&manifest_path, &to_json(&new)?)?;

    Ok(Written {
        is_update,
        assignment: assignment.name.clone(),
        file_count: contents.files.len(),
        warnings: remarks::warnings(&tasks, &plan),
        gift: remarks::gift(&tasks),
        to_commit: commit::paths(&plan, &old, &new),
        workflow: workflow::of_course(master)?,
        plan,
        saved,
        solutions: remarks::solutions_held(&tasks),
    })
}

/// Returns `None` for a folder that can take a new starter.
fn old_manifest(folder: &Path, options: &Options<'_>) -> Result<Option<Manifest>> {
    if folder.join(MANIFEST_FILE).exists() {
        return Ok(Some(Manifest::load(&Folder::OnDisk(folder.into()))?));
    }
    let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    ensure!(
        options.joins_other_work || entries.all(|entry| entry.file_name() == ".git"),
        "{} is not empty, and is not a starter (it has no {MANIFEST_FILE}). Name a new folder.",
        folder.display()
    );
    Ok(None)
}

/// Fails if a new starter would replace or remove a file, or take one for a task's.
fn ensure_nothing_is_in_the_way(folder: &Path, contents: &Tree, plan: &Plan) -> Result<()> {
    let mut taken = plan.remove.clone();
    // Their own editor's settings simply stay.
    for (path, file) in contents.iter().filter(|(path, _)| !layout::is_under(path, EDITOR_SETTINGS))
    {
        if files::read(&folder.join(path))
            .is_ok_and(|found| fingerprint(&found) != fingerprint(file))
        {
            taken.push(path.clone());
        }
    }
    ensure!(
        taken.is_empty(),
        "the folder holds other work, with names that the starter needs: {}. Nothing was changed. \
         Name another with --folder.",
        some_of(&taken)
    );
    Ok(())
}

/// Fails if a starter has another term than the built-in master, which would hand out solved
/// whatever its own lacks.
fn ensure_same_term(built_in: &Term, folder: &Path) -> Result<()> {
    let Ok(own) = Term::load(&Folder::OnDisk(folder.into())) else { return Ok(()) };
    ensure!(
        own.is_format_1 || own.in_words() == built_in.in_words(),
        "{} comes from another master than the built-in one. {} Run this in that master's folder.",
        folder.display(),
        own.in_words()
    );
    Ok(())
}

/// Lists the tasks whose solutions a starter holds, or has held in a commit that was since reverted.
fn ever_solved(term: &Term, now: &Manifest, git: &Git) -> Result<BTreeSet<String>> {
    let earlier = match git.commit("HEAD") {
        Some(head) => manifests_in_history(git, &head)?,
        None => Vec::new(),
    };
    let mut ids = now.solved.clone().unwrap_or_default();
    for manifest in earlier.iter().chain([now]) {
        let solved = term.tasks().filter(|task| Term::went_out_solved(task, manifest));
        ids.extend(solved.map(|task| task.id.clone()));
    }
    Ok(ids)
}

/// Returns the course's maps, or else the pebbles of the starter's seed.
fn maps_for(master: &Master, seed: u64, is_update: bool, notes: &mut Vec<String>) -> Result<Tree> {
    let mut files = master.solution.files.clone();
    files.retain(|path, _| layout::is_under(path, DATA));
    if seed == pebbles::SEED {
        return Ok(files);
    }
    if maps::are_own(&files)? {
        ensure!(
            is_update,
            "a seed generates pebbles, which would replace the course's own maps in {DATA}/. Drop \
             --seed, and any `seed` in {COURSE_FILE}."
        );
        notes.push(format!(
            "it began with the seed {seed}, so it keeps those pebbles, and not the course's own maps."
        ));
    }
    files.extend(seeded(seed)?);
    Ok(files)
}

fn new_manifest(
    name: &str,
    contents: &Contents,
    tasks: &[Outgoing<'_>],
    old: &Manifest,
) -> Manifest {
    let mut new = Manifest::empty(old.seed);
    new.assignment = Some(name.to_owned());
    new.student = &old.student | &contents.student;
    for (path, file) in contents.files.iter().filter(|(path, _)| !new.student.contains(*path)) {
        new.framework.insert(path.clone(), fingerprint(file));
    }
    let solved = tasks.iter().filter(|one| one.is_solved()).map(|one| one.task.id.clone());
    new.solved = Some(solved.chain(old.solved.iter().flatten().cloned()).collect());
    new
}
