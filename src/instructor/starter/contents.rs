//! The files of a starter: the master, less the solutions and the instructors' tools.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::asset::folder::Tree;
use crate::asset::{formats, pebbles, text};
use crate::course::Course;
use crate::course::check::answers::path as answers_path;
use crate::course::check::runner::PUBLIC_SEED;
use crate::instructor::master::Master;
use crate::instructor::{answers, gaps, json_file};
use crate::shader::text::bare_code;

const COPIED: &[&str] = &[
    "Cargo.lock",
    "Cargo.toml",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "course.toml",
    "rustfmt.toml",
    "checks",
    "data",
    "shaders",
    "src",
];

/// What is in here goes to the top of the starter, and `dot-` in a name becomes a dot.
const EXTRAS: &str = "instructor/starter";

const MASTER_ONLY: &str = "#[cfg(feature = \"master\")]";

/// A shorter line of a solution, such as `return 0.0;`, gives nothing away.
const TELLING_LENGTH: usize = 28;

pub fn contents(master: &Master, seed: u64) -> Result<Tree> {
    let course = &master.course;
    let mut files = master.folder.tree(COPIED)?;
    for (path, file) in master.folder.tree(&[EXTRAS])? {
        files.insert(path[EXTRAS.len() + 1..].replace("dot-", "."), file);
    }
    if seed != pebbles::SEED {
        for (name, image) in pebbles::generate(seed) {
            files.insert(
                format!("data/{name}"),
                formats::encode(&image, &formats::ending(Path::new(name)))?.into(),
            );
        }
    }
    for file in files.values_mut().filter(|file| is_text(file)) {
        *file = text::decode(file).as_bytes().into();
    }

    let key = answers::work_out(master, &answers::runner(PUBLIC_SEED), &answers::stored(course))?;
    files.retain(|path, _| !path.starts_with("checks/answers/"));
    for part in course.parts() {
        files.insert(answers_path(part), json_file(&key[&part.probe])?.into());
    }
    for task in course.assigned() {
        files.extend(
            task.parts().map(|part| (part.file.clone(), key[&part.probe].stub.as_bytes().into())),
        );
        files.retain(|path, _| Some(path) != task.packed_file.as_ref());
    }
    files.insert(course.write_up.file.clone(), blank_write_up(course).as_bytes().into());

    let manifest = text::decode(files.get("Cargo.toml").map_or(&[][..], |file| file));
    ensure!(
        manifest.contains("default = [\"master\"]"),
        "Cargo.toml must have the line default = [\"master\"]."
    );
    files.insert(
        "Cargo.toml".into(),
        manifest.replace("default = [\"master\"]", "default = []").as_bytes().into(),
    );
    remove_masters_code(&mut files);
    ensure_no_solution(master, &files)?;
    Ok(files)
}

pub fn is_text(file: &[u8]) -> bool {
    !file.contains(&0) && str::from_utf8(file).is_ok() && !crate::asset::netpbm::is_netpbm(file)
}

fn blank_write_up(course: &Course) -> String {
    let mut text: String =
        course.write_up.questions.iter().map(|question| format!("{question}:\n\n")).collect();
    text += "Extra credit (yes or no, then where the code is):\n";
    text.extend(course.assigned().filter(|task| task.extra).map(|task| format!("{}:\n", task.id)));
    text
}

/// Takes out the modules that only the master compiles, and the tests, which are at files' ends.
fn remove_masters_code(files: &mut Tree) {
    let mut modules: Vec<String> = Vec::new();
    for (path, file) in
        files.iter_mut().filter(|(path, _)| path.starts_with("src/") && path.ends_with(".rs"))
    {
        let text = text::decode(file);
        let mut kept: Vec<&str> = Vec::new();
        for line in text.lines().take_while(|line| *line != "#[cfg(test)]") {
            let module = line
                .trim_start_matches("pub ")
                .strip_prefix("mod ")
                .and_then(|rest| rest.strip_suffix(';'));
            match module.filter(|_| kept.last() == Some(&MASTER_ONLY)) {
                Some(module) => {
                    kept.pop();
                    modules.push(format!(
                        "{}/{module}",
                        path.rsplit_once('/').map_or("", |(folder, _)| folder)
                    ));
                }
                None if line.is_empty() && kept.last() == Some(&"") => {}
                None => kept.push(line),
            }
        }
        *file = format!("{}\n", kept.join("\n").trim_end()).as_bytes().into();
    }
    files.retain(|path, _| {
        modules.iter().all(|module| !Path::new(path.trim_end_matches(".rs")).starts_with(module))
    });
}

/// Fails if any text that was cut from a task's file stands anywhere in `files`.
pub fn ensure_no_solution(master: &Master, files: &Tree) -> Result<()> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let texts: Vec<(&String, String)> = files
        .iter()
        .map(|(path, file)| (path, String::from_utf8_lossy(file).into_owned()))
        .collect();
    for (path, text) in texts.iter().filter(|(path, _)| !path.ends_with(".md")) {
        let is_listed = |id: &str| {
            master
                .course
                .tasks
                .iter()
                .any(|task| task.id == id && task.parts().any(|part| part.file == **path))
        };
        if let Some((_, id)) = text.lines().filter_map(gaps::marker).find(|(_, id)| !is_listed(id))
        {
            bail!(
                "{path} has a gap for `{id}`, but is not that task's file, so it would go out solved. Add it to course.toml."
            );
        }
    }
    let texts: Vec<(&String, String)> =
        texts.iter().map(|(path, text)| (*path, squeezed(text))).collect();
    for task in master.course.assigned() {
        for part in task.parts() {
            let stub = squeezed(&master.stub(task, part)?);
            for gap in master.marked(task, part)?.gaps {
                let pieces = gap.lines().chain([&*gap]).map(|piece| (piece, bare_code(piece)));
                for (piece, code) in
                    pieces.filter(|(_, code)| code.len() >= TELLING_LENGTH && !stub.contains(code))
                {
                    if let Some((path, _)) = texts.iter().find(|(_, text)| text.contains(&code)) {
                        bail!(
                            "{path} holds part of the solution to `{}`. Take this out of it: {}",
                            task.id,
                            piece.trim()
                        );
                    }
                }
            }
        }
    }
    Ok(())
}
