//! Marks that stand, whatever today's exam gives. finals.jsonl has glapp's own marks for each
//! total, as they were when it became final.
//!
//! A changed master, a newer glapp or another driver may mark the same commit differently. These
//! marks then stand until a person takes the new ones. The file is shared through git, so that
//! holds in every TA's clone. Lines are only ever added, and the latest for a commit counts.

use std::collections::BTreeMap;

use anyhow::Result;
use check::{Status, Verdict};
use jiff::Timestamp;
use project::FORMAT;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Grade, GradesFolder, identity, upgrade};

const FILE: &str = "finals.jsonl";
pub const CARRIED_FILE: &str = "carried.json";
/// The final grades that people have agreed to replace. Only people read it.
pub const REPLACED_FILE: &str = "replaced.jsonl";

/// What an exam gives, before the policy and the overrides.
#[derive(Clone, Serialize, Deserialize)]
pub struct OwnMarks {
    pub tasks: Vec<Verdict>,
    pub process: Vec<Verdict>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Final {
    format: u32,
    time: Timestamp,
    pub id: String,
    /// The commit, or its first digits.
    pub commit: String,
    /// Whether release 1 or 2 made it final, so that newer kinds of doubt do not hold it back.
    pub by_earlier_release: bool,
    /// The section that the student was in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    /// `None` if only the fact that it was final is known.
    pub marks: Option<OwnMarks>,
}

/// Every line, by the student's id, the oldest first.
pub struct Finals(BTreeMap<String, Vec<Final>>);

/// carried.json: marks that were given to a commit under other rules than today's.
#[derive(Default, Serialize, Deserialize)]
pub struct Carried {
    pub format: u32,
    /// By the student's id, and then by the commit.
    pub marks: BTreeMap<String, BTreeMap<String, OwnMarks>>,
}

impl Carried {
    /// Puts a commit's carried marks in place of today's. A task that passes today keeps that pass.
    pub fn put_in(&self, todays: &mut OwnMarks, id: &str, commit: &str) {
        let Some(carried) = self.marks.get(id).and_then(|commits| commits.get(commit)) else {
            return;
        };
        let failed = todays.tasks.iter_mut().filter(|verdict| verdict.status == Status::Fail);
        for verdict in failed.chain(&mut todays.process) {
            let is_same_mark = |old: &&Verdict| old.id == verdict.id && old.max == verdict.max;
            if let Some(old) = carried.all().find(is_same_mark) {
                *verdict = old.clone();
            }
        }
    }
}

impl OwnMarks {
    pub fn all(&self) -> impl Iterator<Item = &Verdict> {
        self.tasks.iter().chain(&self.process)
    }

    /// Returns all that the policy reads in them. Their messages may differ from driver to driver.
    fn scores(&self) -> Vec<serde_json::Value> {
        self.all().map(|one| json!([one.id, one.status, one.score, one.max, one.mistake])).collect()
    }
}

impl Final {
    pub fn new(id: &str, commit: &str, by_earlier_release: bool, marks: Option<OwnMarks>) -> Final {
        let (id, commit) = (id.into(), commit.into());
        Final {
            format: FORMAT,
            time: Timestamp::now(),
            id,
            commit,
            by_earlier_release,
            section: None,
            marks,
        }
    }

    /// Makes the line for a grade, with the marks of its latest exam.
    fn of(grade: &Grade) -> Option<Final> {
        let line =
            Final::new(&grade.id, grade.commit.as_ref()?, false, Some(grade.own_marks.clone()?));
        Some(Final { section: grade.section.clone(), ..line })
    }
}

impl Finals {
    /// Reads the file. In a folder that has not been upgraded yet, it adds the lines that the file lacks.
    pub fn read(folder: &GradesFolder) -> Result<Finals> {
        let older =
            if identity::needs_upgrade(folder)? { upgrade::finals_in(folder) } else { Vec::new() };
        let mut lines: Vec<Final> = folder.read_lines(FILE)?;
        lines.sort_by_key(|line| (!line.by_earlier_release, line.time));
        let mut by_id: BTreeMap<String, Vec<Final>> = BTreeMap::new();
        for line in older.into_iter().chain(lines) {
            by_id.entry(line.id.clone()).or_default().push(line);
        }
        Ok(Finals(by_id))
    }

    /// Lists the lines about one commit of a student's, the latest first.
    pub fn on(&self, id: &str, commit: &str) -> impl Iterator<Item = &Final> {
        let lines = self.0.get(id).into_iter().flatten().rev();
        lines.filter(move |line| commit.starts_with(&line.commit))
    }

    pub fn has(&self, id: &str, commit: &str) -> bool {
        self.on(id, commit).next().is_some()
    }

    pub fn marks(&self, id: &str, commit: &str) -> Option<&OwnMarks> {
        self.on(id, commit).find_map(|line| line.marks.as_ref())
    }

    /// Adds the marks of each final grade to the file, unless it has them already.
    pub fn note(&self, folder: &GradesFolder, grades: &[Grade]) -> Result<()> {
        let finals = grades.iter().filter(|grade| !grade.provisional && grade.new_score.is_none());
        let mut lines: Vec<Final> = finals.filter_map(Final::of).collect();
        lines.retain(|line| {
            let noted = self.marks(&line.id, &line.commit);
            noted.map(OwnMarks::scores) != line.marks.as_ref().map(OwnMarks::scores)
        });
        add(folder, &lines)
    }
}

pub fn add(folder: &GradesFolder, lines: &[Final]) -> Result<()> {
    let lines: Vec<String> = lines.iter().map(serde_json::to_string).collect::<Result<_, _>>()?;
    folder.add_lines(FILE, &lines)
}

/// Lets the marks of a grade's latest exam take the place of those that were final.
pub fn replace(folder: &GradesFolder, grade: &Grade) -> Result<()> {
    let old = json!({ "format": FORMAT, "time": Timestamp::now(), "was": grade, "score": grade.new_score });
    folder.add_lines(REPLACED_FILE, &[old.to_string()])?;
    add(folder, Final::of(grade).as_slice())
}
