//! Laying people's marks over glapp's, adding up, and deciding whether the total is final.

use check::{Status, Verdict};
use project::Process;

use super::Marker;
use super::allowance::Allowance;
use super::overrides::{ADJUSTMENT, LATENESS, TOTAL};
use super::ruling::{Ruling, Standing};
use crate::grade::grades::{Grade, State, flag_id, rounded};
use crate::grade::{Cure, Doubt, Kind, upgrade};

impl Marker<'_> {
    /// Puts people's marks in place of glapp's, and adds up. Each mark that is still open becomes a doubt.
    pub(super) fn add_up(&self, grade: &mut Grade, overrides: &Standing) {
        let has_commit = grade.commit.is_some();
        for verdict in grade.tasks.iter_mut().chain(&mut grade.process) {
            let ruling = Ruling::on(&verdict.id, overrides);
            (verdict.overridden, verdict.comment) = ruling.reason_and_comment();
            let own_score = verdict.own_score();
            let Some(points) = ruling.points else {
                (verdict.suggested, verdict.score) = (None, own_score);
                grade.doubts.extend(self.doubt_on(verdict, has_commit));
                continue;
            };
            let doubt = doubt_on_persons_mark(verdict, &ruling, points);
            (verdict.suggested, verdict.score) = (Some(own_score), points);
            verdict.owed = doubt.is_some();
            grade.doubts.extend(doubt);
        }

        let earned: f64 = grade.verdicts().map(|verdict| verdict.score).sum();
        if grade.closed {
            grade.penalty = earned;
        }
        self.adjust(grade, overrides);
        let sum = rounded((earned - grade.penalty + grade.adjustment).max(0.0));
        let (total, full_marks) = (Ruling::on(TOTAL, overrides), self.rubric().full_marks);
        let has_marks = grade.verdicts().next().is_some();
        grade.score = total.points.or(has_marks.then_some(sum));
        (grade.overridden, grade.comment) = total.reason_and_comment();
        grade.is_excused = total.is_excused;
        let now = format!("The marks now come to {sum}.");
        grade.doubts.extend(total.doubt(TOTAL, &now, full_marks));

        if total.points.is_some() && grade.penalty > 0.0 && !total.is_excused {
            let note = "The total was set by hand, so that penalty was not taken off it.";
            grade.notes.push(note.into());
        }

        let lateness = Ruling::on(LATENESS, overrides);
        let reason = lateness.typed_words();
        if !reason.is_empty() {
            grade.notes.push(reason);
        }
        grade.doubts.extend(lateness.doubt(LATENESS, "", full_marks));
    }

    /// Adds the student's own adjustment, with a note that has its reason.
    fn adjust(&self, grade: &mut Grade, overrides: &Standing) {
        let ruling = Ruling::on(ADJUSTMENT, overrides);
        grade.adjustment = ruling.points.unwrap_or(0.0);
        if grade.adjustment != 0.0 {
            grade.notes.push(format!("The sum was adjusted by {:+}.", grade.adjustment));
        }
        grade.notes.extend(Some(ruling.typed_words()).filter(|words| !words.is_empty()));
        grade.doubts.extend(ruling.doubt(ADJUSTMENT, "", self.rubric().full_marks));
    }

    /// Says why a mark that nobody has given needs a person, if it does.
    fn doubt_on(&self, verdict: &Verdict, has_commit: bool) -> Option<Doubt> {
        let Verdict { id, score, max, message, .. } = verdict;
        let first_line = message.lines().next().unwrap_or_default();
        let (kind, words) = if !verdict.owed || (Process::Commits.is(id) && has_commit) {
            return None; // the mark for commits is always a suggestion, which `--accept` takes
        } else if self.rubric().is_by_hand(id) || !has_commit {
            (Kind::ByHand, format!("{id} needs a mark."))
        } else if verdict.status == Status::NotRun {
            (Kind::NotJudged, format!("{id} needs a mark, and {score} is suggested. {first_line}"))
        } else if verdict.is_stalled() {
            let words = format!(
                "{id} did not finish, which may be the machine's fault. Grade again, or mark it."
            );
            (Kind::Stalled, words)
        } else {
            let words = format!(
                "{id} does not compile, so {score} is suggested. A small slip may deserve more."
            );
            (Kind::NotCompiled, words)
        };
        Some(Doubt::about(kind, id, words, *max))
    }

    /// Drops the doubts that are settled or that cannot change the total, and the flags that are
    /// dismissed. The total is final if no doubt is left, and no suggestion.
    pub(super) fn conclude(&self, grade: &mut Grade, overrides: &Standing) {
        let commit = grade.commit.clone().unwrap_or_default();
        let was_final_earlier =
            self.book.finals.on(self.id, &commit).any(|one| one.by_earlier_release);
        let is_total_set = grade.overridden.is_some();

        for doubt in std::mem::take(&mut grade.doubts) {
            let kind = doubt.kind();
            // A doubt is moot if a total that is set by hand, an excusal or closing leaves it no effect.
            let is_moot = match doubt.subject() {
                TOTAL => false,
                _ if grade.is_excused => true,
                LATENESS | ADJUSTMENT => is_total_set,
                _ if kind.is_about_marks() => is_total_set || grade.closed,
                _ => is_total_set && kind.is_about_lateness(),
            };
            let may_be_confirmed = matches!(kind.cure(), Cure::Confirm | Cure::TakeNewMarks);
            let is_settled = may_be_confirmed && overrides.settles(&doubt.id);
            // A total that release 1 or 2 made final is not held back by a newer kind of doubt.
            let is_exempt = was_final_earlier && !upgrade::was_a_doubt(kind);
            if is_exempt && kind == Kind::Changed {
                grade.flag(doubt.message);
            } else if is_settled && kind == Kind::Changed {
                (grade.new_score, grade.own_marks) = (None, None); // a person has kept the old score
            } else if !is_moot && !is_settled && !is_exempt && doubt.points > 0.0 {
                grade.doubts.push(doubt);
            }
        }

        let in_doubt: Vec<String> =
            grade.doubts.iter().map(|doubt| doubt.subject().to_owned()).collect();
        let is_sum_used = !is_total_set && !grade.closed;
        for verdict in grade.tasks.iter_mut().chain(&mut grade.process) {
            let is_suggestion = Process::Commits.is(&verdict.id) && verdict.owed && is_sum_used;
            verdict.owed = is_suggestion || in_doubt.contains(&verdict.id);
        }
        let is_any_owed = grade.owed().next().is_some();
        grade.provisional = is_any_owed || !grade.doubts.is_empty();
        grade.flags.retain(|flag| !overrides.settles(&flag_id(flag)));
        if grade.is_excused {
            (grade.state, grade.score, grade.spent) = (State::Excused, None, Allowance::default());
        }
    }
}

/// Says why the `points` that a person gave need another look, if they do.
fn doubt_on_persons_mark(verdict: &Verdict, ruling: &Ruling, points: f64) -> Option<Doubt> {
    let (id, own_score) = (&verdict.id, verdict.own_score());
    if points == own_score && !verdict.owed && !ruling.is_disputed {
        return None; // glapp agrees, so it does not matter which commit they were given for
    }
    let outcome =
        if verdict.status == Status::Pass { "now passes" } else { "has been examined again" };
    let now = format!("It {outcome}, and glapp gives it {own_score}.");
    let doubt = ruling.doubt(id, &now, verdict.max);
    if doubt.is_none() && points != own_score && ruling.is_taken_suggestion() {
        let message = format!("The suggested {points} was taken for {id}. {now}");
        return Some(Doubt::about(Kind::OldMark, id, message, verdict.max));
    }
    doubt
}
