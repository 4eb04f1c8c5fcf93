//! collected/ID.jsonl: a line for each look at a student's tag, and for each choice of a commit.
//! Lines are only ever added, so git can merge two people's records. A team's lines go to each member.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use jiff::Timestamp;
use project::{FORMAT, files, text};
use serde::{Deserialize, Serialize};

use super::folder::{GradesFolder, file_name, paths_in, text_of};
use super::marks::lateness::{History, Look, SLACK, Trust};

pub struct Record<'a> {
    folder: &'a GradesFolder,
    id: &'a str,
    /// Those who get each new line: the student's team, themselves too.
    team: Vec<&'a str>,
    /// Those whose lines about the same repository count too.
    sharers: &'a [String],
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

/// What is known of the repository that a look was at. Releases 1 and 2 stored none of it.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// Its [`address`](super::sheet::roster::Student::address).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repository: Option<String>,
    /// The team that the roster had the student in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub team: Option<String>,
    /// For a clone that had not been fetched, the commit that its origin had the tag on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_origin: Option<String>,
    /// Whether it is a clone whose origin did not answer.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unconfirmed: bool,
}

#[derive(Serialize, Deserialize)]
struct Line {
    format: u32,
    time: Timestamp,
    tag: String,
    event: Event,
    commit: Option<String>,
    #[serde(flatten)]
    source: Source,
    /// The latest time in the record when this line was added, if that was later than this line's
    /// own `time`. That shows that one of the two clocks was wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    added_after: Option<Timestamp>,
}

/// Everyone who has ever been collected in each team, by its name and its repository's address. The records
/// are shared through git, so this has a member who has left, or who is on another TA's roster.
#[derive(Default)]
pub struct Sharers(BTreeMap<(String, String), Vec<String>>);

impl Sharers {
    pub fn read(folder: &GradesFolder) -> Sharers {
        let mut sharers = Sharers::default();
        for id in ids_in(folder) {
            let lines = readable_lines(&folder.path(&file_of(&id))).into_iter();
            let teams: BTreeSet<(String, String)> =
                lines.filter_map(|line| line.source.team.zip(line.source.repository)).collect();
            for team in teams {
                sharers.0.entry(team).or_default().push(id.clone());
            }
        }
        sharers
    }

    pub fn of(&self, team: Option<&String>, address: Option<&String>) -> &[String] {
        let key = team.cloned().zip(address.cloned());
        key.and_then(|key| self.0.get(&key)).map_or(&[], Vec::as_slice)
    }
}

/// Lists the students who have a record.
pub fn ids_in(folder: &GradesFolder) -> BTreeSet<String> {
    let id_of = |path: PathBuf| text_of(&path.file_stem().unwrap_or_default().to_string_lossy());
    files_in(folder).map(id_of).collect()
}

/// Lists the tags that any student's record has, as far as the records can be read.
pub fn tags_in(folder: &GradesFolder) -> BTreeSet<String> {
    files_in(folder).flat_map(|path| readable_lines(&path)).map(|line| line.tag).collect()
}

fn files_in(folder: &GradesFolder) -> impl Iterator<Item = PathBuf> {
    paths_in(&folder.path("collected")).into_iter().filter(|path| files::ending(path) == "jsonl")
}

fn file_of(id: &str) -> String {
    format!("collected/{}.jsonl", file_name(id))
}

fn last_repository(lines: &[Line]) -> Option<String> {
    let looks = lines.iter().filter(|line| line.event == Event::Seen);
    looks.max_by_key(|line| line.time)?.source.repository.clone()
}

fn readable_lines(path: &Path) -> Vec<Line> {
    let text = text::decode(&files::read(path).unwrap_or_default());
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

impl<'a> Record<'a> {
    pub fn new(
        folder: &'a GradesFolder,
        id: &'a str,
        team: Vec<&'a str>,
        sharers: &'a [String],
        tag: &'a str,
    ) -> Record<'a> {
        Record { folder, id, team, sharers, tag }
    }

    /// Makes `commit` the one that counts from now on. With none, the tag counts again.
    pub fn choose(&self, commit: Option<&str>) -> Result<()> {
        let source = Source { repository: last_repository(&self.lines()?), ..Source::default() };
        self.add(Timestamp::now(), Event::Chosen, commit, source)
    }

    pub fn add(
        &self,
        time: Timestamp,
        event: Event,
        commit: Option<&str>,
        source: Source,
    ) -> Result<()> {
        let earlier = readable_lines(&self.folder.path(&file_of(self.id)));
        let latest = earlier.iter().map(|line| line.time).max();
        let line = Line {
            format: FORMAT,
            time,
            tag: self.tag.into(),
            event,
            commit: commit.map(Into::into),
            source,
            added_after: latest.filter(|latest| latest.duration_since(time) > SLACK),
        };
        let lines = [serde_json::to_string(&line)?];
        self.team.iter().try_for_each(|id| self.folder.add_lines(&file_of(id), &lines))
    }

    /// Lists every commit that was ever seen or chosen, as far as the record can be read.
    pub fn commits(&self) -> BTreeSet<String> {
        let lines = readable_lines(&self.folder.path(&file_of(self.id)));
        lines.into_iter().filter_map(|line| line.commit).collect()
    }

    /// Reads the student's lines, and their partners' lines about the same repository. A partner may have
    /// been on the roster for longer.
    fn lines(&self) -> Result<Vec<Line>> {
        let mut lines: Vec<Line> = self.folder.read_lines(&file_of(self.id))?;
        let repository = last_repository(&lines);
        for partner in self.sharers.iter().filter(|id| *id != self.id) {
            let partners: Vec<Line> = self.folder.read_lines(&file_of(partner))?;
            lines.extend(partners.into_iter().filter(|line| line.source.repository == repository));
        }
        lines.retain(|line| line.tag == self.tag);
        Ok(lines)
    }

    /// Reads the record of a student whose repository has that `address` now, if it is known.
    pub fn history(&self, address: Option<&str>) -> Result<History> {
        let mut lines = self.lines()?;
        // This is the order in which they were really added.
        lines.sort_by_key(|line| {
            (line.added_after.unwrap_or(line.time), line.added_after, line.time)
        });
        // Where the clock went back, say from 15:00 to 12:00, no time between the two can be trusted.
        let jumps: Vec<(Timestamp, Timestamp)> =
            lines.iter().filter_map(|line| Some((line.time, line.added_after?))).collect();

        let mut history = History::default();
        for Line { time, event, commit, source, .. } in lines {
            if event == Event::Chosen {
                history.pinned = commit;
                continue;
            }
            let is_in_jump = jumps.iter().any(|&(from, to)| from <= time && time <= to);
            let trust = match (&source.repository, address) {
                (Some(then), Some(now)) if then != now => Trust::OtherRepository,
                _ if is_in_jump => Trust::WrongClock,
                _ if source.unconfirmed => Trust::UnconfirmedClone,
                _ => Trust::Sure,
            };
            history.looks.push(Look {
                time,
                commit,
                at_origin: source.at_origin,
                team: source.team,
                trust,
            });
        }
        Ok(history)
    }
}
