//! The files that a run leaves for people and for other programs.

pub mod html;
pub mod text;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use project::{FORMAT, layout, quoted};
use rayon::prelude::*;
use serde_json::json;

use super::folder::{GradesFolder, file_name, paths_in};
use super::grades::Grade;
use super::sheet::gradebook;
use super::{Book, Item, Rubric, grades};
use html::Site;

const INDEX_PAGE: &str = "report/index.html";

/// Writes the files about the class, and those of each student who `is_chosen`. Returns the
/// path of the report's first page.
pub fn write(book: &Book, grades: &[Grade], is_chosen: impl Fn(&Grade) -> bool) -> Result<PathBuf> {
    let (folder, rubric) = (&book.folder, book.rubric());
    let site = Site { book, grades, token: None };
    let chosen: Vec<&Grade> = grades.iter().filter(|grade| is_chosen(grade)).collect();
    chosen.into_par_iter().try_for_each(|grade| write_student(&site, grade))?;

    if grades.iter().any(|grade| book.stored.contains_key(&grade.id) && book.is_new(grade)) {
        gradebook::remove_filled(folder, None);
    }
    write_base(folder, rubric)?;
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
    let (folder, name) = (&site.book.folder, file_name(&grade.id));
    let exhibits = site.book.exhibits(grade);
    folder.write(&format!("feedback/{name}.txt"), text::feedback(grade).as_bytes())?;
    let page = site.student_page(grade, exhibits.as_ref());
    folder.write(&format!("report/students/{name}.html"), page.as_bytes())?;
    if exhibits.is_none() && grade.commit.is_some() {
        return Ok(()); // the cache has lost their code, so the copy in code/ may be the last
    }
    let code = exhibits.map(|exhibits| exhibits.code).unwrap_or_default();
    write_code(folder, &format!("code/{name}"), &code)
}

/// Makes the folder at `place` hold this `code`, which is by its paths in a project, and nothing
/// else. Similarity checkers want one flat folder for each student.
fn write_code<'a>(
    folder: &GradesFolder,
    place: &str,
    code: impl IntoIterator<Item = (&'a String, &'a String)>,
) -> Result<()> {
    let code: BTreeMap<String, &String> =
        code.into_iter().map(|(path, text)| (flat_name(path), text)).collect();
    for old in paths_in(&folder.path(place)) {
        if !code.contains_key(&*old.file_name().unwrap_or_default().to_string_lossy()) {
            let _ = std::fs::remove_file(old);
        }
    }
    for (name, text) in code {
        folder.write(&format!("{place}/{name}"), text.as_bytes())?;
    }
    Ok(())
}

/// Writes the starter's own text, which a checker must pass over, and the commands that do so.
fn write_base(folder: &GradesFolder, rubric: &Rubric) -> Result<()> {
    let stubs = || rubric.tasks.iter().flat_map(|task| &task.stubs);
    write_code(folder, "base", stubs())?;

    let mut bases = String::new();
    for (path, _) in stubs() {
        bases += &format!(" -b {}", quoted(&format!("base/{}", flat_name(path))));
    }
    let mut commands = format!(
        "# Run these in this folder. Tasks are short, and honest answers are often alike, so a match is weak evidence.\n\n\
         # MOSS. It sends the code, and the students' ids, to its server.\n\
         perl moss -l c -d{bases} code/*/*\n\n\
         # JPlag 6, which needs Java 25. It finds too few tokens in a shader as C, so it reads those as text.\n"
    );
    let jplag = "java -jar jplag.jar -M RUN -bc base";
    if stubs().any(|(path, _)| !path.ends_with(".rs")) {
        commands += &format!(
            "{jplag} -l text -p .glsl,.frag,.vert,.tesc,.tese -r report/jplag-glsl code\n"
        );
    }
    if rubric.tasks.iter().any(Item::has_rust) {
        commands += &format!("{jplag} -l rust -r report/jplag-rust code\n");
    }
    folder.write("similarity.txt", commands.as_bytes())
}

fn flat_name(path: &str) -> String {
    let name = layout::WORK.iter().find_map(|folder| layout::inside(path, folder)).unwrap_or(path);
    file_name(&name.replace('/', "_"))
}
