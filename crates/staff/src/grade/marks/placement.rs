//! Doubts on where the roster puts a student: their repository, their team and their section.

use project::{letters_and_digits, section, some_of};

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

        for task in self.rubric().tasks.iter().filter(|task| !task.sections.is_empty()) {
            if let Some(cause) = self.why_section_is_unsure(&task.sections, entry) {
                let message = format!(
                    "Section {} has tasks of its own, but {cause}.",
                    some_of(&task.sections)
                );
                doubts.push(self.rubric().doubt(Kind::UnknownSection, &message));
                break;
            }
        }
        doubts
    }

    fn why_section_is_unsure(&self, sections: &[String], entry: &Entry) -> Option<String> {
        let Some(own) = self.section else {
            return Some("the roster gives this student no `section`".into());
        };
        let is_among = |section: Option<&str>| section::is_among(section, sections);
        let last_final =
            entry.commit.as_ref().and_then(|commit| self.book.finals.on(self.id, commit).next());
        let earlier = last_final.and_then(|line| line.section.as_deref());
        if let Some(earlier) =
            earlier.filter(|earlier| is_among(Some(earlier)) != is_among(Some(own)))
        {
            Some(format!(
                "this student's total became final in {earlier}, and they are now in {own}"
            ))
        } else if is_among(Some(own)) {
            None
        } else if sections.iter().any(|name| {
            letters_and_digits(own).contains(&letters_and_digits(name)) && name.len() > 1
        }) {
            Some(format!("this student's is written {own}"))
        } else if !self.book.class.students.values().any(|one| is_among(one.section.as_deref())) {
            Some("no roster has a student in it".into())
        } else {
            None
        }
    }
}
