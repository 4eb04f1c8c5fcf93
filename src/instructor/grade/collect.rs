//! Fetching a student's tag, and recording when it was seen.
//!
//! Git only ever fetches from a student's repository, into a bare one of our own. So none of their
//! hooks, filters or settings run, and nothing of theirs is changed.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use walkdir::WalkDir;

use super::folder::{GradesFolder, file_name};
use super::progress::{Listener, Progress};
use super::record::{Event, Record};
use super::sheet::roster::Student;
use crate::course::git::{Git, GitError, resembles_tag};
use crate::project::files;
use crate::words::some_of;

pub enum Collected {
    Tagged(String),
    NoTag(String),
    Unreachable(String),
}

pub struct Repository<'a> {
    folder: &'a GradesFolder,
    pub student: &'a Student,
    tag: &'a str,
    pub record: Record<'a>,
    /// Our own copy.
    pub git: Git,
    listener: Listener<'a>,
}

pub fn check_tag_name(tag: &str) -> Result<()> {
    Git::ensure_installed()?;
    let git = Git::at(Path::new("."));
    let is_legal = git.run("check-ref-format", &[&format!("refs/tags/{tag}")]).is_ok();
    ensure!(is_legal, "git allows no tag to be named `{tag}`. Check the spelling.");
    Ok(())
}

