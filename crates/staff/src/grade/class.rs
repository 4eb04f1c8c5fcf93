//! findings.json: all that the last run found out about a class. With it, marks can be worked out
//! again with no git and no OpenGL.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::exam::{Facts, Findings};
use super::folder::GradesFolder;
use super::grades::{Grade, State};
use super::rubric::Rubric;
use super::sheet::roster::Student;
use project::stored::FORMAT;

pub const FILE: &str = "findings.json";

#[derive(Serialize, Deserialize)]
pub struct Class {
    format: u32,
    pub rubric: Rubric,
    pub facts: Facts,
    /// By id.
    pub students: BTreeMap<String, Entry>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    pub state: State,
    /// The cause of any state but `Graded`.
    pub why: String,
    /// That of their repository, as the roster last had it.
    pub address: Option<String>,
    /// The commit to grade, as far as is known.
    pub commit: Option<String>,
    /// Those of that commit, and of the others that the tag has been on.
    pub findings: Vec<Findings>,
}

impl Class {
    /// Starts each student at their `earlier` entry. With none that fits the rubric, their `stored`
    /// grade stands until they are examined. Nobody is dropped, since a roster may be one section's.
    pub fn new(
        rubric: Rubric,
        roster: &[Student],
        earlier: Option<&Class>,
        stored: &BTreeMap<String, Grade>,
    ) -> Class {
        let ids = roster.iter().map(|student| &student.id).chain(stored.keys());
        let mut students: BTreeMap<String, Entry> =
            ids.map(|id| (id.clone(), Entry::as_stored(stored.get(id)))).collect();
        let earlier = earlier.filter(|class| rubric.has_the_marks_of(&class.rubric));
        students.extend(earlier.iter().flat_map(|class| class.students.clone()));
        let facts = earlier.map(|class| class.facts.clone()).unwrap_or_default();
        Class { format: FORMAT, rubric, facts, students }
    }

    /// Returns `None` if the class has not been graded in this copy of the folder.
    pub fn read(folder: &GradesFolder) -> Result<Option<Class>> {
        folder.read_json(FILE)
    }

    pub fn write(&self, folder: &GradesFolder) -> Result<()> {
        folder.write(FILE, &serde_json::to_vec(self)?)
    }
}

impl Entry {
    fn as_stored(grade: Option<&Grade>) -> Entry {
        let commit = grade.and_then(|grade| grade.commit.clone());
        let (state, why) = match commit {
            Some(_) => (State::Graded, ""),
            None => (State::NoTag, "No commit has been graded yet."),
        };
        Entry { state, why: why.into(), address: None, commit, findings: Vec::new() }
    }

    pub fn latest_findings(&self) -> Option<&Findings> {
        self.findings_of(self.commit.as_ref()?)
    }

    pub fn findings_of(&self, commit: &str) -> Option<&Findings> {
        self.findings.iter().find(|findings| findings.commit == commit)
    }
}
