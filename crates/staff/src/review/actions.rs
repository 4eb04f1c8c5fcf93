//! What the marking page's forms and buttons do to the grades folder.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use check::Verdict;
use project::files;
use serde::Deserialize;

use super::form::{Form, Question, Target};
use crate::deliver::comments::{CommentFilter, Secrets};
use crate::grade::marks::overrides::{LATENESS, TOTAL};
use crate::grade::{Book, Grade, Kind, grades, settle};

/// What one change has done.
#[derive(Default)]
pub struct Done {
    /// The message for the marker.
    pub words: String,
    pub students: BTreeSet<String>,
    /// The overrides that it has added.
    pub files: Vec<PathBuf>,
    /// For a mark: its task, and the overrides that each student's next mark is to replace.
    task: Option<String>,
    pub seen: BTreeMap<String, Vec<String>>,
}

/// A press of a button that is about a doubt, a flag or a commit.
#[derive(Deserialize)]
pub struct Press {
    subject: String,
    students: Vec<Target>,
}

/// Saves the mark for every student or, if it is wrong for any, for none.
pub fn mark(book: &Book, secrets: &Secrets, form: &Form) -> Result<Done> {
    ensure!(!form.students.is_empty(), "nobody is ticked.");
    let grades = book.grades();
    let filter = CommentFilter::new(secrets, book, &grades)?;
    let by_id: BTreeMap<&String, &Grade> = grades.iter().map(|grade| (&grade.id, grade)).collect();
    let mut marks = Vec::new();
    for student in &form.students {
        let grade = by_id
            .get(&student.id)
            .with_context(|| format!("the class has no student {}.", student.id))?;
        let suggested = grade.verdict(&form.task).map(Verdict::own_score);
        let Some(new) = form.to_override(student, &book.overrides(&student.id)?, suggested)? else {
            continue;
        };
        new.validate(book.rubric())?;
        if let Some(objection) = filter.objection(grade, &new) {
            bail!(Question::on_comment(&objection.reason));
        }
        marks.push((student, new));
    }

    let mut done = Done { task: Some(form.task.clone()), ..Done::default() };
    for (student, new) in marks {
        done.files.extend(book.save(&new, &student.id)?);
        done.students.insert(student.id.clone());
        let left = student.seen.iter().filter(|name| !new.replaces.contains(name)).cloned();
        done.seen.insert(student.id.clone(), left.chain([new.name()]).collect());
    }
    // Each member of a team has got a file.
    done.words = match done.files.len() {
        0 => "There is nothing to save.".into(),
        1 if form.students.len() == 1 => "Saved.".into(),
        count => format!("Saved for {count} students."),
    };
    Ok(done)
}

/// Does what the button that sends to `path` is for.
pub fn press(book: &Book, path: &str, press: &Press) -> Result<Done> {
    let (grades, subject) = (grades::by_id(book.grades()), press.subject.as_str());
    let mut chosen = Vec::new();
    for Target { id, commit, .. } in &press.students {
        let grade = grades.get(id).filter(|grade| grade.commit == *commit);
        let Some(grade) = grade else {
            bail!("{id} has been graded again since. Reload the page.")
        };
        chosen.push(grade);
    }

    let mut done = Done { words: "Saved.".into(), ..Done::default() };
    for grade in chosen {
        done.students.insert(grade.id.clone());
        match path {
            "/settle" => {
                for doubt in grade.doubts.iter().filter(|doubt| doubt.is_named(subject)) {
                    done.files.extend(settle::settle(book, grade, doubt)?);
                }
            }
            "/confirm" => done.files.extend(settle::confirm(book, grade, subject)?),
            "/choose" => choose(book, grade, subject)?,
            _ => bail!("there is no such button."),
        }
    }
    Ok(done)
}

fn choose(book: &Book, grade: &Grade, commit: &str) -> Result<()> {
    let is_graded =
        grade.other_commits.iter().any(|other| other.commit == commit && other.score.is_some());
    ensure!(is_graded, "that commit has not been graded.");
    let record = book.record(&grade.id);
    let history = record.history(None)?;
    // Going back to the tag's own commit lets the tag count again.
    let is_back_at_tag = history.pinned.is_some() && history.tagged() == Some(commit);
    record.choose(if is_back_at_tag { None } else { Some(commit) })
}

/// Removes the overrides that a change has added, so that those which they replaced count again.
pub fn undo(change: &Done) -> Result<Done> {
    for path in &change.files {
        if let Err(error) = std::fs::remove_file(path)
            && error.kind() != ErrorKind::NotFound
        {
            return Err(files::explain("remove", path, &error));
        }
    }
    Ok(Done { words: "Undone.".into(), students: change.students.clone(), ..Done::default() })
}

impl Done {
    /// Says why a mark that was saved has not had the effect that its marker expects, if it has not.
    pub fn remark_on(&self, grades: &[Grade]) -> String {
        let Some(task) = &self.task else { return String::new() };
        let mut remark = String::new();
        for grade in grades.iter().filter(|grade| self.students.contains(&grade.id)) {
            let id = &grade.id;
            if grade.has_doubt(Kind::Disagreement, task) {
                remark +=
                    &format!(" Someone else gave {id} another mark for {task}, so look again.");
            } else if grade.overridden.is_some() && task != TOTAL {
                remark += &format!(" The total of {id} is set by hand, so it does not move.");
            } else if task == LATENESS && !grade.other_commits.is_empty() {
                remark +=
                    " That is for this commit alone. If another should count, choose it first.";
            }
        }
        remark
    }
}
