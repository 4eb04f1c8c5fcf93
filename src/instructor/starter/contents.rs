//! The files of a starter: the master, less the solutions and the instructors' tools.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::asset::{formats, pebbles};
use crate::course::Course;
use crate::course::check::answers::path as answers_path;
use crate::course::write_up::EXTRA_CREDIT;
use crate::instructor::answers;
use crate::instructor::digest::is_text;
use crate::instructor::master::Master;
use crate::project::folder::Tree;
use crate::project::layout::{self, ANSWERS, CARGO_FILE, DATA, RUST, STARTER_EXTRAS};
use crate::project::owner::Owner;
use crate::project::stored::to_json;
use crate::project::text;

pub fn contents(master: &Master, seed: u64) -> Result<Tree> {
    let course = &master.course;
    let mut files = master.folder.tree(layout::CONTENTS)?;
    let extras = extras(&files);
    if seed != pebbles::SEED {
        for (name, image) in pebbles::generate(seed) {
            files
                .insert(layout::join(DATA, name), formats::encode(&image, Path::new(name))?.into());
        }
    }

    // The framework.
    files.retain(|path, _| course.owners.of(path) == Owner::Framework);
    files.extend(extras);
    for (path, file) in files.iter_mut().filter(|(_, file)| is_text(file)) {
        *file = for_students(path, text::decode(file))?.as_bytes().into();
    }
    let key = answers::public(master)?;
    files.retain(|path, _| !layout::is_under(path, ANSWERS));
    for file in course.task_files() {
        files.insert(answers_path(file), to_json(&key[&file.probe])?.into());
    }

    // The student's own files.
    for file in course.assigned().flat_map(|task| task.files()) {
        let stub = for_students(&file.path, key[&file.probe].stub.clone())?;
        files.insert(file.path.clone(), stub.as_bytes().into());
    }
    files.insert(course.write_up.file.clone(), blank_write_up(course).as_bytes().into());
    Ok(files)
}

/// Returns the README, the handout and the like, by their paths in a starter. `dot-` becomes a dot.
fn extras(files: &Tree) -> Tree {
    let mut extras = Tree::new();
    for (path, file) in files {
        if let Some(name) = layout::inside(path, STARTER_EXTRAS) {
            extras.insert(name.replace("dot-", "."), file.clone());
        }
    }
    extras
}

/// Switches off the master's features in Cargo.toml, and cuts the tests off the end of Rust files.
fn for_students(path: &str, text: String) -> Result<String> {
    if path == CARGO_FILE {
        let default = text.lines().find(|line| line.starts_with("default = ["));
        let default = default.filter(|line| line.ends_with(']')).unwrap_or_default();
        ensure!(!default.is_empty(), "{CARGO_FILE} must list its default features on one line.");
        Ok(text.replace(default, "default = []"))
    } else if layout::is_under(path, RUST)
        && let Some((code, _tests)) = text.split_once("\n#[cfg(test)]\n")
    {
        Ok(format!("{}\n", code.trim_end()))
    } else {
        Ok(text)
    }
}

fn blank_write_up(course: &Course) -> String {
    let mut text = String::new();
    for question in &course.write_up.questions {
        text += &format!("{question}:\n\n");
    }
    text += &format!("{EXTRA_CREDIT} (yes or no, then where the code is):\n");
    for task in course.assigned().filter(|task| task.extra) {
        text += &format!("{}:\n", task.id);
    }
    text
}
