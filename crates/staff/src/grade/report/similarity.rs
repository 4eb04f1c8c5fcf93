//! The files for similarity checkers, such as MOSS and JPlag. They want one flat folder for each student.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use project::{Task, layout, quoted};

use crate::Master;
use crate::grade::Rubric;
use crate::grade::folder::{GradesFolder, file_name, paths_in};

/// The master's solutions stand among the students' folders, since a student may have found them. No id
/// gives this name, because [`file_name`] escapes a `+`.
const MASTERS_FOLDER: &str = "code/+master";

/// Writes a student's `code`, which is by its paths in a project.
pub fn write_students(
    folder: &GradesFolder,
    id: &str,
    code: &BTreeMap<String, String>,
) -> Result<()> {
    write_code(folder, &format!("code/{}", file_name(id)), code)
}

/// Writes the master's solutions, the starter's own text, which a checker must pass over, and the commands.
pub fn write_masters(folder: &GradesFolder, master: &Master, rubric: &Rubric) -> Result<()> {
    let files = master.course.assigned().flat_map(Task::files);
    let solutions =
        files.map(|file| (file.path.clone(), master.solution.text(&file.path))).collect();
    write_code(folder, MASTERS_FOLDER, &solutions)?;

    let mut base: BTreeMap<String, String> =
        rubric.tasks.iter().flat_map(|task| task.stubs.clone()).collect();
    if rubric.is_whole_project {
        let mut starter = crate::starter::files_at_present(master)?;
        starter.retain(|path, _| layout::is_under_any(path, &[layout::RUST, layout::SHADERS]));
        base.extend(starter.into_iter().map(|(path, file)| (path, project::text::decode(&file))));
    }
    write_code(folder, "base", &base)?;
    folder.write("similarity.txt", commands(&base).as_bytes())
}

fn commands(base: &BTreeMap<String, String>) -> String {
    let names: BTreeSet<String> = base.keys().map(|path| flat_name(path)).collect();
    let bases: String =
        names.iter().map(|name| format!(" -b {}", quoted(&format!("base/{name}")))).collect();
    let mut commands = format!(
        "# Run these in this folder. Tasks are short, and honest answers are often alike, so a match is weak evidence.\n\n\
         # MOSS. It sends the code, the students' ids and the solutions in {MASTERS_FOLDER}/ to its server.\n\
         perl moss -l c -d{bases} code/*/*\n\n\
         # JPlag 6, which needs Java 25. It finds too few tokens in a shader as C, so it reads those as text.\n"
    );
    let jplag = "java -jar jplag.jar -M RUN -bc base";
    if base.keys().any(|path| !path.ends_with(".rs")) {
        commands += &format!(
            "{jplag} -l text -p .glsl,.frag,.vert,.tesc,.tese -r report/jplag-glsl code\n"
        );
    }
    if base.keys().any(|path| path.ends_with(".rs")) {
        commands += &format!("{jplag} -l rust -r report/jplag-rust code\n");
    }
    commands
}

/// Makes the folder at `place` hold this `code`, and nothing else.
fn write_code(folder: &GradesFolder, place: &str, code: &BTreeMap<String, String>) -> Result<()> {
    let code: BTreeMap<String, &String> =
        code.iter().map(|(path, text)| (flat_name(path), text)).collect();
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

fn flat_name(path: &str) -> String {
    let name = layout::WORK.iter().find_map(|folder| layout::inside(path, folder)).unwrap_or(path);
    file_name(&name.replace('/', "_"))
}
