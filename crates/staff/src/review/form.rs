//! Turning a form of the marking page into an override.

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::grade::{Override, Overrides, Ruling};

/// One mark, for one student or for a group.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    pub task: String,
    /// As they were typed. With none, glapp's own score stands.
    points: String,
    comment: String,
    excused: bool,
    pub students: Vec<Target>,
    /// A group's form starts empty, so a field that is left empty keeps what each student has.
    is_group: bool,
    /// These two answer a [`Question`].
    insists: bool,
    keeps_comment: bool,
}

/// A student as the page showed them.
#[derive(Deserialize)]
pub struct Target {
    pub id: String,
    pub commit: Option<String>,
    /// The names of the overrides that were shown. Only those are replaced.
    #[serde(default)]
    pub seen: Vec<String>,
}

/// The error for a form that is saved only once the marker has chosen.
#[derive(Debug, Serialize, thiserror::Error)]
#[error("{question}")]
pub struct Question {
    question: String,
    /// Each button's label, and what it changes in the form.
    answers: Vec<(&'static str, Value)>,
}

impl Question {
    /// Asks whether to save a comment despite an `objection`, such as "quotes a solution".
    pub fn on_comment(objection: &str) -> Question {
        let question = format!("the comment {objection}, and the student will read it.");
        Question { question, answers: vec![("Save it anyway", json!({ "insists": true }))] }
    }
}

impl Form {
    /// Returns `None` if the form says nothing, and there is nothing for it to take back. The
    /// `suggested` score is glapp's own.
    pub fn to_override(
        &self,
        student: &Target,
        overrides: &Overrides,
        suggested: Option<f64>,
    ) -> Result<Option<Override>> {
        let seen = overrides.only_named(&student.seen).on(student.commit.as_deref());
        let old = Ruling::on(&self.task, &seen);
        let (old_words, is_old_in_doubt) =
            (old.typed_words(), old.is_disputed || old.is_for_other_commit);
        let mut new = Override::new(&self.task, student.commit.as_deref());
        (new.points, new.excused) = (self.typed_points()?, self.excused);
        new.reason = self.comment.trim().into();
        new.replaces = student.seen.clone();

        let is_blank = !new.is_a_mark() && new.reason.is_empty();
        if is_blank && (self.is_group || (old.marks().next().is_none() && old_words.is_empty())) {
            return Ok(None);
        }
        if self.is_group && is_old_in_doubt {
            // Only points replace marks that are in doubt. A comment alone is added beside them.
            if new.points.is_none() {
                new.replaces.clear();
            }
        } else if self.is_group {
            new.points = new.points.or(old.points);
            if new.reason.is_empty() {
                new.reason = old_words.clone();
            }
        } else if !new.is_a_mark() && old.marks().next().is_some() {
            ensure!(!old.is_disputed, "the marks disagree. Take one, or type your own.");
            if !new.reason.is_empty() && new.reason == old_words && !self.keeps_comment {
                bail!(Question {
                    question: "the comment came with the mark that you are taking back.".into(),
                    answers: vec![
                        ("Remove it too", json!({ "comment": "" })),
                        ("Keep it", json!({ "keeps_comment": true }))
                    ],
                });
            }
        }

        new.insisted = self.insists
            || old.overrides.iter().any(|one| one.insisted && one.reason == new.reason);
        new.fill_in_reason(suggested);
        Ok(Some(new))
    }

    fn typed_points(&self) -> Result<Option<f64>> {
        let typed = self.points.trim();
        if typed.is_empty() {
            return Ok(None);
        }
        let number: Option<f64> = typed.replace(',', ".").parse().ok();
        Ok(Some(number.with_context(|| format!("{typed} is not a number."))?))
    }
}
