//! Making sure that no solution goes out with a starter.

use aho_corasick::AhoCorasick;
use anyhow::{Result, bail};
use check::gaps;
use glsl::bare_code;
use project::layout::{ASSIGNMENT_FILE, ORIGINALS};
use project::{Task, TaskFile, Tree};

use super::{Form, Outgoing};
use crate::Master;
use crate::master::files_of;

/// A shorter line of a solution, such as `return 0.0;`, gives nothing away.
const SHORTEST_LEAK: usize = 28;

/// Some text that would give a solution away.
struct Piece<'a> {
    task: &'a str,
    text: String,
    /// Whether it is one line of a task that calls OpenGL.
    is_one_call: bool,
}

/// Fails if a project's `files` give away any task that is unsolved in it.
pub fn ensure_none(master: &Master, tasks: &[Outgoing<'_>], files: &Tree) -> Result<()> {
    for (path, file) in files {
        if path != ORIGINALS && !path.ends_with(".md") {
            ensure_no_unknown_gap(tasks, path, &ascii_of(file))?;
        }
    }
    ensure_no_text(master, tasks.iter().filter(|one| one.form != Form::Solved), files)
}

/// Fails if any text that was cut from the files of the `secret` tasks stands anywhere in `files`.
pub fn ensure_no_text<'a>(
    master: &Master,
    secret: impl Iterator<Item = &'a Outgoing<'a>>,
    files: &Tree,
) -> Result<()> {
    let mut pieces: Vec<Piece<'_>> = Vec::new();
    for (task, file) in files_of(secret.map(|one| one.task)) {
        for piece in revealing_pieces(master, task, file)? {
            let is_one_call = file.calls_gl && piece.trim().lines().count() == 1;
            pieces.push(Piece { task: &task.id, text: piece, is_one_call });
        }
    }
    let searcher = AhoCorasick::new(pieces.iter().map(|piece| bare_code(&piece.text)))?;
    let mut found: Vec<(&String, usize)> = Vec::new();
    for (path, file) in files {
        let text = squeezed(file);
        found.extend(
            searcher.find_overlapping_iter(&text).map(|one| (path, one.pattern().as_usize())),
        );
    }
    // OpenGL leaves few ways to write a call, so one line that other Rust also has is no leak.
    let is_in_rust =
        |number: usize| found.iter().any(|(path, other)| *other == number && path.ends_with(".rs"));
    let leaks =
        found.iter().filter(|(_, number)| !(pieces[*number].is_one_call && is_in_rust(*number)));
    // The JSON files hold copies of other files. Take them last, so that the error names the source.
    if let Some((path, number)) = leaks.min_by_key(|(path, _)| path.ends_with(".json")) {
        let Piece { task, text, .. } = &pieces[*number];
        bail!(
            "{path} holds part of the solution to `{task}`. Take this out of it: {}",
            text.trim()
        );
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

/// Lists the text that would give a solution away: each line of each gap, each three OpenGL calls in a row, and
/// each whole gap. It leaves out what is too short, and what the stub has in the gap anyway.
pub fn revealing_pieces(master: &Master, task: &Task, file: &TaskFile) -> Result<Vec<String>> {
    let (stub, filling) = (bare_code(&master.stub(task, file)?), bare_code(&file.stubs.join("\n")));
    let mut pieces = Vec::new();
    for gap in master.marked(task, file)?.gaps {
        // A line that the stub also has outside the gap is no leak, unless the whole gap is there.
        let is_copied = stub.contains(&bare_code(&gap));
        let lines = gap.lines().filter(|line| is_copied || !stub.contains(&bare_code(line)));
        let lines: Vec<String> = lines.map(String::from).collect();
        let calls: Vec<&str> =
            lines.iter().map(|line| line.trim()).filter(|line| line.starts_with("gl.")).collect();
        pieces.extend(calls.windows(3).map(|three| three.join("\n")));
        pieces.extend(lines);
        pieces.push(gap);
    }
    pieces.retain(|piece| {
        let code = bare_code(piece);
        code.len() >= SHORTEST_LEAK && !filling.contains(&code)
    });
    Ok(pieces)
}

fn squeezed(file: &[u8]) -> String {
    let mut text = ascii_of(file);
    text.retain(|letter| !letter.is_whitespace());
    text
}

/// Returns the ASCII in a file of any kind. UTF-16 has a zero byte beside each such letter.
fn ascii_of(file: &[u8]) -> String {
    let letters = file.iter().filter(|&&byte| byte != 0 && byte.is_ascii());
    letters.map(|&byte| char::from(byte)).collect()
}
