//! One student's grade, as grades.json holds it.

use std::collections::BTreeMap;

use anyhow::Result;
use check::Verdict;
use project::Process;
use serde::{Deserialize, Serialize};

use super::finals::OwnMarks;
use super::marks::allowance::Allowance;
use super::marks::lateness::Lateness;
use super::{Doubt, GradesFolder, Kind};
use crate::digest::digest;

pub const FILE: &str = "grades.json";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    #[default]
    Graded,
    Excused,
    NoTag,
    Unreachable,
    GraderError,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            State::Graded => "graded",
            State::Excused => "excused",
            State::NoTag => "no-tag",
            State::Unreachable => "unreachable",
            State::GraderError => "grader-error",
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Grade {
    pub id: String,
    pub team: Option<String>,
    pub section: Option<String>,
    /// Whether they have left the course. Only grades.json still has them.
    #[serde(default)]
    pub dropped: bool,
    pub state: State,
    pub commit: Option<String>,
    pub score: Option<f64>,
    /// Their section's maximum, without extra credit. Releases 1 and 2 did not store it.
    pub out_of: Option<f64>,
    /// Whether there is a doubt, or the mark for commits is still a suggestion.
    pub provisional: bool,
    #[serde(default)]
    pub doubts: Vec<Doubt>,
    /// Whether the score is the last that is known, since the last run could not make sure of it.
    #[serde(default)]
    pub stale: bool,
    /// The reason of an override of the total.
    pub overridden: Option<String>,
    /// What a person wrote about the whole, without changing the total.
    pub comment: Option<String>,
    pub tasks: Vec<Verdict>,
    pub process: Vec<Verdict>,
    /// `None` if there is no deadline.
    pub late: Option<Lateness>,
    /// Whether it came after the closing date.
    #[serde(default)]
    pub closed: bool,
    /// What it uses of the term's free lateness.
    #[serde(default)]
    pub spent: Allowance,
    pub penalty: f64,
    /// The points that a person has added for this student alone, or has taken off.
    #[serde(default)]
    pub adjustment: f64,
    /// For the student to read.
    pub notes: Vec<String>,
    /// For the staff to look at. They never cost points, and hold no total back.
    pub flags: Vec<String>,
    /// The other commits that the tag has been on.
    pub other_commits: Vec<OtherCommit>,
    #[serde(skip)]
    pub is_excused: bool,
    /// What the latest exam of the commit gave.
    #[serde(skip)]
    pub own_marks: Option<OwnMarks>,
    /// The score that `own_marks` would give, if older marks stand in their place because they were final.
    #[serde(skip)]
    pub new_score: Option<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct OtherCommit {
    pub commit: String,
    pub score: Option<f64>,
    pub first_seen: Option<jiff::Timestamp>,
}

/// Reads the grades as they were last written.
pub fn read(folder: &GradesFolder) -> Result<BTreeMap<String, Grade>> {
    read_from(folder, FILE)
}

pub fn read_from(folder: &GradesFolder, file: &str) -> Result<BTreeMap<String, Grade>> {
    #[derive(Default, Deserialize)]
    struct Stored {
        students: Vec<Grade>,
    }
    let Stored { mut students } = folder.read_json(file)?.unwrap_or_default();
    students.iter_mut().for_each(super::upgrade::grade);
    Ok(by_id(students))
}

pub fn by_id(grades: Vec<Grade>) -> BTreeMap<String, Grade> {
    grades.into_iter().map(|grade| (grade.id.clone(), grade)).collect()
}

/// Returns the id by which a person dismisses a flag. A flag that says something new has a new one.
pub fn flag_id(flag: &str) -> String {
    format!("flag:{:.10}", digest([flag]))
}

/// Rounds a score to two decimal places.
pub fn rounded(score: f64) -> f64 {
    (score * 100.0).round() / 100.0
}

impl Grade {
    /// Makes a grade with no score and no verdicts.
    pub fn new(id: &str) -> Grade {
        Grade { id: id.into(), ..Grade::default() }
    }

    pub fn flag(&mut self, words: String) {
        if !self.flags.contains(&words) {
            self.flags.push(words);
        }
    }

    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.tasks.iter().chain(&self.process)
    }

    pub fn verdict(&self, id: &str) -> Option<&Verdict> {
        self.verdicts().find(|verdict| verdict.id == id)
    }

    pub fn has_doubt(&self, kind: Kind, subject: &str) -> bool {
        self.doubts.iter().any(|doubt| doubt.kind() == kind && doubt.subject() == subject)
    }

    /// Lists the marks that the total still waits for.
    pub fn owed(&self) -> impl Iterator<Item = &Verdict> {
        self.verdicts().filter(|verdict| verdict.owed)
    }

    /// Adds up the points that there are without extra credit.
    pub fn required_points(&self) -> f64 {
        Verdict::points(self.verdicts().filter(|verdict| !verdict.extra)).1
    }

    /// Returns the suggested mark for commits, while nobody has given one. A shallow clone gets none.
    pub fn suggestion(&self) -> Option<f64> {
        let commits = self.process.iter().find(|verdict| Process::Commits.is(&verdict.id))?;
        let is_shallow = self.doubts.iter().any(|doubt| doubt.kind() == Kind::Shallow);
        let is_unmarked = commits.overridden.is_none() && self.commit.is_some();
        (is_unmarked && !is_shallow).then_some(commits.score)
    }

    /// Returns the score, if it is final.
    pub fn final_score(&self) -> Option<f64> {
        self.score.filter(|_| !self.provisional)
    }

    pub fn is_finally_excused(&self) -> bool {
        self.state == State::Excused && !self.provisional
    }

    /// Gives the score or the state, in a few words.
    pub fn summary(&self) -> String {
        let score = self.score.map_or(self.state.name().into(), |score| score.to_string());
        match (self.provisional, self.stale && self.score.is_some()) {
            (false, false) => score,
            (true, false) => format!("{score} (provisional)"),
            (false, true) => format!("{score} (stale)"),
            (true, true) => format!("{score} (provisional, stale)"),
        }
    }

    /// Lists why a person should look at this student. A suggestion that merely waits is no reason.
    pub fn concerns(&self) -> Vec<String> {
        if self.is_finally_excused() {
            return Vec::new();
        }
        let mut concerns: Vec<String> =
            self.doubts.iter().map(|doubt| doubt.message.clone()).collect();
        concerns.extend(self.flags.clone());
        if self.commit.is_none() && self.final_score().is_none() {
            concerns.extend(self.notes.clone());
        }
        concerns
    }

    pub fn needs_a_person(&self) -> bool {
        self.provisional || !self.concerns().is_empty()
    }
}

/// Groups the students' doubts by [`Doubt::group`].
pub fn grouped_doubts<'a>(
    grades: impl IntoIterator<Item = &'a Grade>,
) -> BTreeMap<&'a str, Vec<(&'a Grade, &'a Doubt)>> {
    let mut groups: BTreeMap<&str, Vec<(&Grade, &Doubt)>> = BTreeMap::new();
    for grade in grades {
        for doubt in &grade.doubts {
            groups.entry(doubt.group()).or_default().push((grade, doubt));
        }
    }
    groups
}
