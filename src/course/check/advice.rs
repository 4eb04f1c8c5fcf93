//! Guessing why a file that may compile in the window does not compile in its probe.

use super::answers::Key;
use super::trial::CompileErrors;
use crate::course::Course;
use crate::course::work::Work;
use crate::project::layout::{self, SHADERS};
use crate::project::owner::Owner;
use crate::shader::text::{bare_code, find_word, quoted_name};
use crate::term::task::{Language, TaskFile};

/// Returns sentences that each start with a blank, or nothing.
pub fn on_errors(
    course: &Course,
    key: &Key,
    file: &TaskFile,
    work: &Work,
    errors: &CompileErrors,
) -> String {
    let code = bare_code(&work.text(&file.path));
    let mut advice = String::new();
    for signature in key[&file.probe].signatures() {
        // An error in the caller means that it did not find what it expects.
        if errors.is_in_caller || !code.contains(&bare_code(signature)) {
            advice += &format!(" {} must declare: {signature}", file.path);
        }
    }
    if advice.is_empty()
        && file.language() == Language::Glsl
        && let Some(name) = quoted_name(&errors.text).filter(|name| name.len() > 2)
        && let Some(path) = other_file_that_defines(name, course, file, work)
    {
        advice = format!(
            " {name} is in {path}, but each task is checked alone. Keep what tasks share in a file \
             of your own, and #include it in each."
        );
    }
    advice
}

fn other_file_that_defines<'a>(
    name: &str,
    course: &Course,
    file: &TaskFile,
    work: &'a Work,
) -> Option<&'a String> {
    work.files.keys().find(|path| {
        let is_students =
            layout::is_under(path, SHADERS) && course.owners.of(path) == Owner::Student;
        is_students && **path != file.path && defines(&work.text(path), name)
    })
}

/// Tells whether a line that is not indented has the name before any `(`.
fn defines(text: &str, name: &str) -> bool {
    text.lines().any(|line| {
        let is_top_level = line.starts_with(|first: char| first.is_alphabetic() || first == '#');
        let head = line.split('(').next().unwrap_or(line);
        is_top_level && find_word(head, name).next().is_some()
    })
}
