//! A starter as it is found, before an update.

use std::cmp::min_by_key;
use std::path::Path;

use anyhow::{Result, ensure};
use check::Git;
use check::provenance::{as_handed_out, manifests_in_history};
use project::layout::MANIFEST_FILE;
use project::{Assignment, Folder, Manifest, Term};

use crate::Master;

pub struct Found<'a> {
    /// As it is on disk, except that `solved` also has each task that an earlier version listed.
    pub manifest: Manifest,
    /// As the last commit has it. After a run that was cut short, that is an older one, or none.
    pub committed: Option<Manifest>,
    /// The last assignment that the staff have handed out to it.
    pub reached: Option<&'a Assignment>,
}

impl<'a> Found<'a> {
    /// Returns `None` if there is no starter in the folder.
    pub fn in_folder(master: &'a Master, folder: &Path) -> Result<Option<Found<'a>>> {
        let (term, git) = (&master.course.term, Git::at(folder));
        let project = Folder::OnDisk(folder.into());
        let Some(mut manifest) = Manifest::find(&project)? else { return Ok(None) };
        master.ensure_may_touch(folder.display(), manifest.by_built_in, || {
            Term::load(&project).is_ok_and(|own| marks_in(&own) == marks_in(term))
        })?;

        Git::ensure_installed()?;
        let committed = git.run("cat-file blob", &[&format!("HEAD:./{MANIFEST_FILE}")]).ok();
        let committed = committed.and_then(|text| Manifest::from_text(&text));
        // A student can write anything in a manifest. So work out the assignment in two ways, and
        // take the earlier.
        let by_files = term.last_set_in(&manifest);
        let place = |one: &Option<&Assignment>| one.and_then(|one| term.position(&one.name));
        let reached = if committed.as_ref() == Some(&manifest) {
            let by_staff = last_by_staff(&git)?.and_then(|staffs| term.last_set_in(&staffs));
            min_by_key(by_files, by_staff, place)
        } else if let Some(name) = &manifest.unfinished {
            term.find_set(name).ok()
        } else {
            min_by_key(by_files, term.reached_by(&manifest), place)
        };

        let mut all = vec![manifest.clone()];
        if committed.is_some() {
            all.extend(manifests_in_history(&git, "HEAD")?);
        }
        let solved =
            term.tasks().filter(|task| all.iter().any(|one| Term::went_out_solved(task, one)));
        manifest.solved.get_or_insert_default().extend(solved.map(|task| task.id.clone()));
        Ok(Some(Found { manifest, committed, reached }))
    }

    /// Fails unless it can go to the `next` assignment.
    pub fn ensure_can_move(&self, term: &Term, next: &Assignment) -> Result<()> {
        let reached = self.reached.map(|reached| reached.name.as_str());
        if reached == Some(&next.name) {
            return Ok(());
        }
        if let Some(reached) = reached {
            ensure!(
                term.position(reached) < term.position(&next.name),
                "it is at {reached}, and cannot go back to {}. To update it, give --assignment {reached}.",
                next.name
            );
        }
        let solved = next.assigned().filter(|task| Term::went_out_solved(task, &self.manifest));
        let solved: Vec<&str> = solved.map(|task| task.id.as_str()).collect();
        ensure!(
            solved.is_empty(),
            "{} cannot be set there, because these went out solved, and stay in its history: {}. Give \
             them `on = false`, or set other tasks.",
            next.name,
            solved.join(", ")
        );
        Ok(())
    }
}

/// Returns the last manifest that the staff committed in this folder. If the student has moved the
/// project since, it is the last in any folder.
fn last_by_staff(git: &Git) -> Result<Option<Manifest>> {
    let path = git.run("rev-parse --show-prefix", &[])? + MANIFEST_FILE;
    let all = as_handed_out(git, "HEAD")?;
    let last = all.iter().rfind(|one| one.path == path).or(all.last());
    Ok(last.map(|one| one.manifest.clone()))
}

/// Lists the term's tasks with their points, to compare one course with another.
fn marks_in(term: &Term) -> Vec<(&String, f64)> {
    let tasks = term.assignments.iter().flat_map(Assignment::marked);
    tasks.map(|task| (&task.id, task.points)).collect()
}
