//! From an exam, the policy and the overrides to a grade.

use serde::{Deserialize, Serialize};

use super::exam::Exam;
use super::lateness::{History, Lateness};
use super::overrides::{ACCEPTED, Override, Overrides};
use super::policy::Policy;
use crate::console::some_of;
use crate::course::check::{Status, Verdict};
use crate::course::{Course, PROCESS};

/// This many commits to the tasks' files are suggested the full mark.
const ENOUGH_COMMITS: usize = 4;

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
        ["graded", "no-tag", "unreachable", "grader-error"][self as usize]
    }
}

/// One student in grades.json.
#[derive(Clone, Serialize, Deserialize)]
pub struct Grade {
    pub id: String,
    pub state: State,
    pub commit: Option<String>,
    pub score: Option<f64>,
    /// Whether a mark is still owed.
    pub provisional: bool,
    pub tasks: Vec<Mark>,
    pub process: Vec<Mark>,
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

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub id: String,
    pub status: Status,
    pub score: f64,
    pub max: f64,
    pub extra: bool,
    pub message: String,
    pub mistake: Option<String>,
    /// Whether a person has still to give or confirm it.
    pub owed: bool,
    /// The reason of the override that gave the score, if one did.
    pub overridden: Option<String>,
}

impl Grade {
    pub fn without_score(id: &str, state: State, why: &str) -> Grade {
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
            notes: vec![why.into()],
            flags: Vec::new(),
            other_commits: Vec::new(),
        }
    }

    pub fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.tasks.iter().chain(&self.process)
    }

    /// The suggested mark for commits, while nobody has given one.
    pub fn suggestion(&self) -> Option<f64> {
        let commits = self.process.iter().find(|mark| mark.id == "commits")?;
        commits.overridden.is_none().then_some(commits.score)
    }

    /// The score, if it is final.
    pub fn final_score(&self) -> Option<f64> {
        self.score.filter(|_| !self.provisional)
    }

    /// The score or the state, in a few words.
    pub fn outcome(&self) -> String {
        match self.score {
            Some(score) if self.provisional => format!("{score} (provisional)"),
            Some(score) => score.to_string(),
            None => self.state.name().into(),
        }
    }

    pub fn note_other_commit(&mut self, commit: &str, score: Option<f64>, history: &History) {
        let worth = score.map_or("could not be graded".into(), |score| format!("scores {score}"));
        let words = match history.pinned {
            Some(_) => format!("The tag has been on {commit:.10}, which {worth}."),
            None => format!("The tag has moved. It was on {commit:.10}, which {worth}."),
        };
        // Moving it in time, for no loss, is just what students are told to do.
        let is_harmless = self.late.as_ref().is_some_and(|late| late.days == 0 && late.verified)
            && score <= self.score;
        if is_harmless { &mut self.notes } else { &mut self.flags }.push(words);
        self.other_commits.push(OtherCommit {
            commit: commit.into(),
            score,
            first_seen: history.first_seen(commit),
        });
    }
}

impl Mark {
    fn of(verdict: &Verdict) -> Mark {
        let Verdict { id, status, score, max, extra, message, mistake, .. } = verdict.clone();
        Mark {
            id,
            status,
            score,
            max,
            extra,
            message,
            mistake,
            owed: status == Status::NotRun,
            overridden: None,
        }
    }
}

pub struct Marker<'a> {
    pub course: &'a Course,
    pub policy: &'a Policy,
    pub tag: &'a str,
}

