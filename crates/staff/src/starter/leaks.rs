//! Making sure that no solution goes out with a starter.

use anyhow::{Result, bail};

use super::forms::{Form, Outgoing};
use crate::master::Master;
use check::gaps;
use glsl::text::bare_code;
use project::folder::Tree;
use project::layout::{ASSIGNMENT_FILE, ORIGINALS};
use project::term::task::{Task, TaskFile};

/// A shorter line of a solution, such as `return 0.0;`, gives nothing away.
const TELLING_LENGTH: usize = 28;

/// Fails if a project's `files` give away any task that is unsolved in it.
pub fn ensure_none(master: &Master, tasks: &[Outgoing<'_>], files: &Tree) -> Result<()> {
    for (path, file) in
        files.iter().filter(|(path, _)| *path != ORIGINALS && !path.ends_with(".md"))
    {
        ensure_no_unknown_gap(tasks, path, &legible(file))?;
    }
    ensure_no_text(master, tasks.iter().filter(|one| one.form != Form::Solved), files)
}

/// Fails if any text that was cut from the files of the `secret` tasks stands anywhere in `files`.
pub fn ensure_no_text<'a>(
    master: &Master,
    secret: impl Iterator<Item = &'a Outgoing<'a>>,
    files: &Tree,
) -> Result<()> {
    let mut texts = Vec::new();
    for (path, file) in files {
        texts.push((path, without_blanks(&legible(file))));
    }
    // The JSON files hold copies of others, so name the file itself.
    texts.sort_by_key(|(path, _)| path.ends_with(".json"));
    for Outgoing { task, .. } in secret {
        for file in task.files() {
            for piece in telling_pieces(master, task, file)? {
                let code = bare_code(&piece);
                if let Some((path, _)) = texts.iter().find(|(_, text)| text.contains(&code)) {
                    let (id, piece) = (&task.id, piece.trim());
                    bail!(
                        "{path} holds part of the solution to `{id}`. Take this out of it: {piece}"
                    );
                }
            }
        }
    }
    Ok(())
}

fn ensure_no_unknown_gap(tasks: &[Outgoing<'_>], path: &str, text: &str) -> Result<()> {
    let is_here = |one: &Outgoing<'_>| one.task.files().any(|file| path == file.path);
    for (_, id) in text.lines().filter_map(gaps::marker) {
        if !tasks.iter().any(|one| one.task.id == id && is_here(one)) {
            bail!(
                "{path} has a gap for `{id}`, but is not that task's file, so it would go out \
                 solved. Add it to an {ASSIGNMENT_FILE}."
            );
        }
    }
    Ok(())
}

/// Lists each gap's solution, line by line and then whole, less what is too short or fills the stub.
pub fn telling_pieces(master: &Master, task: &Task, file: &TaskFile) -> Result<Vec<String>> {
    let (stub, filling) = (bare_code(&master.stub(task, file)?), bare_code(&file.stubs.join("\n")));
    let mut pieces = Vec::new();
    for gap in master.marked(task, file)?.gaps {
        // The code around a gap may well have one of its lines too, but not all of them.
        let is_copied = stub.contains(&bare_code(&gap));
        let lines = gap.lines().filter(|line| is_copied || !stub.contains(&bare_code(line)));
        pieces.extend(lines.map(String::from));
        pieces.push(gap);
    }
    pieces.retain(|piece| {
        let code = bare_code(piece);
        code.len() >= TELLING_LENGTH && !filling.contains(&code)
    });
    Ok(pieces)
}

/// Returns the ASCII in a file of any kind. UTF-16 has a zero byte beside each such letter.
fn legible(file: &[u8]) -> String {
    file.iter()
        .filter(|&&byte| byte != 0 && byte.is_ascii())
        .map(|&byte| char::from(byte))
        .collect()
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}
