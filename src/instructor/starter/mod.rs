//! `glapp starter`: writing the students' project, and shipping fixes to its framework.

mod contents;
pub mod manifest;

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::json_file;
use super::master::Master;
use crate::asset::folder::Tree;
use crate::asset::{files, pebbles};
use crate::console::{notice, say};
use crate::course::git::Git;
use crate::course::{MANIFEST_FILE, parse_json};
use crate::shader::source::path_beside;
use manifest::{Manifest, fingerprint};

/// For a new starter, and for an update.
pub const COMMIT_MESSAGES: [&str; 2] = ["Add the glapp starter", "Update the glapp framework"];

/// What must happen to a folder's files.
#[derive(Default)]
struct Plan {
    write: Tree,
    remove: Vec<String>,
    /// Framework files that were edited by hand, and whether a newer one is being held back.
    edited: Vec<(String, bool)>,
}

pub fn run(master: &Master, folder: &Path, seed: Option<u64>, overwrite: bool) -> Result<()> {
    let old = old_manifest(folder)?;
    let is_update = old.is_some();
    let old = old
        .unwrap_or_else(|| Manifest { seed: seed.unwrap_or(pebbles::SEED), ..Manifest::default() });
    ensure!(
        seed.is_none_or(|seed| seed == old.seed),
        "{} has the seed {}, and students' work depends on it. Drop --seed, or use a new folder.",
        folder.display(),
        old.seed
    );
    Git::at(Path::new(".")).run("--version", &[])?;

    let contents = contents::contents(master, old.seed)?;
    let mut manifest = Manifest::of(&contents, &master.course, old.seed);
    let plan = plan(folder, &contents, &old, &mut manifest, overwrite);

    for name in manifest.student.iter().filter(|name| old.framework.contains_key(*name)) {
        notice!(
            "warning: {name} went out solved, and its solution stays in this repository's history."
        );
    }

    // With a manifest in place first, a run that is cut short can be run again.
    let manifest_path = folder.join(MANIFEST_FILE);
    if !is_update {
        files::write(&manifest_path, &json_file(&Manifest { format: manifest.format, ..old })?)?;
    }
    for (name, file) in &plan.write {
        files::write(&folder.join(name), file)?;
    }
    for path in plan.remove.iter().map(|name| folder.join(name)) {
        std::fs::remove_file(&path).map_err(|error| files::explain("remove", &path, &error))?;
    }
    files::write(&manifest_path, &json_file(&manifest)?)?;

    let touched: Vec<&str> = plan.write.keys().chain(&plan.remove).map(|name| &**name).collect();
    let message = COMMIT_MESSAGES[usize::from(is_update)];
    commit(master, folder, &touched, message)
        .context("the files are written, but not committed")?;

    if is_update {
        plan.write.keys().for_each(|name| say!("updated {name}"));
        plan.remove.iter().for_each(|name| say!("removed {name}"));
        for (name, is_held_back) in &plan.edited {
            let cure = if *is_held_back {
                ", so it lacks this update. --overwrite replaces it"
            } else {
                ""
            };
            say!("kept    {name}: it was edited by hand{cure}");
        }
        say!(
            "{} is up to date{}.",
            folder.display(),
            if plan.edited.is_empty() { "" } else { ", apart from those kept" }
        );
    } else {
        say!(
            "{} is a starter of {} files. None holds a solution.",
            folder.display(),
            contents.len()
        );
    }
    Ok(())
}

/// `None` for a folder that is new or empty. Any other without a manifest is refused.
fn old_manifest(folder: &Path) -> Result<Option<Manifest>> {
    let path = folder.join(MANIFEST_FILE);
    if path.exists() {
        let manifest: Manifest = parse_json(&files::read(&path)?, &path)?;
        let is_inside = |name: &String| path_beside("", name).as_ref() == Some(name);
        ensure!(
            manifest.framework.keys().all(is_inside),
            "{} names a file outside its folder. Restore it from git.",
            path.display()
        );
        return Ok(Some(manifest));
    }
    let mut entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    ensure!(
        entries.all(|entry| entry.file_name() == ".git"),
        "{} is not empty, and is not a starter (it has no {MANIFEST_FILE}). Name a new folder.",
        folder.display()
    );
    Ok(None)
}

/// Also puts back in `new` what stays as `old` had it.
fn plan(
    folder: &Path,
    contents: &Tree,
    old: &Manifest,
    new: &mut Manifest,
    overwrite: bool,
) -> Plan {
    let mut plan = Plan::default();
    let on_disk = |name: &str| std::fs::read(folder.join(name)).ok().map(|file| fingerprint(&file));
    // Once a file has been the student's, it stays so, even if its task is switched off.
    new.framework.retain(|name, _| !old.student.contains(name));
    new.student.extend(old.student.iter().cloned());

    for (name, file) in contents.iter().filter(|(name, _)| !old.student.contains(*name)) {
        let (found, shipped, wanted) = (on_disk(name), old.framework.get(name), fingerprint(file));
        if found.as_ref() == Some(&wanted) {
            continue;
        }
        if found.is_none() || found.as_ref() == shipped || overwrite && !new.student.contains(name)
        {
            plan.write.insert(name.clone(), file.clone());
        } else if !new.student.contains(name) {
            plan.edited.push((name.clone(), shipped != Some(&wanted)));
            new.framework.extend(shipped.map(|shipped| (name.clone(), shipped.clone())));
        }
    }
    let dropped = old.framework.iter().filter(|(name, _)| !contents.contains_key(*name));
    plan.remove = dropped
        .filter(|(name, shipped)| on_disk(name).as_ref() == Some(shipped))
        .map(|(name, _)| name.clone())
        .collect();
    plan
}

/// Commits the `touched` files and nothing else, in the repository around `folder` or a new one.
fn commit(master: &Master, folder: &Path, touched: &[&str], message: &str) -> Result<()> {
    let git = Git::at(folder);
    let top = |git: &Git| git.run("rev-parse --show-toplevel", &[]).ok();
    let masters = master.folder.on_disk("").and_then(|master| top(&Git::at(&master)));
    let around = top(&git);
    if around.is_none() || around == masters || git.run("check-ignore -q .", &[]).is_ok() {
        git.run("init -q", &[])?;
        if around.is_some() && around == masters {
            notice!(
                "note: it is inside the master's repository, so it gets one of its own. Move it out."
            );
        }
    }
    let tracked = git.run("ls-files", &[])?;
    let is_known =
        |name: &&str| folder.join(name).exists() || tracked.lines().any(|line| line == *name);
    let paths: Vec<&str> =
        touched.iter().copied().chain([MANIFEST_FILE]).filter(is_known).collect();
    git.run("add -f -A --", &paths)?;
    if git.run("diff --cached --quiet --", &paths).is_ok() {
        return Ok(());
    }
    let is_named = git.run("var GIT_AUTHOR_IDENT", &[]).is_ok()
        && git.run("var GIT_COMMITTER_IDENT", &[]).is_ok();
    let identity =
        if is_named { "" } else { "-c user.name=glapp -c user.email=glapp@example.invalid " };
    git.run(&format!("{identity}commit -q -m"), &[&[message, "--"], &paths[..]].concat())?;
    Ok(())
}
