//! Fetching a student's tag, and recording when it was seen.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use check::git::resembles_tag;
use check::{Git, GitError};
use jiff::Timestamp;
use project::some_of;

use super::folder::{GradesFolder, Lock, file_name};
use super::mirror::{Mirror, is_shallow};
use super::record::{Event, Record, Sharers, Source};
use super::{Student, Team};

/// What a look at a tag found: its commit, or why there is none.
pub enum Collected {
    Tagged(String),
    NoTag(String),
    Unreachable(String),
}

/// One team's repository, with our copy of it and our record of its tag.
pub struct Repository<'a> {
    folder: &'a GradesFolder,
    pub team: &'a Team,
    /// Its first member, under whose id our copy is kept.
    student: &'a Student,
    tag: &'a str,
    pub record: Record<'a>,
    pub mirror: Mirror,
    /// Is given each note for the person who runs this.
    tell: fn(&str),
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
        team: &'a Team,
        sharers: &'a Sharers,
        tag: &'a str,
        timeout: Duration,
        tell: fn(&str),
    ) -> Repository<'a> {
        let student = team.first();
        let mirror = Mirror::of(folder, &student.id, timeout);
        let sharers = sharers.of(student.team.as_ref(), Some(&student.address()));
        let record = Record::new(folder, &student.id, team.ids(), sharers, tag);
        Repository { folder, team, student, tag, record, mirror, tell }
    }

    /// Keeps other runs from our copy, and waits for as long as that takes. So a collection waits for
    /// one student's exam, and no longer.
    pub fn lock(&self) -> Result<Lock> {
        self.folder
            .wait_for_lock(&format!("cache/repositories/{}.in-use", file_name(&self.student.id)))
    }

    /// Looks at the tag, and records it. An unreachable repository says nothing of the tag, so it is
    /// not recorded. An error is our own failure.
    pub fn collect(&self) -> Result<Collected> {
        let _lock = self.lock()?;
        let now = Timestamp::now();
        self.mirror.prepare()?;
        let mut found = match self.with_repair(|| self.look()) {
            Ok(found) => found,
            Err(error) if matches!(error.downcast_ref(), Some(GitError::DiskFull(_))) => {
                return Err(error);
            }
            Err(error) => return Ok(Collected::Unreachable(format!("{error:#}"))),
        };
        let commit = if let Collected::Tagged(commit) = &found { Some(&**commit) } else { None };
        let source = self.source(commit);
        let is_behind = source.at_origin.is_some();
        self.record.add(now, Event::Seen, commit, source)?;

        let history = self.record.history(None)?;
        let earlier = history.commits_other_than(commit.unwrap_or_default());
        for commit in &earlier {
            self.back_up(commit);
        }
        if let Collected::NoTag(why) = &mut found {
            if is_behind {
                *why += " The clone's origin has it, so run `git fetch --tags` in the clone.";
            }
            if let Some(last) = earlier.first() {
                *why += &format!(
                    " It was there before, on {last:.10}; --only and --commit can grade that."
                );
            }
        }
        Ok(found)
    }

    /// Does `job`. If that fails because our copy is damaged, it makes a new copy and does it again.
    pub fn with_repair<T>(&self, job: impl Fn() -> Result<T>) -> Result<T> {
        self.mirror.with_repair(&self.record.commits(), job)
    }

    fn look(&self) -> Result<Collected> {
        let (url, tag, mirror) = (&*self.student.url, self.tag, &self.mirror);
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        let references = self.references_of(url)?;
        let Some(object) = object_of(tag, &references) else {
            return Ok(Collected::NoTag(describe_absence(tag, &references)));
        };
        if mirror.has(object) && !is_shallow(&mirror.git) {
            return Ok(Collected::Tagged(object.to_string()));
        }
        mirror.fetch(url, &format!("+refs/tags/{tag}:refs/newest"))?;
        if mirror.git.run("cat-file -t refs/newest^{}", &[])? != "commit" {
            let why = format!("The tag {tag} is on something that is not a commit.");
            return Ok(Collected::NoTag(why));
        }
        Ok(Collected::Tagged(mirror.hold(mirror.git.run("rev-parse refs/newest^{}", &[])?)?))
    }

    /// Describes the repository, in which the tag is on `commit`. A clone shows only what was last
    /// fetched into it, so its origin is asked too.
    fn source(&self, commit: Option<&str>) -> Source {
        let mut source = Source {
            repository: Some(self.student.address()),
            team: self.student.team.clone(),
            ..Source::default()
        };
        let Some(origin) = &self.student.origin else { return source };
        match self.references_of(origin) {
            Ok(references) => {
                let tagged = object_of(self.tag, &references);
                source.at_origin = tagged.filter(|_| tagged != commit).map(Into::into);
            }
            Err(_) => source.unconfirmed = true,
        }
        source
    }

    /// Lists the objects of a repository's branches and tags, by their full names.
    fn references_of(&self, url: &str) -> Result<BTreeMap<String, String>> {
        let listing = self.mirror.git.run_remote("ls-remote --heads --tags --", &[url])?;
        let lines = listing.lines().filter_map(|line| line.split_once('\t'));
        Ok(lines.map(|(object, name)| (name.into(), object.into())).collect())
    }

    fn bundle_path(&self, id: &str, commit: &str) -> Result<String> {
        let name = format!("collected/{}-{commit:.12}.bundle", file_name(id));
        Ok(std::path::absolute(self.folder.path(&name))?.to_string_lossy().into_owned())
    }

    /// Saves a commit as a git bundle, outside the cache. Once the tag is not on it, its student
    /// may erase it.
    fn back_up(&self, commit: &str) {
        let Ok(path) = self.bundle_path(&self.student.id, commit) else { return };
        if Path::new(&path).exists() || !self.mirror.has(commit) {
            return;
        }
        if let Err(error) = self.mirror.bundle(commit, &path) {
            let id = &self.student.id;
            (self.tell)(&format!(
                "note: {id}'s commit {commit:.10} is only in the cache ({error})."
            ));
        }
    }

    /// Brings a commit into our copy, if the cache has lost it or never had it. Returns its full name.
    pub fn obtain(&self, commit: &str) -> Result<String> {
        let mirror = &self.mirror;
        if mirror.has(commit) {
            return Ok(commit.into());
        }
        // Another member may have been the first when it was saved.
        let mut places = Vec::new();
        for id in self.team.ids() {
            places.push((self.bundle_path(id, commit)?, "refs/seen"));
        }
        places.extend(["refs/heads", "refs/tags"].map(|kind| (self.student.url.clone(), kind)));
        let mut found = mirror.git.commit(commit);
        for (place, kind) in &places {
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
        let _lock = self.lock()?;
        // A saved commit is found by its full name, and the report gives only the first digits.
        let digits = commit.to_lowercase();
        let mut known = self.record.commits();
        known.retain(|full| digits.len() >= 4 && full.starts_with(&digits));
        ensure!(known.len() < 2, "{commit} is the start of several commits. Give more digits.");
        let commit =
            self.with_repair(|| self.obtain(known.first().map_or(commit, String::as_str)))?;
        if self.record.history(None)?.tagged() == Some(&commit) {
            return self.record.choose(None);
        }
        self.back_up(&commit);
        self.record.choose(Some(&commit))
    }
}

fn object_of<'a>(tag: &str, references: &'a BTreeMap<String, String>) -> Option<&'a str> {
    // An annotated tag's commit is listed under its name with ^{} added.
    let name = format!("refs/tags/{tag}");
    references.get(&format!("{name}^{{}}")).or(references.get(&name)).map(String::as_str)
}

fn describe_absence(tag: &str, references: &BTreeMap<String, String>) -> String {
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
