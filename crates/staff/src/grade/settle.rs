//! Settling one student's doubt, for `grade --settle` and for the marking page.

use std::path::PathBuf;

use anyhow::{Result, bail};
use check::Verdict;

use super::marks::overrides::{DOUBT, Override};
use super::{Book, Cure, Doubt, Grade, Points, Policy, Ruling, finals};

/// Settles a doubt. Returns the file that it has added to the overrides, if it has added one.
pub fn settle(book: &Book, grade: &Grade, doubt: &Doubt) -> Result<Option<PathBuf>> {
    match doubt.kind().cure() {
        Cure::Confirm => confirm(book, grade, &doubt.id).map(Some),
        Cure::TakePoints => take_points(book, grade, doubt.subject()).map(Some),
        Cure::TakeNewMarks => finals::replace(&book.folder, grade).map(|()| None),
        Cure::DeclareNoDeadline => Policy::declare_no_deadline(&book.folder).map(|()| None),
        Cure::None => {
            bail!("{} has nothing that can be taken as it is. {}", doubt.id, doubt.message)
        }
    }
}

/// Records that a person has seen the doubt or the flag with this id, and that the grade stands.
pub fn confirm(book: &Book, grade: &Grade, id: &str) -> Result<PathBuf> {
    let mut confirmation = Override::new(DOUBT, grade.commit.as_deref());
    confirmation.settles = Some(id.into());
    confirmation.save(&book.folder, &grade.id)
}

/// Saves the points that a task now shows as a person's mark on the graded commit.
fn take_points(book: &Book, grade: &Grade, task: &str) -> Result<PathBuf> {
    let overrides = book.standing(grade)?;
    let ruling = Ruling::on(task, &overrides);
    let mut mark = Override::new(task, grade.commit.as_deref());
    let suggested = grade.verdict(task).map(Verdict::own_score);
    mark.points = ruling.points.or(suggested).map(Points);
    mark.reason = ruling.typed_words();
    mark.fill_in_reason(suggested);
    mark.insisted = ruling.overrides.iter().any(|one| one.insisted);
    mark.replaces = overrides.of(task).map(Override::name).collect();
    mark.save(&book.folder, &grade.id)
}
