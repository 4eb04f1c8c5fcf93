//! One student's grade, as grades.json holds it.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::folder::GradesFolder;
use super::marks::allowance::Allowance;
use super::marks::lateness::{History, Lateness};
use crate::course::verdict::{Status, Verdict, Withheld};
use crate::term::assignment::Process;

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
    pub state: State,
    pub commit: Option<String>,
    pub score: Option<f64>,
    /// Whether a mark is still owed.
    pub provisional: bool,
    /// Whether the score is the last that is known, since the last run could not make sure of it.
    #[serde(default)]
    pub stale: bool,
    /// Whether the tag has been seen elsewhere since this was examined.
    #[serde(skip)]
    pub is_outdated: bool,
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
    /// For the student to read.
    pub notes: Vec<String>,
    /// For the staff to look at. They never cost points.
    pub flags: Vec<String>,
    /// The other commits that the tag has been on.
    pub other_commits: Vec<OtherCommit>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct OtherCommit {
    pub commit: String,
    pub score: Option<f64>,
    pub first_seen: Option<jiff::Timestamp>,
}

/// One student's grade, before and after.
pub struct Change {
    pub old: Grade,
    pub new: Grade,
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
    // Release 1 had no field for this, and stored only the sentence.
    for verdict in students.iter_mut().flat_map(|grade| &mut grade.tasks) {
        if verdict.withheld.is_none() && verdict.message.starts_with("It is done, but not claimed")
        {
            verdict.withheld = Some(Withheld::Unclaimed);
        }
    }
    Ok(by_id(students))
}

pub fn by_id(grades: Vec<Grade>) -> BTreeMap<String, Grade> {
    grades.into_iter().map(|grade| (grade.id.clone(), grade)).collect()
}

impl Change {
    pub fn between(before: &BTreeMap<String, Grade>, after: &[Grade]) -> Vec<Change> {
        let mut changes = Vec::new();
        for new in after {
            if let Some(old) = before.get(&new.id).filter(|old| old.summary() != new.summary()) {
                changes.push(Change { old: old.clone(), new: new.clone() });
            }
        }
        changes
    }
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

    /// Flags it, and keeps it from being final.
    pub fn hold(&mut self, words: String) {
        self.flag(words);
        self.provisional = true;
    }

    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.tasks.iter().chain(&self.process)
    }

    pub fn verdict(&self, id: &str) -> Option<&Verdict> {
        self.verdicts().find(|verdict| verdict.id == id)
    }

    /// Lists the marks that the total still waits for.
    pub fn owed(&self) -> impl Iterator<Item = &Verdict> {
        let is_decided = self.closed || self.overridden.is_some();
        self.verdicts().filter(move |verdict| verdict.owed && !is_decided)
    }

    /// Adds up the points that there are without extra credit.
    pub fn out_of(&self) -> f64 {
        Verdict::points(self.verdicts().filter(|verdict| !verdict.extra)).1
    }

    /// Returns the suggested mark for commits, while nobody has given one.
    pub fn suggestion(&self) -> Option<f64> {
        let commits = self.process.iter().find(|verdict| Process::Commits.is(&verdict.id))?;
        (commits.overridden.is_none() && self.commit.is_some()).then_some(commits.score)
    }

    /// Returns the score, if it is final.
    pub fn final_score(&self) -> Option<f64> {
        self.score.filter(|_| !self.provisional)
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
        if self.state == State::Excused && !self.provisional {
            return Vec::new();
        }
        let mut concerns = self.flags.clone();
        if self.commit.is_none() && self.final_score().is_none() {
            concerns.extend(self.notes.clone());
        }
        for Verdict { id, overridden, .. } in self.owed() {
            if overridden.is_none() && !Process::Commits.is(id) {
                concerns.push(format!("{id} needs a mark."));
            }
        }
        for Verdict { id, status, withheld, overridden, .. } in &self.tasks {
            let is_unclaimed = *status == Status::Pass && *withheld == Some(Withheld::Unclaimed);
            if is_unclaimed && overridden.is_none() {
                concerns.push(format!("{id} is done, but not claimed."));
            }
        }
        concerns
    }

    pub fn needs_a_person(&self) -> bool {
        self.provisional || !self.concerns().is_empty()
    }

    pub fn note_other_commit(&mut self, commit: &str, score: Option<f64>, history: &History) {
        let worth = score.map_or("could not be graded".into(), |score| format!("scores {score}"));
        let words = if history.pinned.is_some() {
            format!("The tag has been on {commit:.10}, which {worth}.")
        } else if history.current() == Some(commit) {
            format!("The tag is now on {commit:.10}, which {worth}.")
        } else {
            format!("The tag has moved. It was on {commit:.10}, which {worth}.")
        };
        let has_passed_closing = self.closed || self.commit.as_deref() != history.current();
        if has_passed_closing && score.is_none() {
            self.provisional = true; // that one may be the last that came in time
        }
        // Moving it in time, for no loss, is just what students are told to do.
        let was_in_time = self.late == Some(Lateness { days: 0, verified: true });
        if was_in_time && score.is_some() && score <= self.score {
            self.notes.push(words);
        } else {
            self.flags.push(words);
        }
        let first_seen = history.first_seen(commit);
        self.other_commits.push(OtherCommit { commit: commit.into(), score, first_seen });
    }
}
