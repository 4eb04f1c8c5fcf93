//! Finding a name that a task's `forbids` rules out, such as the library function that does its job.

use std::sync::LazyLock;

use glsl::text::{find_word, is_in_name};
use glsl::{blank_comments, regex};
use project::{Language, Task};
use regex_lite::{Captures, Regex};

use crate::Trial;

static COMMENT: LazyLock<Regex> = LazyLock::new(|| regex(r"//.*|/\*(?s:.*?)\*/"));

/// Says where the student's code uses a forbidden name, if it does.
pub fn first_use(task: &Task, trial: &Trial) -> Option<String> {
    if task.forbids.is_empty() {
        return None;
    }
    for (path, code) in files_in_use(trial) {
        for name in &task.forbids {
            if let Some(start) = use_of(name, &code) {
                let line = 1 + code[..start].matches('\n').count();
                return Some(format!(
                    "{path}:{line}: This task may not use `{name}`, which would do its work for you. \
                     Write that part yourself."
                ));
            }
        }
    }
    None
}

/// Lists the task's file, and each other file of the student's that one in the list names.
fn files_in_use(trial: &Trial) -> Vec<(&String, String)> {
    let code_of = |path: &String| {
        let text = &trial.texts[path];
        match trial.file.language() {
            Language::Glsl => blank_comments(text).unwrap_or_else(|_| text.clone()),
            Language::Rust => without_rust_comments(text),
        }
    };
    let mut files = vec![(&trial.file.path, code_of(&trial.file.path))];
    let mut done = 0;
    while done < files.len() {
        for path in &trial.students {
            let stem = path.trim_end_matches("/mod.rs").rsplit('/').next().unwrap_or_default();
            let stem = stem.split('.').next().unwrap_or_default();
            let is_named = find_word(&files[done].1, stem).next().is_some();
            if is_named && files.iter().all(|(known, _)| *known != path) {
                files.push((path, code_of(path)));
            }
        }
        done += 1;
    }
    files
}

/// What looks like a comment may be in a string, or in another comment, with code after it. So one that
/// could end either of those stays.
fn without_rust_comments(text: &str) -> String {
    let (mut end_of_last, mut has_string) = (0, false);
    let blanked = COMMENT.replace_all(text, |found: &Captures<'_>| {
        let (comment, place) = (&found[0], found.get(0).map_or(0..0, |whole| whole.range()));
        has_string |= text[end_of_last..place.start].contains('"');
        let may_hide_code = (has_string && comment.contains('"'))
            || (comment.starts_with("//") && comment.contains("*/"));
        // One that stays counts as code, which may begin a string.
        end_of_last = if may_hide_code { place.start } else { place.end };
        if may_hide_code { comment.to_owned() } else { "\n".repeat(comment.matches('\n').count()) }
    });
    blanked.into_owned()
}

/// Finds where `name` means the library's function. A variable or a function of the student's own may
/// have the same name.
fn use_of(name: &str, code: &str) -> Option<usize> {
    let before = |start: usize| code[..start].trim_end();
    let has_arguments = |start: usize| code[start + name.len()..].trim_start().starts_with('(');
    // A declaration has a type before it, or a word such as `let` or `fn`.
    let is_declaration = |start: usize| {
        let word = before(start).rsplit(|letter| !is_in_name(letter)).next().unwrap_or_default();
        let is_macro = before(start).lines().last().is_some_and(|line| line.contains('#'));
        !["", "return", "else", "in", "if", "match"].contains(&word) && !is_macro
    };
    let places: Vec<usize> = find_word(code, name).collect();
    let declarations = || places.iter().filter(|&&start| is_declaration(start));
    let has_own_function = declarations().any(|&start| has_arguments(start));
    let has_own_name = declarations().next().is_some();
    places.iter().copied().find(|&start| {
        let is_in_path = before(start).ends_with("::") || before(start).ends_with('.');
        is_in_path || !if has_arguments(start) { has_own_function } else { has_own_name }
    })
}