impl Marker<'_> {
    pub fn grade(&self, id: &str, exam: &Exam, history: &History, overrides: &Overrides) -> Grade {
        let mut grade = Grade {
            commit: Some(exam.commit.clone()),
            notes: Vec::new(),
            flags: exam.flags.clone(),
            ..Grade::without_score(id, State::Graded, "")
        };
        if history.pinned.is_some() {
            grade.notes.push(format!("This commit was graded in place of the tag {}.", self.tag));
        }
        let charged_days = self.add_lateness(&mut grade, exam, history);
        grade.tasks =
            exam.verdicts.iter().map(|verdict| self.task(verdict, exam, charged_days)).collect();
        grade.process = PROCESS
            .iter()
            .filter_map(|id| Some(self.process(id, *self.course.process.get(*id)?, exam)))
            .collect();

        for mark in grade.tasks.iter_mut().chain(&mut grade.process) {
            // A suggestion that was accepted for another commit has simply lapsed.
            let stands = |given: &&Override| given.is_for(&exam.commit) || given.reason != ACCEPTED;
            let Some(given) = overrides.find(&mark.id, &exam.commit).filter(stands) else {
                continue;
            };
            (mark.score, mark.overridden) = (given.points.0, Some(given.reason.clone()));
            mark.owed = !given.is_for(&exam.commit);
            if mark.owed {
                grade.flags.push(format!("The override of {} was made for {}, and the commit has changed. Confirm it by changing its commit.", mark.id, given.commit));
            }
        }
        let earned: f64 = grade.marks().map(|mark| mark.score).sum();
        grade.score = Some(((earned - grade.penalty).max(0.0) * 100.0).round() / 100.0);
        let is_owed = grade.marks().any(|mark| mark.owed);
        Grade { provisional: is_owed, ..grade }
    }

    /// Returns how many days are charged for.
    fn add_lateness(&self, grade: &mut Grade, exam: &Exam, history: &History) -> u32 {
        let Some(deadline) = self.policy.deadline(&grade.id) else { return 0 };
        let late = history.lateness(&exam.commit, exam.date, &deadline);
        let charged = self.policy.charged_days(&grade.id, late.days);
        grade.penalty = self.policy.penalty(charged);
        let (due, days) = (self.policy.local(deadline.timestamp()), late.days);
        let when = match days {
            0 => format!("On time for {due}"),
            _ => format!(
                "Late by {days} day{} ({} free) for {due}, which costs {}",
                if days == 1 { "" } else { "s" },
                days - charged,
                grade.penalty
            ),
        };
        let source = if late.verified {
            String::new()
        } else {
            format!(
                ". That is unverified: it goes by the commit's own date, {}",
                self.policy.local(exam.date)
            )
        };
        grade.notes.push(format!("{when}{source}."));
        grade.late = Some(late);
        charged
    }

    fn task(&self, verdict: &Verdict, exam: &Exam, charged_days: u32) -> Mark {
        let mut mark = Mark::of(verdict);
        if let Some(mistake) = &mark.mistake {
            mark.score = self.policy.partial_points(&mark.id, mistake);
        }
        let is_claimed =
            exam.write_up.as_ref().is_ok_and(|write_up| write_up.claims.contains(&mark.id));
        let obstacle = match () {
            () if !mark.extra || mark.score == 0.0 && !mark.owed => return mark,
            () if charged_days > 0 => "Extra credit counts only on time.".into(),
            () if !is_claimed && mark.status == Status::Pass => format!(
                "It is done, but not claimed in {}, so it does not count.",
                self.course.write_up.file
            ),
            () if !is_claimed => {
                format!("It is not claimed in {}, so it does not count.", self.course.write_up.file)
            }
            () => return mark,
        };
        Mark {
            score: 0.0,
            owed: false,
            message: format!("{obstacle}\n{}", mark.message).trim().into(),
            ..mark
        }
    }

    fn process(&self, id: &str, max: f64, exam: &Exam) -> Mark {
        let mark = |status: Status, share: f64, message: String| Mark {
            id: id.into(),
            status,
            score: (share * max * 2.0).round().min(max * 2.0) / 2.0,
            max,
            extra: false,
            message,
            mistake: None,
            owed: status == Status::NotRun && max > 0.0,
            overridden: None,
        };
        let unless = |fault: Option<String>| {
            fault.map_or(Mark { score: max, ..mark(Status::Pass, 1.0, String::new()) }, |fault| {
                mark(Status::Fail, 0.0, fault)
            })
        };
        match id {
            "write-up" => match &exam.write_up {
                Ok(write_up) if !write_up.unanswered.is_empty() => {
                    let answered = 1.0
                        - write_up.unanswered.len() as f64
                            / self.course.write_up.questions.len() as f64;
                    mark(
                        Status::Fail,
                        answered,
                        format!("There is no answer for: {}.", write_up.unanswered.join("; ")),
                    )
                }
                other => unless(other.as_ref().err().cloned()),
            },
            "commits" => {
                let count = exam.timeline.iter().filter(|commit| !commit.tasks.is_empty()).count();
                let share = count.min(ENOUGH_COMMITS) as f64 / ENOUGH_COMMITS as f64;
                mark(
                    Status::NotRun,
                    share,
                    format!(
                        "Commits that change a task's file: {count}. {ENOUGH_COMMITS} are enough."
                    ),
                )
            }
            "no-build-files" => unless(
                (!exam.build_files.is_empty())
                    .then(|| format!("These are committed: {}.", some_of(&exam.build_files))),
            ),
            _ => {
                let in_rust = self
                    .course
                    .assigned()
                    .zip(&exam.verdicts)
                    .filter(|(task, _)| task.parts().any(|part| part.is_rust()));
                let broken: Vec<&str> = in_rust
                    .filter(|(_, verdict)| !verdict.compiles)
                    .map(|(task, _)| &*task.id)
                    .collect();
                let fault =
                    exam.shader_errors.clone().or((!broken.is_empty())
                        .then(|| format!("These do not: {}.", broken.join(", "))));
                if fault.is_none()
                    && exam.verdicts.iter().any(|verdict| verdict.status == Status::NotRun)
                {
                    return mark(
                        Status::NotRun,
                        0.0,
                        "The shaders compile. The Rust was not tried.".into(),
                    );
                }
                unless(fault)
            }
        }
    }
}
