//! The files that a run leaves for people and for other programs.

mod html;
mod text;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;
use serde_json::json;

use super::exam::{Exam, Picture};
use super::examiner::Facts;
use super::folder::{GradesFolder, file_name};
use super::grades::{Grade, State};
use crate::course::Course;
use crate::course::verdict::Withheld;
use crate::project::layout;
use crate::project::stored::FORMAT;
use crate::words::Choice;

const GRADES_FILE: &str = "grades.json";
const INDEX_PAGE: &str = "report/index.html";

/// Where one student's files go in the grades folder.
struct Places {
    feedback: String,
    page: String,
    code: String,
}

impl Places {
    fn of(id: &str) -> Places {
        let name = file_name(id);
        Places {
            feedback: format!("feedback/{name}.txt"),
            page: format!("report/students/{name}.html"),
            code: format!("code/{name}"),
        }
    }
}

pub fn previous_grades(folder: &GradesFolder) -> Result<Vec<Grade>> {
    #[derive(Default, Deserialize)]
    struct Stored {
        students: Vec<Grade>,
    }
    let Stored { mut students } = folder.read_json(GRADES_FILE)?.unwrap_or_default();
    // Release 1 had no field for this, and stored only the sentence.
    for verdict in students.iter_mut().flat_map(|grade| &mut grade.tasks) {
        if verdict.withheld.is_none() && verdict.message.starts_with("It is done, but not claimed")
        {
            verdict.withheld = Some(Withheld::Unclaimed);
        }
    }
    Ok(students)
}

/// Writes a graded student's files. `expected` are the solution's scenes, to show beside theirs.
pub fn write_student(
    folder: &GradesFolder,
    course: &Course,
    grade: &Grade,
    exam: &Exam,
    expected: &[Picture],
) -> Result<()> {
    write_files(folder, grade, &html::graded(course, grade, exam, expected), &exam.code)
}

/// Writes the files of a student with no score. An outage must not wipe what an earlier run wrote.
pub fn write_ungraded(folder: &GradesFolder, grade: &Grade) -> Result<()> {
    let has_earlier_files = folder.path(&Places::of(&grade.id).code).exists();
    if has_earlier_files && grade.state != State::NoTag {
        return Ok(());
    }
    write_files(folder, grade, &html::ungraded(grade), &BTreeMap::new())
}

fn write_files(
    folder: &GradesFolder,
    grade: &Grade,
    page: &str,
    code: &BTreeMap<String, String>,
) -> Result<()> {
    let places = Places::of(&grade.id);
    folder.write(&places.feedback, text::feedback(grade).as_bytes())?;
    folder.write(&places.page, page.as_bytes())?;

    let code: BTreeMap<String, &String> =
        code.iter().map(|(path, text)| (flat_name(path), text)).collect();
    for old in fs::read_dir(folder.path(&places.code)).into_iter().flatten().flatten() {
        if !code.contains_key(old.file_name().to_string_lossy().as_ref()) {
            let _ = fs::remove_file(old.path());
        }
    }
    for (name, text) in code {
        folder.write(&format!("{}/{name}", places.code), text.as_bytes())?;
    }
    Ok(())
}

/// Names a file for similarity checkers, which want one flat folder for each student.
fn flat_name(path: &str) -> String {
    let name = layout::WORK.iter().find_map(|folder| layout::inside(path, folder)).unwrap_or(path);
    file_name(&name.replace('/', "_"))
}

/// Removes what was made for students who have left the class. Their records and overrides stay.
pub fn remove_dropped(folder: &GradesFolder, before: &[Grade], grades: &[Grade]) {
    for old in before {
        // An empty id would name the whole of code/.
        if !old.id.is_empty() && grades.iter().all(|grade| grade.id != old.id) {
            let places = Places::of(&old.id);
            let _ = fs::remove_file(folder.path(&places.feedback));
            let _ = fs::remove_file(folder.path(&places.page));
            let _ = fs::remove_dir_all(folder.path(&places.code));
        }
    }
}

/// Writes the files about the whole class, and returns the path of the report's first page.
pub fn write_class(
    folder: &GradesFolder,
    course: &Course,
    tag: &str,
    facts: &Facts,
    grades: &[Grade],
) -> Result<PathBuf> {
    let mut ids: Vec<&str> = course.assigned().map(|task| task.id.as_str()).collect();
    ids.extend(course.assignment.process_marks().map(|(process, _)| process.name()));
    folder.write("grades.csv", &text::table(&ids, grades)?)?;
    folder.write(INDEX_PAGE, html::index(tag, facts, &ids, grades).as_bytes())?;
    // Write this last, because the next run lists what has changed since this file.
    let stored = json!({
        "format": FORMAT,
        "assignment": course.assignment.name,
        "tag": tag,
        "renderer": facts.renderer,
        "sandbox": facts.sandbox,
        "students": grades,
    });
    folder.write_json(GRADES_FILE, &stored)?;
    Ok(folder.path(INDEX_PAGE))
}
