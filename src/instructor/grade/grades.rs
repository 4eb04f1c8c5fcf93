//! One student's grade, as grades.json holds it.

use serde::{Deserialize, Serialize};

use super::lateness::{History, Lateness};
use crate::course::verdict::{Status, Verdict, Withheld};
use crate::term::assignment::Process;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    Graded,
    NoTag,
    Unreachable,
    GraderError,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            State::Graded => "graded",
            State::NoTag => "no-tag",
            State::Unreachable => "unreachable",
            State::GraderError => "grader-error",
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Grade {
    pub id: String,
    pub state: State,
    pub commit: Option<String>,
    pub score: Option<f64>,
    /// Whether a mark is still owed.
    pub provisional: bool,
    pub tasks: Vec<Verdict>,
    pub process: Vec<Verdict>,
    /// `None` if there is no deadline.
    pub late: Option<Lateness>,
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

impl Grade {
    /// Makes a grade with no score and no verdicts.
    pub fn new(id: &str, state: State) -> Grade {
        Grade {
            id: id.into(),
            state,
            commit: None,
            score: None,
            provisional: false,
            tasks: Vec::new(),
            process: Vec::new(),
            late: None,
            penalty: 0.0,
            notes: Vec::new(),
            flags: Vec::new(),
            other_commits: Vec::new(),
        }
    }

    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.tasks.iter().chain(&self.process)
    }

    /// Returns the suggested mark for commits, while nobody has given one.
    pub fn suggestion(&self) -> Option<f64> {
        let commits = self.process.iter().find(|verdict| Process::Commits.is(&verdict.id))?;
        commits.overridden.is_none().then_some(commits.score)
    }

    /// Returns the score, if it is final.
    pub fn final_score(&self) -> Option<f64> {
        self.score.filter(|_| !self.provisional)
    }

    /// Gives the score or the state, in a few words.
    pub fn summary(&self) -> String {
        match self.score {
            Some(score) if self.provisional => format!("{score} (provisional)"),
            Some(score) => score.to_string(),
            None => self.state.name().into(),
        }
    }

    /// Lists why a person should look at this student. A suggestion that merely waits is no reason.
    pub fn concerns(&self) -> Vec<String> {
        if self.state != State::Graded {
            return self.notes.clone();
        }
        let mut concerns = self.flags.clone();
        let unmarked = || self.verdicts().filter(|verdict| verdict.overridden.is_none());
        for Verdict { id, owed, .. } in unmarked() {
            if *owed && !Process::Commits.is(id) {
                concerns.push(format!("{id} needs a mark."));
            }
        }
        for Verdict { id, status, withheld, .. } in unmarked() {
            if *status == Status::Pass && *withheld == Some(Withheld::Unclaimed) {
                concerns.push(format!("{id} is done, but not claimed."));
            }
        }
        concerns
    }

    pub fn note_other_commit(&mut self, commit: &str, score: Option<f64>, history: &History) {
        let worth = score.map_or("could not be graded".into(), |score| format!("scores {score}"));
        let words = match history.pinned {
            Some(_) => format!("The tag has been on {commit:.10}, which {worth}."),
            None => format!("The tag has moved. It was on {commit:.10}, which {worth}."),
        };
        // Moving it in time, for no loss, is just what students are told to do.
        let was_in_time = self.late == Some(Lateness { days: 0, verified: true });
        if was_in_time && score <= self.score {
            self.notes.push(words);
        } else {
            self.flags.push(words);
        }
        let first_seen = history.first_seen(commit);
        self.other_commits.push(OtherCommit { commit: commit.into(), score, first_seen });
    }
}
