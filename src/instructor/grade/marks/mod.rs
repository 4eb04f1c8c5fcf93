//! From a student's findings, the policy and the overrides to their grade.

pub mod allowance;
pub mod copying;
mod deadline;
pub mod lateness;
pub mod overrides;
pub mod pace;
pub mod policy;
mod process;
pub mod release_1;
pub mod ruling;

use super::book::Book;
use super::class::Entry;
use super::exam::Findings;
use super::grades::{Grade, State};
use super::rubric::Item;
use crate::course::verdict::{Status, Verdict};
use crate::grader::marks::withhold_extra_credit;
use lateness::History;
use overrides::{GIVEN, Overrides};
use ruling::Ruling;

/// Marks one student.
pub struct Marker<'a> {
    pub book: &'a Book,
    pub id: &'a str,
    pub history: &'a History,
}

impl Marker<'_> {
    pub fn grade(&self, entry: &Entry, overrides: &Overrides) -> Grade {
        let stored = self.book.stored.get(self.id).filter(|old| old.commit.is_some());
        let mut grade = match (self.commit_that_counts(entry), stored) {
            (Some(findings), _) => self.of_commit(findings, overrides),
            (None, Some(stored)) if entry.commit.is_some() => stored.clone(),
            (None, _) => self.without_commit(overrides),
        };
        grade.state = entry.state;
        grade.is_outdated = self.history.current() != entry.commit.as_deref();
        if grade.is_outdated && (entry.commit.is_some() || entry.state == State::NoTag) {
            grade.hold("The tag has moved since this was graded. Run `glapp grade` again.".into());
        }
        ruling::settle(&mut grade, overrides);

        grade.stale = entry.state != State::Graded && grade.commit.is_some();
        match entry.state {
            State::Graded | State::Excused => {}
            _ if grade.stale => grade.flag(format!(
                "This is the last known score. {}: {}",
                entry.state.name(),
                entry.why
            )),
            // Only staff should read what git or the machine has said.
            State::Unreachable | State::GraderError
                if grade.score.is_some() || grade.state == State::Excused => {}
            _ => grade.notes.push(entry.why.clone()),
        }
        self.add_other_commits(&mut grade, entry, overrides);
        grade
    }

    /// Gives glapp's own marks. People's marks and the sum are left for [`ruling::settle`].
    fn of_commit(&self, findings: &Findings, overrides: &Overrides) -> Grade {
        let rubric = self.book.rubric();
        let mut grade = Grade::new(self.id);
        grade.commit = Some(findings.commit.clone());
        grade.flags = findings.flags.clone();
        if self.history.pinned.is_some() {
            grade.notes.push(format!("This commit was graded in place of the tag {}.", rubric.tag));
        }

        let is_late = self.add_lateness(&mut grade, findings) > 0;
        let clearance = Ruling::on(GIVEN, grade.commit.as_deref(), overrides);
        let is_cleared = clearance.points.is_some() && clearance.doubt.is_none();
        for item in &rubric.tasks {
            let mut verdict = self.on_task(item, findings, &mut grade);
            // Only a person can tell the student's own work from a given solution.
            verdict.owed |= findings.given.contains(&item.id) && !is_cleared;
            withhold_extra_credit(&mut verdict, &findings.write_up, &rubric.write_up, is_late);
            grade.tasks.push(verdict);
        }
        grade.process = process::judge(self.book, findings);
        grade
    }

    /// Gives a task the points that the policy allows.
    fn on_task(&self, item: &Item, findings: &Findings, grade: &mut Grade) -> Verdict {
        let policy = &self.book.policy;
        let found = findings.verdicts.iter().find(|verdict| verdict.id == item.id);
        let mut verdict = found.cloned().unwrap_or_else(|| item.unjudged());
        if policy.keeps_first_verdicts() {
            verdict =
                release_1::as_first_judged(verdict, grade, self.book.first_grades.get(self.id));
        }
        verdict.owed = verdict.status == Status::NotRun || item.by_hand;
        if verdict.status == Status::Fail {
            verdict.score = policy.points_for_failing(&verdict);
        }
        verdict
    }

    /// With nothing to examine there are no marks, unless a person has begun to give them.
    fn without_commit(&self, overrides: &Overrides) -> Grade {
        let (rubric, mut grade) = (self.book.rubric(), Grade::new(self.id));
        if rubric.items().any(|item| Ruling::on(&item.id, None, overrides).points.is_some()) {
            let owed = |item: &Item| Verdict { owed: !item.extra, ..item.unjudged() };
            grade.tasks = rubric.tasks.iter().map(owed).collect();
            grade.process = rubric.process.iter().map(owed).collect();
        }
        grade
    }

    /// Scores the other commits that the tag has been on, beside the graded one.
    fn add_other_commits(&self, grade: &mut Grade, entry: &Entry, overrides: &Overrides) {
        let graded = grade.commit.as_ref().and_then(|commit| entry.findings_of(commit));
        let Some(graded) = graded else { return };
        for commit in self.history.rivals_of(&graded.commit) {
            let overrides = overrides.only_for(commit);
            let score = entry.findings_of(commit).and_then(|findings| {
                let mut other = self.of_commit(findings, &overrides);
                ruling::settle(&mut other, &overrides);
                other.score
            });
            grade.note_other_commit(commit, score, self.history);
        }
    }
}