impl<'a> Repository<'a> {
    pub fn new(
        folder: &'a GradesFolder,
        student: &'a Student,
        tag: &'a str,
        timeout: Duration,
        listener: Listener<'a>,
    ) -> Repository<'a> {
        let copy = folder.path(&format!("cache/repositories/{}.git", file_name(&student.id)));
        Repository {
            folder,
            student,
            tag,
            record: Record::new(folder, &student.id, tag),
            git: Git { folder: copy, timeout, is_bare: true },
            listener,
        }
    }

    /// Looks at the tag, and records it. An unreachable repository says nothing of the tag, so it is
    /// not recorded. An error is our own failure.
    pub fn collect(&self) -> Result<Collected> {
        let now = Timestamp::now();
        self.prepare()?;
        let mut found = match self.look() {
            Ok(found) => found,
            Err(error) if matches!(error.downcast_ref(), Some(GitError::DiskFull(_))) => {
                return Err(error);
            }
            Err(error) => return Ok(Collected::Unreachable(format!("{error:#}"))),
        };
        let commit = if let Collected::Tagged(commit) = &found { Some(&**commit) } else { None };
        self.record.add(now, Event::Seen, commit)?;

        let history = self.record.history()?;
        let earlier = history.rivals_of(commit.unwrap_or_default());
        for commit in &earlier {
            self.keep(commit);
        }
        if let (Collected::NoTag(why), Some(earlier)) = (&mut found, earlier.first()) {
            *why += &format!(
                " It was there before, on {earlier:.10}; --only and --commit can grade that."
            );
        }
        Ok(found)
    }

    /// Makes our copy, or clears what a killed run left in it.
    fn prepare(&self) -> Result<()> {
        let folder = &self.git.folder;
        if !folder.join("ready").exists() {
            let _ = std::fs::remove_dir_all(folder);
            std::fs::create_dir_all(folder)
                .map_err(|error| files::explain("make", folder, &error))?;
            self.git.run("init -q --bare --template=", &[])?;
            return files::write(&folder.join("ready"), b"");
        }
        for entry in WalkDir::new(folder).max_depth(3).into_iter().flatten() {
            if files::ending(entry.path()) == "lock" {
                let _ = std::fs::remove_file(entry.path());
            }
        }
        Ok(())
    }

    fn look(&self) -> Result<Collected> {
        let (url, tag) = (&*self.student.url, self.tag);
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        let listing = self.git.run_remote("ls-remote --heads --tags --", &[url])?;
        let mut references: BTreeMap<&str, &str> = BTreeMap::new();
        for (object, name) in listing.lines().filter_map(|line| line.split_once('\t')) {
            references.insert(name, object);
        }
        // An annotated tag's commit is listed under its name with ^{} added.
        let name = format!("refs/tags/{tag}");
        let Some(object) = references.get(&*format!("{name}^{{}}")).or(references.get(&*name))
        else {
            return Ok(Collected::NoTag(describe_absence(tag, &references)));
        };
        if self.has(object) {
            return Ok(Collected::Tagged(object.to_string()));
        }
        self.fetch(url, &format!("+{name}:refs/newest"))?;
        Ok(match self.git.commit("refs/newest") {
            Some(commit) => Collected::Tagged(self.hold(commit)?),
            None => {
                Collected::NoTag(format!("The tag {tag} is on something that is not a commit."))
            }
        })
    }

    fn fetch(&self, url: &str, references: &str) -> Result<()> {
        let words = "-c gc.auto=0 -c maintenance.auto=false -c fetch.unpackLimit=1 \
                     fetch -q --no-tags --no-recurse-submodules --update-shallow --";
        self.git.run_remote(words, &[url, references]).map(drop)
    }

    /// Tells whether the commit was fetched whole.
    fn has(&self, commit: &str) -> bool {
        self.git.commit(&format!("refs/seen/{commit}")).is_some()
    }

    /// Gives the commit a name of its own, so that git never prunes it.
    fn hold(&self, commit: String) -> Result<String> {
        self.git.run("update-ref", &[&format!("refs/seen/{commit}"), &commit])?;
        Ok(commit)
    }

    fn bundle(&self, commit: &str) -> Result<String> {
        let path = self
            .folder
            .path(&format!("collected/{}-{commit:.12}.bundle", file_name(&self.student.id)));
        Ok(std::path::absolute(path)?.to_string_lossy().into_owned())
    }

    /// Saves a commit that the tag is not on outside the cache, since its student may erase it.
    fn keep(&self, commit: &str) {
        let Ok(path) = self.bundle(commit) else { return };
        if Path::new(&path).exists() || !self.has(commit) {
            return;
        }
        // git writes it beside its place, and renames it when it is whole.
        let _ = std::fs::remove_file(format!("{path}.lock"));
        if let Err(error) =
            self.git.run("bundle create -q", &[&path, &format!("refs/seen/{commit}")])
        {
            let id = &self.student.id;
            let note = format!("{id}'s commit {commit:.10} is only in the cache ({error}).");
            (self.listener)(Progress::Note(note));
        }
    }

    /// Brings a commit into our copy, if the cache has lost it or never had it. Returns its full name.
    pub fn obtain(&self, commit: &str) -> Result<String> {
        if self.has(commit) {
            return Ok(commit.into());
        }
        let (url, bundle) = (&self.student.url, &self.bundle(commit)?);
        let mut found = self.git.commit(commit);
        for (place, kind) in [(bundle, "refs/seen"), (url, "refs/heads"), (url, "refs/tags")] {
            if found.is_none() && self.fetch(place, &format!("+{kind}/*:{kind}/*")).is_ok() {
                found = self.git.commit(commit);
            }
        }
        let id = &self.student.id;
        self.hold(found.with_context(|| format!("{id}'s repository has no commit {commit}"))?)
    }

    /// Makes `commit` the one that is graded, or the tag again if that is where the tag is.
    pub fn pin(&self, commit: &str) -> Result<()> {
        self.collect()?;
        let commit = self.obtain(commit)?;
        let history = self.record.history()?;
        let is_tagged =
            history.sightings.last().is_some_and(|last| last.commit.as_ref() == Some(&commit));
        if is_tagged {
            return self.record.add(Timestamp::now(), Event::Chosen, None);
        }
        self.keep(&commit);
        self.record.add(Timestamp::now(), Event::Chosen, Some(&commit))
    }
}

fn describe_absence(tag: &str, references: &BTreeMap<&str, &str>) -> String {
    let mut near = Vec::new();
    for (kind, prefix) in [("tag", "refs/tags/"), ("branch", "refs/heads/")] {
        for name in references.keys().filter_map(|name| name.strip_prefix(prefix)) {
            if !name.ends_with("^{}") && resembles_tag(name, tag) {
                near.push(format!("the {kind} {name}"));
            }
        }
    }
    let mut words = format!("There is no tag {tag}.");
    if !near.is_empty() {
        words += &format!(" Near misses: {}.", some_of(&near));
    }
    words
}
