//! A project's commits since its starter arrived, and which of them are the staff's.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use project::layout::{MANIFEST_FILE, RUST, SHADERS};

use super::Course;
use crate::Git;

/// The subjects of the commits that glapp makes.
pub const FIRST_COMMIT: &str = "Add the glapp starter";
pub const UPDATE_COMMIT: &str = "Update the glapp framework";

pub struct Log<'a> {
    git: &'a Git,
    /// Which commits to list, in git's words.
    range: String,
    /// Email addresses, in lower case.
    staff: BTreeSet<String>,
    /// When the starter arrived, in seconds since 1970.
    pub start: Option<i64>,
    /// The commits to the assignment's files, less glapp's own and those of the staff in course.toml.
    work: Vec<Entry>,
}

pub struct Entry {
    /// The first digits of its hash.
    pub name: String,
    /// Since 1970, by the author's own clock.
    pub seconds: i64,
    pub subject: String,
    /// An email address, in lower case.
    pub author: String,
    /// What git printed under the heading.
    pub changes: String,
}

impl<'a> Log<'a> {
    /// The staff are those whom course.toml lists, and whoever handed the starter out.
    pub fn of(git: &'a Git, commit: &str, course: &Course) -> Result<Log<'a>> {
        let staff = course.term.staff.iter().map(|address| address.to_lowercase()).collect();
        let mut log = Log { git, range: commit.into(), staff, start: None, work: Vec::new() };
        let manifest = format!(":(top)*{MANIFEST_FILE}");
        if let Some(arrival) = log.entries("--diff-filter=A", &[&manifest])?.first() {
            log.range += &format!(" --not {}^@", arrival.name);
            log.start = Some(arrival.seconds);
        }

        let all = log.entries("--no-patch", &[])?;
        let paths = course.assignment.assigned_paths();
        let mut patterns: Vec<String> = paths.iter().map(|path| format!("*{path}")).collect();
        if course.assignment.whole_project {
            patterns.extend([RUST, SHADERS].map(|folder| format!("*{folder}/*")));
        }
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let mut work = log.entries("--no-patch", &patterns)?;
        work.retain(|entry| !log.is_by_staff(entry));
        log.work = work;

        let mut with_senders = log.staff.clone();
        with_senders.extend(all.iter().filter(|one| one.is_glapps()).map(|one| one.author.clone()));
        // Whoever made glapp's own commits is staff, unless nobody else has done any work. Then the student
        // has the same address, as when they made the starter themselves.
        let work = if log.work.is_empty() { &all } else { &log.work };
        if work.iter().any(|one| !with_senders.contains(&one.author)) {
            log.staff = with_senders;
        }
        Ok(log)
    }

    /// Lists the commits that change any of `paths`, the oldest first. `words` go to `git log`.
    pub fn entries(&self, words: &str, paths: &[&str]) -> Result<Vec<Entry>> {
        read(self.git, &format!("--no-merges {words} {}", self.range), paths)
    }

    /// Returns the student's usual address: the one with the most commits to the assignment's files.
    /// Of two with as many, it is the later.
    pub fn student(&self) -> Option<&String> {
        let own = || self.work.iter().filter(|entry| !self.is_by_staff(entry));
        let mut counts: BTreeMap<&String, usize> = BTreeMap::new();
        for entry in own() {
            *counts.entry(&entry.author).or_default() += 1;
        }
        own().map(|entry| &entry.author).max_by_key(|author| counts[author])
    }

    pub fn is_by_staff(&self, entry: &Entry) -> bool {
        entry.is_glapps() || self.staff.contains(&entry.author)
    }
}

/// Runs `git log` with more `words`, and lists the commits that change any of `paths`, the oldest first.
pub fn read(git: &Git, words: &str, paths: &[&str]) -> Result<Vec<Entry>> {
    let words = format!(
        "log --no-show-signature --no-color --no-relative --no-renames --root --reverse \
         --format=%x00%h%x20%at%x20%ae%x00%s {words} --"
    );
    let printed = git.run(&words, paths).context("cannot read the history")?;
    Ok(format!("\n{printed}").split("\n\0").filter_map(Entry::parse).collect())
}

/// A file as one commit has added or changed it.
pub struct Written<'a> {
    /// From the top of the repository.
    pub path: &'a str,
    pub object: &'a str,
    /// False for a link, and for a pointer to another repository.
    pub is_plain: bool,
}

impl Entry {
    /// Reads what `--raw` printed. Each line is `:MODE NEW-MODE OBJECT NEW-OBJECT STATUS`, a tab, and the path.
    pub fn written(&self) -> Vec<Written<'_>> {
        let mut files = Vec::new();
        for (facts, path) in self.changes.lines().filter_map(|line| line.split_once('\t')) {
            let facts: Vec<&str> = facts.split(' ').collect();
            if let [_, mode, _, object, "A" | "M" | "T"] = facts[..] {
                files.push(Written { path, object, is_plain: mode.starts_with("100") });
            }
        }
        files
    }

    fn parse(text: &str) -> Option<Entry> {
        let (heading, changes) = text.split_once('\n').unwrap_or((text, ""));
        let (facts, subject) = heading.split_once('\0')?;
        let (name, rest) = facts.split_once(' ')?;
        let (seconds, author) = rest.split_once(' ')?;
        Some(Entry {
            name: name.into(),
            seconds: seconds.parse().unwrap_or(0),
            subject: subject.into(),
            author: author.to_lowercase(),
            changes: changes.into(),
        })
    }

    pub fn is_glapps(&self) -> bool {
        [FIRST_COMMIT, UPDATE_COMMIT].contains(&self.subject.as_str())
    }
}
