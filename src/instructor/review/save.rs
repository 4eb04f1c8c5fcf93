//! Turning a form of the marking page into overrides.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Error, Result, ensure};
use serde::Deserialize;

use crate::instructor::grade::book::Book;
use crate::instructor::grade::marks::overrides::{AS_SUGGESTED, BY_HAND, Override};
use crate::instructor::grade::marks::policy::Points;
use crate::instructor::grade::marks::ruling::Ruling;
use crate::instructor::grade::report;
use crate::term::assignment::Process;

/// One mark, for one student or for a group.
#[derive(Deserialize)]
pub struct Form {
    task: String,
    /// As they were typed. With none, glapp's own score stands.
    points: String,
    comment: String,
    excused: bool,
    students: Vec<Target>,
    /// A group's form starts empty, so a field that is left so keeps what each student has.
    #[serde(default)]
    is_group: bool,
}

#[derive(Deserialize)]
struct Target {
    id: String,
    /// The one that the page showed.
    commit: Option<String>,
    /// The names of the overrides that the page showed.
    seen: Vec<String>,
}

/// Saves the mark for every student or, if it is wrong for any, for none.
pub fn save(folder: &Path, form: &Form) -> Result<()> {
    ensure!(!form.students.is_empty(), "nobody is ticked.");
    let book = Book::open(folder)?;
    let grades = book.grades();
    let mut changes = Vec::new();
    for student in &form.students {
        let grade = grades.iter().find(|grade| grade.id == student.id);
        let grade = grade.with_context(|| format!("the class has no student {}.", student.id))?;
        let suggested = grade.verdict(&form.task).map(|one| one.suggested.unwrap_or(one.score));
        let mut kept = Ruling::default();
        if form.is_group {
            let seen = book.overrides(&student.id)?.only_named(&student.seen);
            kept = Ruling::on(&form.task, student.commit.as_deref(), &seen);
        }
        let new = form.to_override(student, suggested, &kept)?;
        if new.is_a_mark() || !new.reason.is_empty() || !new.replaces.is_empty() {
            new.validate(book.rubric())?;
            changes.push((&student.id, new));
        }
    }

    // A new file harms no run that holds the lock, so a mark never waits for one.
    let lock = book.folder.lock(Duration::from_millis(300));
    for (id, new) in &changes {
        new.save(&book.folder, id)?;
    }
    if lock.is_ok() {
        let book = Book::open(folder)?;
        let is_changed = |id: &str| changes.iter().any(|(changed, _)| *changed == id);
        report::write(&book, &book.grades(), is_changed)
            .context("it is saved, but the report is not")?;
    }
    Ok(())
}

impl Form {
    fn to_override(
        &self,
        student: &Target,
        suggested: Option<f64>,
        kept: &Ruling,
    ) -> Result<Override> {
        let mut new = Override::new(&self.task, student.commit.as_deref());
        new.points = kept.points.map(Points);
        let typed = self.points.trim();
        if !typed.is_empty() && !self.excused {
            let number: Option<f64> = typed.replace(',', ".").parse().ok();
            let number = number.with_context(|| format!("{typed} is not a number."))?;
            new.points = Some(Points::try_from(number).map_err(Error::msg)?);
        }
        new.excused = self.excused;
        new.replaces = student.seen.clone();
        new.reason = self.comment.trim().into();
        if new.reason.is_empty() {
            new.reason = kept.typed_words();
        }
        if new.reason.is_empty() && new.is_a_mark() {
            let is_accepted = Process::Commits.is(&self.task) && new.mark().0 == suggested;
            new.reason = if is_accepted { AS_SUGGESTED } else { BY_HAND }.into();
        }
        Ok(new)
    }
}
