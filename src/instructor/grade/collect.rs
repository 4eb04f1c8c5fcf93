//! Fetching a student's tag, and recording when it was seen.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;

use super::folder::{GradesFolder, file_name};
use super::mirror::Mirror;
use super::record::{Event, Record};
use super::sheet::roster::Student;
use crate::course::git::{Git, GitError, resembles_tag};
use crate::instructor::progress::{Listener, Progress};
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
    pub mirror: Mirror,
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
            mirror: Mirror::new(copy, timeout),
            listener,
        }
    }

    /// Looks at the tag, and records it. An unreachable repository says nothing of the tag, so it is
    /// not recorded. An error is our own failure.
    pub fn collect(&self) -> Result<Collected> {
        let now = Timestamp::now();
        self.mirror.prepare()?;
        let mut found = match self.mending(|| self.look()) {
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

    /// Does `job`, with our copy made anew if that is what it takes.
    pub fn mending<T>(&self, job: impl Fn() -> Result<T>) -> Result<T> {
        let commits = self.record.commits();
        self.mirror.mending(&commits, job)
    }

    fn look(&self) -> Result<Collected> {
        let (url, tag, mirror) = (&*self.student.url, self.tag, &self.mirror);
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        let listing = mirror.git.run_remote("ls-remote --heads --tags --", &[url])?;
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
        if mirror.has(object) {
            return Ok(Collected::Tagged(object.to_string()));
        }
        mirror.fetch(url, &format!("+{name}:refs/newest"))?;
        if mirror.git.run("cat-file -t refs/newest^{}", &[])? != "commit" {
            return Ok(Collected::NoTag(format!(
                "The tag {tag} is on something that is not a commit."
            )));
        }
        Ok(Collected::Tagged(mirror.hold(mirror.git.run("rev-parse refs/newest^{}", &[])?)?))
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
        if Path::new(&path).exists() || !self.mirror.has(commit) {
            return;
        }
        if let Err(error) = self.mirror.bundle(commit, &path) {
            let id = &self.student.id;
            let note = format!("{id}'s commit {commit:.10} is only in the cache ({error}).");
            (self.listener)(Progress::Note(note));
        }
    }

    /// Brings a commit into our copy, if the cache has lost it or never had it. Returns its full name.
    pub fn obtain(&self, commit: &str) -> Result<String> {
        let mirror = &self.mirror;
        if mirror.has(commit) {
            return Ok(commit.into());
        }
        let (url, bundle) = (&self.student.url, &self.bundle(commit)?);
        let mut found = mirror.git.commit(commit);
        for (place, kind) in [(bundle, "refs/seen"), (url, "refs/heads"), (url, "refs/tags")] {
            if found.is_none() && mirror.fetch(place, &format!("+{kind}/*:{kind}/*")).is_ok() {
                found = mirror.git.commit(commit);
            }
        }
        let id = &self.student.id;
        mirror.hold(found.with_context(|| format!("{id}'s repository has no commit {commit}"))?)
    }

    /// Makes `commit` the one that is graded, or the tag again if that is where the tag is.
    pub fn pin(&self, commit: &str) -> Result<()> {
        self.collect()?;
        // A saved commit is found by its full name, and the report gives only the first digits.
        let digits = commit.to_lowercase();
        let mut known = self.record.commits();
        known.retain(|full| digits.len() >= 4 && full.starts_with(&digits));
        ensure!(known.len() < 2, "{commit} is the start of several commits. Give more digits.");
        let commit = self.mending(|| self.obtain(known.first().map_or(commit, String::as_str)))?;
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
