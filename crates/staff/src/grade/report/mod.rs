//! The files that a run leaves for people and for other programs.

pub mod html;
mod similarity;
pub mod text;

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;
use serde_json::json;

use super::book::Book;
use super::folder::file_name;
use super::grades::{self, Change, Grade};
use super::sheet::gradebook;
use html::Site;
use project::stored::FORMAT;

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

/// Writes the files about the class, and those of each student who `is_chosen`. Returns the
/// path of the report's first page.
pub fn write(book: &Book, grades: &[Grade], is_chosen: impl Fn(&Grade) -> bool) -> Result<PathBuf> {
    let (folder, rubric) = (&book.folder, book.rubric());
    let site = Site { book, grades, token: None };
    let chosen: Vec<&Grade> = grades.iter().filter(|grade| is_chosen(grade)).collect();
    chosen.into_par_iter().try_for_each(|grade| write_student(&site, grade))?;

    if !Change::between(&book.stored, grades).is_empty() {
        gradebook::remove_filled(folder, None);
    }
    similarity::write_base(folder, rubric)?;
    folder.write("grades.csv", &text::table(rubric, grades)?)?;
    folder.write(INDEX_PAGE, site.class_page().as_bytes())?;
    // Write this last, because the next run lists what has changed since this file.
    let stored = json!({
        "format": FORMAT,
        "assignment": rubric.name,
        "tag": rubric.tag,
        "renderer": book.class.facts.renderer,
        "sandbox": book.class.facts.sandbox,
        "students": grades,
    });
    folder.write_json(grades::FILE, &stored)?;
    Ok(folder.path(INDEX_PAGE))
}

fn write_student(site: &Site<'_>, grade: &Grade) -> Result<()> {
    let (folder, places) = (&site.book.folder, Places::of(&grade.id));
    let exhibits = site.book.exhibits(grade);
    folder.write(&places.feedback, text::feedback(grade).as_bytes())?;
    folder.write(&places.page, site.student_page(grade, exhibits.as_ref()).as_bytes())?;
    match (exhibits, &grade.commit) {
        (Some(exhibits), _) => similarity::write_code(folder, &places.code, &exhibits.code),
        (None, None) => similarity::write_code(folder, &places.code, []),
        (None, Some(_)) => Ok(()), // the cache has lost it, so this copy may be the last
    }
}
