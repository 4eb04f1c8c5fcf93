//! Settling one student's doubt, for `grade --settle` and for the marking page.

use std::path::PathBuf;

use anyhow::{Result, bail};
use check::Verdict;

use super::marks::overrides::{DOUBT, Override};
use super::{Book, Cure, Doubt, Grade, Policy, Ruling, finals};

/// Settles a doubt. Returns the files that it has added to the overrides.
pub fn settle(book: &Book, grade: &Grade, doubt: &Doubt) -> Result<Vec<PathBuf>> {
    match doubt.kind().cure() {
        Cure::Confirm => confirm(book, grade, &doubt.id),
        Cure::TakePoints => take_points(book, grade, doubt.subject()),
        Cure::TakeNewMarks => finals::replace(&book.folder, grade).map(|()| Vec::new()),
        Cure::DeclareNoDeadline => Policy::declare_no_deadline(&book.folder).map(|()| Vec::new()),
        Cure::None => {
            bail!("{} has nothing that can be taken as it is. {}", doubt.id, doubt.message)
        }
    }
}

/// Records that a person has seen the doubt or the flag with this id, and that the grade stands.
pub fn confirm(book: &Book, grade: &Grade, id: &str) -> Result<Vec<PathBuf>> {
    let mut confirmation = Override::new(DOUBT, grade.commit.as_deref());
    confirmation.settles = Some(id.into());
    book.save(&confirmation, &grade.id)
}

/// Saves the points that a task now shows as a person's mark on the graded commit.
fn take_points(book: &Book, grade: &Grade, task: &str) -> Result<Vec<PathBuf>> {
    let overrides = book.standing(grade)?;
    let ruling = Ruling::on(task, &overrides);
    let mut mark = Override::new(task, grade.commit.as_deref());
    let suggested = grade.verdict(task).map(Verdict::own_score);
    mark.points = ruling.points.or(suggested);
    mark.reason = ruling.typed_words();
    mark.fill_in_reason(suggested);
    mark.insisted = ruling.overrides.iter().any(|one| one.insisted);
    mark.replaces = overrides.of(task).map(Override::name).collect();
    book.save(&mark, &grade.id)
}
