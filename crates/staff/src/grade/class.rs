//! findings.json: all that the last run found out about a class. With it, marks can be worked out
//! again with no git and no OpenGL.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result};
use jiff::Timestamp;
use project::FORMAT;
use serde::{Deserialize, Serialize};

use super::collect::{Collected, Repository};
use super::exam::examiner::Examiner;
use super::exam::{Facts, Findings};
use super::{Finals, Grade, GradesFolder, Rubric, State, Student};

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
    /// The address of their repository, as the roster last had it.
    pub address: Option<String>,
    /// As the roster last had them, too.
    pub team: Option<String>,
    pub section: Option<String>,
    /// The commit to grade, as far as is known.
    pub commit: Option<String>,
    /// The findings on that commit, and on the others that the tag has been on.
    pub findings: Vec<Findings>,
}

/// How the exam of one repository went. It holds for everyone who shares that.
pub struct Outcome {
    state: State,
    why: String,
    /// Those on the commit to grade come first. `None` if the exam has failed.
    findings: Option<Vec<Findings>>,
}

impl Class {
    /// Starts each student at their `earlier` entry. With none that fits the rubric, their `stored`
    /// grade stands until they are examined. Nobody is dropped, since a roster may be one section's.
    pub fn new(
        rubric: Rubric,
        roster: &[Student],
        earlier: Option<Class>,
        stored: &BTreeMap<String, Grade>,
    ) -> Class {
        let ids = roster.iter().map(|student| &student.id).chain(stored.keys());
        let mut students: BTreeMap<String, Entry> =
            ids.map(|id| (id.clone(), Entry::as_stored(stored.get(id)))).collect();
        let mut facts = Facts::default();
        if let Some(earlier) = earlier.filter(|class| rubric.has_the_marks_of(&class.rubric)) {
            students.extend(earlier.students);
            facts = earlier.facts;
        }
        for student in roster {
            if let Some(entry) = students.get_mut(&student.id) {
                entry.section = student.section.clone();
            }
        }
        Class { format: FORMAT, rubric, facts, students }
    }

    /// Returns `None` if the class has not been graded in this copy of the folder, or the file is damaged.
    pub fn read(folder: &GradesFolder) -> Option<Class> {
        folder.read_json(FILE).ok().flatten()
    }

    /// Lists everyone who shares a student's work, in order. That student is among them.
    pub fn team_of<'a>(&'a self, id: &'a str) -> Vec<&'a str> {
        let Some(own) = self.students.get(id).filter(|own| own.team.is_some()) else {
            return vec![id];
        };
        // Two sections' rosters may each have a team of that name.
        let members = self
            .students
            .iter()
            .filter(|(_, one)| one.team == own.team && one.address == own.address);
        members.map(|(id, _)| id.as_str()).collect()
    }

    /// Returns when the first student got their starter.
    pub fn first_start(&self) -> Option<Timestamp> {
        self.students.values().filter_map(|entry| entry.latest_findings()?.start).min()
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
        let team = grade.and_then(|grade| grade.team.clone());
        let section = grade.and_then(|grade| grade.section.clone());
        Entry { state, why: why.into(), address: None, team, section, commit, findings: Vec::new() }
    }

    /// Takes in how the exam of the student's repository went. If it failed, what was known before stays.
    pub fn update(&mut self, student: &Student, outcome: &Outcome) {
        (self.address, self.team) = (Some(student.address()), student.team.clone());
        (self.state, self.why) = (outcome.state, outcome.why.clone());
        if let Some(findings) = &outcome.findings {
            self.commit = findings.first().map(|first| first.commit.clone());
            self.findings = findings.clone();
        }
    }

    pub fn latest_findings(&self) -> Option<&Findings> {
        self.findings_of(self.commit.as_ref()?)
    }

    pub fn findings_of(&self, commit: &str) -> Option<&Findings> {
        self.findings.iter().find(|findings| findings.commit == commit)
    }
}

impl Outcome {
    /// Examines a repository. There is no `examiner` if the machine cannot examine anyone.
    pub fn of(
        repository: &Repository<'_>,
        collected: &Result<Collected>,
        examiner: Option<&Examiner<'_>>,
        finals: &Finals,
    ) -> Outcome {
        let (state, why) = match collected {
            Err(error) => (State::GraderError, format!("{error:#}")),
            Ok(collected) => {
                let examine = || examine(repository, collected, examiner, finals);
                match (catch_unwind(AssertUnwindSafe(examine)), collected) {
                    (Ok(Ok(outcome)), _) => return outcome,
                    (_, Collected::Unreachable(why)) => (State::Unreachable, why.clone()),
                    (Ok(Err(error)), _) => (State::GraderError, format!("{error:#}")),
                    (Err(_), _) => (State::GraderError, "glapp panicked".into()),
                }
            }
        };
        Outcome { state, why, findings: None }
    }
}

fn examine(
    repository: &Repository<'_>,
    collected: &Collected,
    examiner: Option<&Examiner<'_>>,
    finals: &Finals,
) -> Result<Outcome> {
    let history = repository.record.history(None)?;
    let (state, why) = match (&history.pinned, collected) {
        (Some(_), _) | (None, Collected::Tagged(_)) => (State::Graded, String::new()),
        (None, Collected::NoTag(why)) => (State::NoTag, why.clone()),
        // The commit that was last seen will do until the host is back.
        (None, Collected::Unreachable(why)) => (State::Unreachable, why.clone()),
    };
    // A commit whose total was final is still graded after its tag has been deleted.
    let was_final = history
        .commits()
        .last()
        .filter(|last| repository.team.ids().iter().any(|id| finals.has(id, last)));
    let Some(commit) = history.current().or(was_final) else {
        return Ok(Outcome { state, why, findings: Some(Vec::new()) });
    };

    let examiner = examiner.context("nothing could be examined on this machine")?;
    let mut findings = vec![examiner.findings(repository, commit)?];
    for other in history.commits_other_than(commit) {
        // One that cannot be examined is listed as not graded, and need not hold up the grade.
        findings.extend(examiner.findings(repository, other).ok());
    }
    Ok(Outcome { state, why, findings: Some(findings) })
}
