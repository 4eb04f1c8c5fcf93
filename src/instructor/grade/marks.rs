//! From an exam, the policy and the overrides to a grade.

use super::exam::Exam;
use super::grades::{Grade, State};
use super::lateness::History;
use super::overrides::{GIVEN, Overrides, Reason};
use super::policy::Policy;
use super::process_marks;
use crate::course::Course;
use crate::course::verdict::{Status, Verdict, Withheld};

pub struct Marker<'a> {
    pub course: &'a Course,
    pub policy: &'a Policy,
    pub tag: &'a str,
}

impl Marker<'_> {
    pub fn grade(&self, id: &str, exam: &Exam, history: &History, overrides: &Overrides) -> Grade {
        let mut grade = Grade::new(id, State::Graded);
        grade.commit = Some(exam.commit.clone());
        grade.flags = exam.flags.clone();
        if history.pinned.is_some() {
            grade.notes.push(format!("This commit was graded in place of the tag {}.", self.tag));
        }

        let charged_days = self.add_lateness(&mut grade, exam, history);
        let is_cleared =
            overrides.find(GIVEN, &exam.commit).is_some_and(|one| one.is_for(&exam.commit));
        for verdict in &exam.verdicts {
            let mut verdict = self.with_policy(verdict.clone(), exam, charged_days);
            // Only a person can tell the student's own work from a given solution.
            let is_in_doubt = exam.given.contains(&verdict.id) && !is_cleared;
            verdict.owed |= is_in_doubt && verdict.withheld.is_none();
            grade.tasks.push(verdict);
        }
        for (process, max) in self.course.assignment.process_marks() {
            grade.process.push(process_marks::judge(process, max, self.course, exam));
        }
        apply_overrides(&mut grade, overrides, &exam.commit);

        let earned: f64 = grade.verdicts().map(|verdict| verdict.score).sum();
        let is_any_owed = grade.verdicts().any(|verdict| verdict.owed);
        let total = (earned - grade.penalty).max(0.0);
        grade.score = Some((total * 100.0).round() / 100.0);
        grade.provisional = is_any_owed;
        grade
    }

    /// Adds the lateness, its penalty and a note on them. Returns how many days are charged for.
    fn add_lateness(&self, grade: &mut Grade, exam: &Exam, history: &History) -> u32 {
        let Some(deadline) = self.policy.deadline(&grade.id) else { return 0 };
        let late = history.lateness(&exam.commit, exam.date, &deadline);
        let charged = self.policy.charged_days(&grade.id, late.days);
        let penalty = self.policy.penalty(charged);

        let due = self.policy.local(deadline.timestamp());
        let free = late.days - charged;
        let mut note = match late.days {
            0 => format!("On time for {due}."),
            1 => format!("Late by 1 day ({free} free) for {due}, which costs {penalty}."),
            days => format!("Late by {days} days ({free} free) for {due}, which costs {penalty}."),
        };
        if !late.verified {
            let date = self.policy.local(exam.date);
            note += &format!(" That is unverified: it goes by the commit's own date, {date}.");
        }
        grade.notes.push(note);
        grade.penalty = penalty;
        grade.late = Some(late);
        charged
    }

    /// Gives a known mistake its partial points, and withholds extra credit that does not count.
    fn with_policy(&self, mut verdict: Verdict, exam: &Exam, charged_days: u32) -> Verdict {
        verdict.owed = verdict.status == Status::NotRun;
        if let Some(mistake) = &verdict.mistake {
            verdict.score = self.policy.partial_points(&verdict.id, mistake);
        }
        let may_earn = verdict.score > 0.0 || verdict.owed;
        if !verdict.extra || !may_earn {
            return verdict;
        }

        let is_claimed =
            exam.write_up.as_ref().is_ok_and(|write_up| write_up.claims.contains(&verdict.id));
        if charged_days > 0 {
            self.withhold(&mut verdict, Withheld::Late);
        } else if !is_claimed {
            self.withhold(&mut verdict, Withheld::Unclaimed);
        }
        verdict
    }

    fn withhold(&self, verdict: &mut Verdict, why: Withheld) {
        let file = &self.course.assignment.write_up.file;
        let words = match (why, verdict.status) {
            (Withheld::Late, _) => "Extra credit counts only on time.".into(),
            (Withheld::Unclaimed, Status::Pass) => {
                format!("It is done, but not claimed in {file}, so it does not count.")
            }
            (Withheld::Unclaimed, _) => {
                format!("It is not claimed in {file}, so it does not count.")
            }
        };
        verdict.message = format!("{words}\n{}", verdict.message).trim().into();
        verdict.withheld = Some(why);
        verdict.score = 0.0;
        verdict.owed = false;
    }
}

/// Puts people's marks in place of glapp's. One that was given for another commit still applies,
/// but is owed a confirmation.
fn apply_overrides(grade: &mut Grade, overrides: &Overrides, commit: &str) {
    for verdict in grade.tasks.iter_mut().chain(&mut grade.process) {
        let Some(given) = overrides.find(&verdict.id, commit) else { continue };
        let is_for_another = !given.is_for(commit);
        if is_for_another && given.reason == Reason::AcceptedSuggestion {
            continue; // that has simply lapsed
        }
        verdict.score = given.points.0;
        verdict.overridden = Some(given.reason.words().into());
        verdict.owed = is_for_another;
        if is_for_another {
            grade.flags.push(format!(
                "The override of {} was made for {}, and the commit has changed. Confirm it by \
                 changing its commit.",
                verdict.id, given.commit
            ));
        }
    }
}
