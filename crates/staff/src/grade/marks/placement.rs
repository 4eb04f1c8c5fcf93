//! Doubts on where the roster puts a student: their repository, their team and their section.

use project::{section, some_of};

use super::Marker;
use super::lateness::Trust;
use crate::grade::class::Entry;
use crate::grade::{Doubt, Grade, Kind};

impl Marker<'_> {
    /// Lists the reasons why the graded commit may not be the one that the student has handed in.
    pub(super) fn doubts_on_repository(&self, grade: &Grade) -> Vec<Doubt> {
        let Some(commit) = &grade.commit else { return Vec::new() };
        let mut doubts = Vec::new();
        if self.history.is_only_elsewhere(commit) {
            let message =
                "This commit was seen only at a URL that the roster no longer has for them.";
            doubts.push(self.rubric().doubt(Kind::WrongRepository, message));
        }
        if self.history.pinned.is_some() {
            return doubts;
        }
        let last = self.history.looks.last();
        if let Some(other) = last.and_then(|last| last.at_origin.as_ref()) {
            let message = format!(
                "The roster names a clone, and its origin has the tag on {other:.10}. Fetch into the clone, and grade again."
            );
            doubts.push(self.rubric().doubt(Kind::StaleClone, &message));
        }
        let is_unconfirmed = last.is_some_and(|last| last.trust == Trust::UnconfirmedClone);
        if (grade.stale || is_unconfirmed) && !self.book.finals.has(self.id, commit) {
            let message = "Their repository did not answer, or could not be examined, so this \
                           may not be their latest commit.";
            doubts.push(self.rubric().doubt(Kind::Unreachable, message));
        }
        doubts
    }

    /// Lists the reasons why the roster's `team` or `section` may be wrong.
    pub(super) fn doubts_on_roster(&self, entry: &Entry) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        if self.history.has_other_team(entry.team.as_deref()) {
            let message = "Their team has changed since work was first handed in. This may be another \
                           assignment's roster.";
            doubts.push(self.rubric().doubt(Kind::OtherTeam, message));
        }

        let has_students = |sections: &[String]| {
            let mut class = self.book.class.students.values();
            class.any(|one| section::is_among(one.section.as_deref(), sections))
        };
        let mut unsure: Vec<&String> = Vec::new();
        let mut points = 0.0;
        for task in self.rubric().tasks.iter().filter(|task| !task.sections.is_empty()) {
            if self.section.is_none() || !has_students(&task.sections) {
                unsure.extend(&task.sections);
                points += task.points;
            }
        }
        unsure.dedup();
        let cause = match self.section {
            Some(_) => "no roster has a student in it",
            None => "the roster gives this student no `section`",
        };
        let message = format!("Section {} has tasks of its own, but {cause}.", some_of(&unsure));
        // With no such task this is worth 0 points, so `conclude` drops it.
        doubts.push(Doubt::new(Kind::UnknownSection, message, points));
        doubts
    }
}
