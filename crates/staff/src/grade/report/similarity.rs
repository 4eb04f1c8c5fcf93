//! Code laid out for similarity checkers, which want one flat folder for each student.

use std::collections::BTreeMap;
use std::fs;

use anyhow::Result;

use crate::grade::folder::{GradesFolder, file_name};
use crate::grade::rubric::Rubric;
use project::layout;
use project::words::quoted;

/// Makes the folder at `place` hold these texts, by their paths in a project, and nothing else.
pub fn write_code<'a>(
    folder: &GradesFolder,
    place: &str,
    code: impl IntoIterator<Item = (&'a String, &'a String)>,
) -> Result<()> {
    let code: BTreeMap<String, &String> =
        code.into_iter().map(|(path, text)| (flat_name(path), text)).collect();
    for old in fs::read_dir(folder.path(place)).into_iter().flatten().flatten() {
        if !code.contains_key(old.file_name().to_string_lossy().as_ref()) {
            let _ = fs::remove_file(old.path());
        }
    }
    for (name, text) in code {
        folder.write(&format!("{place}/{name}"), text.as_bytes())?;
    }
    Ok(())
}

/// Writes the starter's own text, which a checker must pass over, and the commands that do so.
pub fn write_base(folder: &GradesFolder, rubric: &Rubric) -> Result<()> {
    let stubs = || rubric.tasks.iter().flat_map(|task| &task.stubs);
    write_code(folder, "base", stubs())?;

    let option =
        |(path, _): (&String, _)| format!(" -b {}", quoted(&format!("base/{}", flat_name(path))));
    let bases: String = stubs().map(option).collect();
    let mut commands = format!(
        "# Run these in this folder. Tasks are short, and honest answers are often alike, so a match is weak evidence.\n\n\
         # MOSS. It sends the code, and the students' ids, to its server.\n\
         perl moss -l c -d{bases} code/*/*\n\n\
         # JPlag 6, which needs Java 25. It finds too few tokens in a shader as C, so it reads those as text.\n"
    );
    let has_ending = |is_rust: bool| stubs().any(|(path, _)| path.ends_with(".rs") == is_rust);
    let jplag = "java -jar jplag.jar -M RUN -bc base";
    if has_ending(false) {
        commands += &format!(
            "{jplag} -l text -p .glsl,.frag,.vert,.tesc,.tese -r report/jplag-glsl code\n"
        );
    }
    if has_ending(true) {
        commands += &format!("{jplag} -l rust -r report/jplag-rust code\n");
    }
    folder.write("similarity.txt", commands.as_bytes())
}

fn flat_name(path: &str) -> String {
    let name = layout::WORK.iter().find_map(|folder| layout::inside(path, folder)).unwrap_or(path);
    file_name(&name.replace('/', "_"))
}
