//! `glapp starter`: writing the students' project, shipping a fix to it, and moving it on.
//!
//! `forms` decides which solutions go out, and `known` which files do. Together they make an
//! `edition`, which is the same for the whole class. `fit` adapts it to one student's starter,
//! `plan` changes the files, and `commit` commits them.

mod cargo;
pub mod commit;
pub mod contents;
pub mod edition;
pub mod editor;
mod fit;
pub mod forms;
pub mod found;
mod handout;
mod known;
pub mod leaks;
pub mod plan;

pub use edition::Edition;
pub use editor::Editor;
pub use forms::{Form, Outgoing};
pub use found::Found;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};
use assets::pebbles;
use check::Git;
use check::log::{FIRST_COMMIT, UPDATE_COMMIT};
use project::layout::{EDITOR_SETTINGS, MANIFEST_FILE};
use project::{Folder, Manifest, Role, Term, Tree, files, layout, some_of, to_json};

use crate::digest::fingerprint;
use crate::{Master, maps};
use plan::Plan;

/// The flags that `starter` and `hand-out` share.
#[derive(Clone, clap::Args)]
pub struct Options {
    /// Move on to this assignment [default: the present one]
    #[arg(long, value_name = "NAME")]
    pub assignment: Option<String>,
    /// Leave given/ out of this run
    #[arg(long = "no-given", action = clap::ArgAction::SetFalse)]
    pub has_given: bool,
    /// Generate other pebbles, for a new term
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
}

pub struct Written {
    pub is_update: bool,
    pub file_count: usize,
    pub plan: Plan,
    /// Where each edited file was saved, by the path that it had.
    pub saved: BTreeMap<String, String>,
    pub warnings: Vec<String>,
    /// A sentence on which solutions the starter holds, in its files or in its history.
    pub solutions: String,
    to_commit: BTreeSet<String>,
}

impl Written {
    /// Commits the starter's files in its folder, and tells whether there was anything to commit.
    pub fn commit(&self, edition: &Edition<'_>, git: &Git) -> Result<bool> {
        let prefix = git.run("rev-parse --show-prefix", &[])?;
        let up = git.run("rev-parse --show-cdup", &[])?;
        let top = Git { folder: git.folder.join(up), ..git.clone() };
        let mut paths: BTreeSet<String> =
            self.to_commit.iter().map(|path| format!("{prefix}{path}")).collect();
        paths.extend(commit::put_workflow(&top.folder, edition.workflow.as_deref())?);
        commit::commit(&top, &paths, if self.is_update { UPDATE_COMMIT } else { FIRST_COMMIT })
    }
}

/// Returns the files of a new starter, at the assignment that the master is open at.
pub fn files_at_present(master: &Master) -> Result<Tree> {
    let tasks = forms::decide(&master.course.term, &master.course.assignment);
    Ok(contents::Contents::new(master, &tasks)?.files)
}

/// Writes a starter in `folder`, or updates the one that was `found` there. It adds to `notes`.
pub fn write(
    edition: &Edition<'_>,
    folder: &Path,
    found: Option<&Found<'_>>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Written> {
    let term = &edition.master.course.term;
    let mut old = Manifest::empty(options.seed.or(term.seed).unwrap_or(pebbles::SEED));
    if let Some(found) = found {
        old = found.manifest.clone();
        forms::ensure_none_has_left(term, |assignment| assignment.is_set_in(&old))?;
        found.ensure_can_move(term, edition.present())?;
    }
    ensure!(
        options.seed.is_none_or(|seed| seed == old.seed),
        "it has the seed {}, and students' work depends on it. Drop --seed, or use a new folder.",
        old.seed
    );
    if term.seed.is_some_and(|seed| seed != old.seed) && options.seed.is_none() {
        notes.push(format!("it keeps the seed {} that it began with.", old.seed));
    }

    let files = edition.files_for(old.seed, found.is_some(), notes)?;
    let new = fit::fit(edition, files, &Folder::OnDisk(folder.into()), &old, options.has_given)?;
    let plan = Plan::new(folder, &old, &new, &edition.master.course.upgrade)?;
    if found.is_none() {
        ensure_nothing_is_in_the_way(folder, &new.files, &plan)?;
    }

    // With this in place first, the next run can finish one that is cut short.
    let manifest_path = folder.join(MANIFEST_FILE);
    let (unfinished, by_built_in) = (new.manifest.assignment.clone(), new.manifest.by_built_in);
    files::write(&manifest_path, &to_json(&Manifest { unfinished, by_built_in, ..old.clone() })?)?;
    let saved = plan.carry_out(folder, &new.files)?;
    files::write(&manifest_path, &to_json(&new.manifest)?)?;

    let committed = found.and_then(|found| found.committed.as_ref());
    let solved =
        forms::listed(&edition.tasks, |one| Term::went_out_solved(one.task, &new.manifest));
    Ok(Written {
        is_update: committed.is_some(),
        file_count: new.files.len(),
        warnings: warnings(&edition.tasks, &old, &plan),
        solutions: match solved {
            Some(list) => format!("It holds the solutions of {list}."),
            None => "It holds no solution.".into(),
        },
        to_commit: commit::paths(folder, &plan, committed.unwrap_or(&Manifest::empty(0)), &new),
        plan,
        saved,
    })
}

/// Lists what the instructor should know about updating a starter whose manifest was `old`.
fn warnings(tasks: &[Outgoing<'_>], old: &Manifest, plan: &Plan) -> Vec<String> {
    let mut warnings = Vec::new();
    let was_solved_too_early = |one: &Outgoing<'_>| {
        matches!(one.role, Role::Present | Role::Later)
            && one.task.on
            && Term::went_out_solved(one.task, old)
    };
    if let Some(list) = forms::listed(tasks, was_solved_too_early) {
        warnings.push(format!(
            "these went out solved, and their solutions stay in this repository's history: {list}."
        ));
    }
    let has_packed =
        |one: &Outgoing<'_>| one.task.packed_file.is_some() && one.task.is_among(&old.student);
    if plan.write.keys().any(|path| maps::is_usual(path))
        && let Some(list) = forms::listed(tasks, has_packed)
    {
        warnings
            .push(format!("the maps have changed, so students must pack them again for {list}."));
    }
    warnings
}

/// Fails unless a folder that has no starter is empty, or is not there.
pub fn ensure_empty(folder: &Path) -> Result<()> {
    let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    ensure!(
        entries.all(|entry| entry.file_name() == ".git" || files::is_draft(&entry.path())),
        "{} is not empty, and is not a starter (it has no {MANIFEST_FILE}). Name a new folder.",
        folder.display()
    );
    Ok(())
}

/// Fails if a new starter would replace or remove a file, or mistake one for a task's file.
fn ensure_nothing_is_in_the_way(folder: &Path, contents: &Tree, plan: &Plan) -> Result<()> {
    let mut taken = plan.remove.clone();
    for (path, file) in contents {
        // A student's own editor settings are kept, so they are not in the way.
        if !layout::is_under(path, EDITOR_SETTINGS)
            && let Ok(found) = files::read(&folder.join(path))
            && fingerprint(&found) != fingerprint(file)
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
