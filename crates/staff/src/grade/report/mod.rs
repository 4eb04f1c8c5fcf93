//! The files that a run leaves for people and for other programs.

pub mod html;
pub mod similarity;
pub mod term;
pub mod text;

use std::path::PathBuf;

use anyhow::Result;
use project::FORMAT;
use rayon::prelude::*;
use serde_json::json;

use super::folder::file_name;
use super::grades::Grade;
use super::sheet::gradebook;
use super::{Book, grades};
use html::Site;

const INDEX_PAGE: &str = "report/index.html";

/// Writes the files about the class, and those of each student who `is_chosen`. Returns the
/// path of the report's first page.
pub fn write(book: &Book, grades: &[Grade], is_chosen: impl Fn(&Grade) -> bool) -> Result<PathBuf> {
    let (folder, rubric) = (&book.folder, book.rubric());
    let site = Site { book, grades, token: None, section: None };
    let chosen: Vec<&Grade> = grades.iter().filter(|grade| is_chosen(grade)).collect();
    chosen.into_par_iter().try_for_each(|grade| write_student(&site, grade))?;

    if grades.iter().any(|grade| book.stored.contains_key(&grade.id) && book.is_new(grade)) {
        gradebook::remove_filled(folder, None);
    }
    folder.write("grades.csv", &text::table(rubric, grades)?)?;
    folder.write(INDEX_PAGE, site.class_page().as_bytes())?;
    // Write this last, because the next run lists what has changed since this file.
    let stored = json!({
        "format": FORMAT,
        "assignment": rubric.name,
        "tag": rubric.tag,
        "renderer": book.class.facts.renderer,
        "sandbox": book.class.facts.sandbox,
        "students": grades.iter().chain(&book.grades_of_dropped()).collect::<Vec<&Grade>>(),
    });
    folder.write_json(grades::FILE, &stored)?;
    Ok(folder.path(INDEX_PAGE))
}

fn write_student(site: &Site<'_>, grade: &Grade) -> Result<()> {
    let (folder, name) = (&site.book.folder, file_name(&grade.id));
    let exhibits = site.book.exhibits(grade);
    folder.write(&format!("feedback/{name}.txt"), text::feedback(grade).as_bytes())?;
    let page = site.student_page(grade, exhibits.as_ref());
    folder.write(&format!("report/students/{name}.html"), page.as_bytes())?;
    if exhibits.is_none() && grade.commit.is_some() {
        return Ok(()); // the cache has lost their code, so the copy in code/ may be the last
    }
    // A team's code is there once, or partners would be the best matches of all.
    let mut members = site.book.class.team_of(&grade.id).into_iter();
    let is_first = members.find(|id| !site.book.ledger.rules.has_dropped(id)) == Some(&grade.id);
    let code = exhibits.filter(|_| is_first).map(|exhibits| exhibits.code).unwrap_or_default();
    similarity::write_students(folder, &grade.id, &code)
}
