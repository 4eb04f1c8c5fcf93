//! What a student's overrides come to, and the total that follows.

use super::allowance::Allowance;
use super::overrides::{AS_SUGGESTED, BY_HAND, Override, Overrides, TOTAL};
use crate::instructor::grade::grades::{Grade, State};

/// What people have decided about one mark, or about the total.
#[derive(Default)]
pub struct Ruling {
    pub points: Option<f64>,
    pub is_excused: bool,
    /// Their reasons and comments, for the student.
    pub words: Vec<String>,
    /// Why a person must look again, if one must.
    pub doubt: Option<String>,
}

impl Ruling {
    /// A mark that was given for another commit still applies, but is in doubt.
    pub fn on(task: &str, commit: Option<&str>, overrides: &Overrides) -> Ruling {
        let (mut marks, comments): (Vec<&Override>, Vec<&Override>) =
            overrides.standing(task).partition(|one| one.is_a_mark());
        // A suggestion lapses with its commit, and gives way to a person's own mark.
        let is_own = |one: &&Override| one.reason != AS_SUGGESTED;
        let last_own = marks.iter().copied().rfind(is_own);
        marks.retain(|one| one.is_for(commit) && (commit.is_some() || is_own(one)));
        if marks.iter().any(is_own) {
            marks.retain(is_own);
        }

        let mut ruling = Ruling::default();
        if let (None, Some(other)) = (marks.first(), last_own) {
            marks.push(other);
            ruling.doubt = Some(format!(
                "The override of {task} was made for {}, and the commit has changed. Confirm it by \
                 changing its commit, or by saving it again in `glapp review`.",
                other.commit.as_deref().unwrap_or("no commit")
            ));
        }
        if let Some(last) = marks.last() {
            (ruling.points, ruling.is_excused) = last.mark();
            if marks.iter().any(|one| one.mark() != last.mark()) {
                let each: Vec<String> = marks.iter().map(ToString::to_string).collect();
                let each = each.join(" and ");
                ruling.doubt =
                    Some(format!("The overrides of {task} disagree: {each}. Give one mark."));
            }
        }
        for Override { reason, .. } in marks.into_iter().chain(comments) {
            if !reason.trim().is_empty() && !ruling.words.contains(reason) {
                ruling.words.push(reason.clone());
            }
        }
        ruling
    }

    /// Joins the words that people typed, without those that stand in for none.
    pub fn typed_words(&self) -> String {
        let mut typed = self.words.clone();
        typed.retain(|words| words != AS_SUGGESTED && words != BY_HAND);
        typed.join("\n")
    }

    /// Returns the words as the reason for a mark, or else as a comment.
    fn reason_and_comment(&self) -> (Option<String>, Option<String>) {
        let words = (!self.words.is_empty()).then(|| self.words.join("\n"));
        if self.points.is_some() || self.is_excused { (words, None) } else { (None, words) }
    }
}

/// Puts people's marks in place of glapp's, and adds up.
pub fn settle(grade: &mut Grade, overrides: &Overrides) {
    let commit = grade.commit.clone();
    let mut doubts = Vec::new();
    for verdict in grade.tasks.iter_mut().chain(&mut grade.process) {
        let ruling = Ruling::on(&verdict.id, commit.as_deref(), overrides);
        (verdict.overridden, verdict.comment) = ruling.reason_and_comment();
        if let Some(points) = ruling.points {
            verdict.suggested.get_or_insert(verdict.score);
            verdict.score = points;
            verdict.owed = ruling.doubt.is_some();
        }
        doubts.extend(ruling.doubt);
    }
    for doubt in doubts {
        grade.flag(doubt);
    }

    let earned: f64 = grade.verdicts().map(|verdict| verdict.score).sum();
    if grade.closed {
        grade.penalty = earned;
    }
    let sum = ((earned - grade.penalty).max(0.0) * 100.0).round() / 100.0;
    let total = Ruling::on(TOTAL, commit.as_deref(), overrides);
    let has_marks = grade.verdicts().next().is_some();
    grade.score = total.points.or(has_marks.then_some(sum));
    (grade.overridden, grade.comment) = total.reason_and_comment();
    let is_any_owed = grade.owed().next().is_some();
    grade.provisional |= is_any_owed;
    if total.is_excused {
        grade.state = State::Excused;
        (grade.score, grade.provisional, grade.spent) = (None, false, Allowance::default());
    }
    if let Some(doubt) = total.doubt {
        grade.hold(doubt);
    }
}
