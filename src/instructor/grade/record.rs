//! collected/ID.jsonl: a line for each look at a student's tag, and for each `--commit`. Lines are
//! only ever added, so git can merge two people's records.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::folder::{GradesFolder, file_name};
use super::marks::lateness::{History, Sighting};
use crate::project::stored::{FORMAT, parse_json};
use crate::project::{files, text};

pub struct Record<'a> {
    folder: &'a GradesFolder,
    name: String,
    tag: &'a str,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Event {
    /// The tag was on the commit, or absent.
    Seen,
    /// The commit was chosen in the tag's place, or the tag was chosen again.
    Chosen,
}

#[derive(Serialize, Deserialize)]
struct Line {
    format: u32,
    time: Timestamp,
    tag: String,
    event: Event,
    commit: Option<String>,
}

/// Lists the tags that any student's record has, as far as the records can be read.
pub fn tags_in(folder: &GradesFolder) -> BTreeSet<String> {
    let mut tags = BTreeSet::new();
    for entry in std::fs::read_dir(folder.path("collected")).into_iter().flatten().flatten() {
        if files::ending(&entry.path()) == "jsonl" {
            tags.extend(readable_lines(&entry.path()).into_iter().map(|line| line.tag));
        }
    }
    tags
}

fn readable_lines(path: &Path) -> Vec<Line> {
    let text = text::decode(&files::read(path).unwrap_or_default());
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

impl<'a> Record<'a> {
    pub fn new(folder: &'a GradesFolder, id: &str, tag: &'a str) -> Record<'a> {
        Record { folder, name: format!("collected/{}.jsonl", file_name(id)), tag }
    }

    pub fn add(&self, time: Timestamp, event: Event, commit: Option<&str>) -> Result<()> {
        let line = Line {
            format: FORMAT,
            time,
            tag: self.tag.into(),
            event,
            commit: commit.map(Into::into),
        };
        self.folder.add_lines(&self.name, &[serde_json::to_string(&line)?])
    }

    /// Lists every commit that was ever seen or chosen, as far as the record can be read.
    pub fn commits(&self) -> BTreeSet<String> {
        let lines = readable_lines(&self.folder.path(&self.name));
        lines.into_iter().filter_map(|line| line.commit).collect()
    }

    pub fn history(&self) -> Result<History> {
        let mut lines: Vec<Line> = Vec::new();
        for (number, line) in (1..).zip(self.folder.read_text(&self.name)?.lines()) {
            if !line.trim().is_empty() {
                let place = self.folder.path(&format!("{}:{number}", self.name));
                lines.push(parse_json(line.as_bytes(), &place)?);
            }
        }
        lines.sort_by_key(|line| line.time);

        let mut history = History::default();
        for Line { time, event, commit, .. } in
            lines.into_iter().filter(|line| line.tag == self.tag)
        {
            match (event, history.sightings.last_mut()) {
                (Event::Chosen, _) => history.pinned = commit,
                (Event::Seen, Some(last)) if last.commit == commit => last.last = time,
                (Event::Seen, _) => {
                    history.sightings.push(Sighting { commit, first: time, last: time })
                }
            }
        }
        Ok(history)
    }
}
