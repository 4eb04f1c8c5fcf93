//! From a student's findings, the policy and the overrides to their grade.

pub mod allowance;
pub mod classmates;
mod deadline;
pub mod lateness;
pub mod overrides;
mod placement;
pub mod policy;
mod process;
pub mod ruling;
mod total;

use check::marks::withhold_extra_credit;
use check::{Status, Verdict, Withheld};
use project::some_of;

use super::class::Entry;
use super::finals::OwnMarks;
use super::grades::{Grade, OtherCommit, State};
use super::{Book, Doubt, Findings, Item, Kind, Rubric};
use classmates::FromClass;
use lateness::{History, Lateness};
use overrides::{LATENESS, Overrides};
use ruling::{Ruling, Standing};

/// Marks one student.
pub struct Marker<'a> {
    pub book: &'a Book,
    pub id: &'a str,
    pub section: Option<&'a str>,
    pub history: &'a History,
    pub overrides: &'a Overrides,
    /// Whether their partners will read the result, so that it must leave out all that is this student's own.
    pub is_for_team: bool,
}

impl Marker<'_> {
    pub fn grade(&self, entry: &Entry, from_class: FromClass) -> Grade {
        let findings = self.commit_that_counts(entry);
        // With no findings, the grade that was last written stands, if both it and the entry have a commit.
        let stored = self.book.stored.get(self.id);
        let stored = stored.filter(|old| old.commit.is_some() && entry.commit.is_some());
        let commit = findings.map(|findings| &findings.commit).or_else(|| stored?.commit.as_ref());
        let overrides = self.overrides.on(commit.map(String::as_str));
        let mut grade = match (findings, stored) {
            (Some(findings), _) => self.of_commit(findings, &overrides),
            (None, Some(stored)) => self.as_stored(stored, &overrides),
            (None, None) => self.without_commit(&overrides),
        };

        self.add_state(&mut grade, entry);
        if let Some(findings) = findings {
            self.add_other_commits(&mut grade, entry);
            grade.doubts.extend(self.doubt_on_joining(&grade, findings));
        }
        from_class.flags.into_iter().for_each(|flag| grade.flag(flag));
        if grade.score.is_some() {
            grade.doubts.extend(from_class.doubts);
            grade.doubts.extend(self.doubts_on_repository(&grade));
            grade.doubts.extend(self.doubts_on_roster(entry));
            let has_later =
                self.history.current().is_some_and(|one| Some(one) != grade.commit.as_deref());
            grade.doubts.extend(self.book.doubts_on_names(&grade, has_later));
        }
        self.conclude(&mut grade, &overrides);
        grade
    }

    /// Marks a commit, and looks at nothing else.
    pub fn work_alone(&self, findings: &Findings) -> Grade {
        let overrides = self.overrides.on(Some(&findings.commit));
        let mut grade = self.of_commit(findings, &overrides);
        self.conclude(&mut grade, &overrides);
        grade
    }

    fn rubric(&self) -> &Rubric {
        self.book.rubric()
    }

    /// Marks a commit. If its total has been final, and today's exam gives another, the old marks stand.
    fn of_commit(&self, findings: &Findings, overrides: &Standing) -> Grade {
        let were_final = self.book.finals.marks(self.id, &findings.commit);
        let own_marks = self.own_marks(findings, were_final);
        let mut grade = self.with_marks(findings, &own_marks, overrides);
        if let Some(were_final) = were_final {
            let kept = self.with_marks(findings, were_final, overrides);
            if let (Some(old), Some(new)) = (kept.score, grade.score)
                && old != new
            {
                grade = Grade { new_score: Some(new), ..kept };
                let message = format!(
                    "The master, glapp or the machine has changed. The same commit now earns {new}, in place of {old}."
                );
                let (subject, points) = (new.to_string(), (new - old).abs());
                grade.doubts.push(Doubt::about(Kind::Changed, &subject, message, points));
            }
        }
        Grade { own_marks: Some(own_marks), ..grade }
    }

    /// Lists glapp's own marks. Where this machine could not judge one, the mark that was final stands.
    fn own_marks(&self, findings: &Findings, were_final: Option<&OwnMarks>) -> OwnMarks {
        let found = |item: &Item| {
            let found = findings.verdicts.iter().find(|verdict| verdict.id == item.id);
            found.cloned().unwrap_or_else(|| item.unjudged())
        };
        let mut marks = OwnMarks {
            tasks: self.rubric().tasks.iter().map(found).collect(),
            process: process::judge(self.rubric(), findings),
        };
        self.book.carried.put_in(&mut marks, self.id, &findings.commit);
        for old in were_final.into_iter().flat_map(OwnMarks::all) {
            if !old.is_judged() || self.rubric().is_by_hand(&old.id) {
                continue;
            }
            let mut all = marks.tasks.iter_mut().chain(&mut marks.process);
            if let Some(new) =
                all.find(|new| new.id == old.id && new.max == old.max && !new.is_judged())
            {
                *new = old.clone();
            }
        }
        marks
    }

    /// Lays the policy and the overrides over glapp's own marks.
    fn with_marks(&self, findings: &Findings, marks: &OwnMarks, overrides: &Standing) -> Grade {
        let rubric = self.rubric();
        let mut grade = Grade::new(self.id);
        grade.commit = Some(findings.commit.clone());
        grade.flags = findings.flags.clone();
        grade.doubts = findings.doubts.clone();
        if self.history.pinned.is_some() {
            grade.notes.push(format!("This commit was graded in place of the tag {}.", rubric.tag));
        }

        let penalty = Ruling::on(LATENESS, overrides).points;
        let is_late = !self.is_for_team && self.add_lateness(&mut grade, findings, penalty);
        let mut overrides = overrides.clone();
        for verdict in
            marks.tasks.iter().filter(|one| !self.is_for_team || rubric.is_shared(&one.id))
        {
            let mut verdict = self.in_section(verdict.clone());
            verdict.owed =
                !verdict.is_judged() || !verdict.compiles() || rubric.is_by_hand(&verdict.id);
            if verdict.status == Status::Fail {
                verdict.score = self.book.policy.points_for_failing(&verdict);
            }
            withhold_extra_credit(&mut verdict, &findings.write_up, &rubric.write_up, is_late);
            if self.loses_teams_mark(&verdict, findings, is_late) {
                overrides.all.retain(|one| *one.task.get_ref() != verdict.id);
            }
            grade.tasks.push(verdict);
        }
        grade.process = marks.process.clone();
        self.add_up(&mut grade, &overrides);

        let mut given = Vec::new();
        for verdict in grade.tasks.iter().filter(|verdict| verdict.overridden.is_none()) {
            if findings.given.contains(&verdict.id) && verdict.score > 0.0 {
                given.push(verdict);
            }
            if verdict.status == Status::Pass && verdict.withheld == Some(Withheld::Unclaimed) {
                grade.flags.push(format!("{} is done, but not claimed.", verdict.id));
            }
        }
        // Only a person can tell the student's own work from a given solution. With none given, this
        // doubt is worth 0 points, so `conclude` drops it.
        let ids: Vec<&String> = given.iter().map(|verdict| &verdict.id).collect();
        let message =
            format!("These may be the given solutions, and not their own work: {}.", some_of(&ids));
        grade.doubts.push(Doubt::new(Kind::Given, message, Verdict::points(given.into_iter()).0));
        grade
    }

    /// Tells whether a team's mark for extra credit is withheld from this member, by their own lateness or
    /// section. The person who gave it may have been looking at a partner.
    fn loses_teams_mark(&self, verdict: &Verdict, findings: &Findings, is_late: bool) -> bool {
        let is_claimed =
            findings.write_up.as_ref().is_ok_and(|one| one.claims.contains(&verdict.id));
        let is_teams =
            self.rubric().is_shared(&verdict.id) && !self.book.partners_ever(self.id).is_empty();
        is_teams && verdict.extra && (is_late || (!is_claimed && !verdict.sections.is_empty()))
    }

    /// Makes a task of some sections' required of this student, or extra.
    fn in_section(&self, verdict: Verdict) -> Verdict {
        match self.rubric().item(&verdict.id).filter(|item| !item.sections.is_empty()) {
            Some(item) => Verdict {
                extra: item.is_extra_in(self.section),
                sections: item.sections.clone(),
                ..verdict
            },
            None => verdict,
        }
    }

    /// Takes a grade as it was last written, for a student who has no findings under today's rubric.
    fn as_stored(&self, stored: &Grade, overrides: &Standing) -> Grade {
        let mut grade = Grade { doubts: Vec::new(), ..stored.clone() };
        if let Some(penalty) = Ruling::on(LATENESS, overrides).points {
            (grade.penalty, grade.closed) = (penalty, false);
        }
        self.add_up(&mut grade, overrides);
        grade.notes = stored.notes.clone(); // they already have those that `add_up` adds
        if stored.provisional {
            let message =
                "They have not been examined with today's master. Run `glapp grade` on them.";
            grade.doubts.push(self.rubric().doubt(Kind::Fault, message));
        }
        grade
    }

    /// With nothing to examine there are no marks, unless a person has begun to give them.
    fn without_commit(&self, overrides: &Standing) -> Grade {
        let (rubric, mut grade) = (self.rubric(), Grade::new(self.id));
        if rubric.items().any(|item| Ruling::on(&item.id, overrides).points.is_some()) {
            let owed = |item: &Item| Verdict {
                owed: !item.is_extra_in(self.section),
                ..self.in_section(item.unjudged())
            };
            grade.tasks = rubric.tasks.iter().map(owed).collect();
            grade.process = rubric.process.iter().map(owed).collect();
        }
        self.add_up(&mut grade, overrides);
        grade
    }

    /// Adds the student's state after the last run, with a flag or a note if they could not be graded.
    fn add_state(&self, grade: &mut Grade, entry: &Entry) {
        grade.state = entry.state;
        // A `--collect` since the last exam may have found the tag on another commit, or gone.
        let is_examined = match self.history.current() {
            Some(one) => entry.commit.as_deref() == Some(one) || entry.findings_of(one).is_some(),
            None => entry.commit.is_none() || entry.state != State::Graded,
        };
        if !is_examined && (entry.commit.is_some() || entry.state == State::NoTag) {
            let message = "The tag has moved since this was graded. Run `glapp grade` again.";
            grade.doubts.push(self.rubric().doubt(Kind::Outdated, message));
        }

        grade.stale = entry.state != State::Graded && grade.commit.is_some();
        let has_result = grade.score.is_some() || grade.is_excused;
        match entry.state {
            State::Graded | State::Excused => {}
            state if grade.stale => {
                grade.flag(format!("This is the last known score. {}: {}", state.name(), entry.why))
            }
            // Only staff should read what git or the machine has said.
            State::Unreachable | State::GraderError if has_result => {}
            _ => grade.notes.push(entry.why.clone()),
        }
    }

    /// Scores the other commits that the tag has been on, beside the graded one.
    fn add_other_commits(&self, grade: &mut Grade, entry: &Entry) {
        let (history, graded) = (self.history, grade.commit.clone().unwrap_or_default());
        // If the tag's commit was examined and is not the graded one, it came after closing.
        let is_passed_over = |one: &str| one != graded && entry.findings_of(one).is_some();
        let is_past_closing = grade.closed || history.current().is_some_and(is_passed_over);
        let was_in_time = grade.late == Some(Lateness { days: 0, verified: true });
        for commit in history.commits_other_than(&graded) {
            let mut overrides = self.overrides.on(Some(commit));
            overrides.all.retain(|one| one.is_for(Some(commit)));
            let findings = entry.findings_of(commit);
            let score = findings.and_then(|findings| self.of_commit(findings, &overrides).score);
            let worth =
                score.map_or("has not been graded".into(), |score| format!("scores {score}"));
            let words = if history.pinned.is_some() {
                format!("The tag has been on {commit:.10}, which {worth}.")
            } else if history.current() == Some(commit) {
                format!("The tag is now on {commit:.10}, which {worth}.")
            } else {
                format!("The tag has moved. It was on {commit:.10}, which {worth}.")
            };

            if is_past_closing && score.is_none() {
                let message = format!("{words} That may be the last one that came before closing.");
                let subject = format!("{commit:.10}");
                grade.doubts.push(self.rubric().doubt_about(Kind::LostCommit, &subject, message));
            } else if was_in_time && score.is_some() && score <= grade.score {
                // Moving the tag in time, for no loss, is just what students are told to do.
                grade.notes.push(words);
            } else if score.is_some() || history.current() != Some(commit) {
                grade.flags.push(words);
            }
            let first_seen = history.first_seen(commit);
            grade.other_commits.push(OtherCommit { commit: commit.into(), score, first_seen });
        }
    }
}
