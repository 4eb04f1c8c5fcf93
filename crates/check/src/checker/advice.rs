//! Guessing why a file that may compile in the window does not compile in its probe.

use super::answers::Key;
use super::trial::CompileErrors;
use crate::Course;
use crate::work::Work;
use glsl::outline;
use glsl::text::{bare_code, quoted_name};
use project::layout::{self, SHADERS};
use project::owner::Owner;
use project::term::task::{Language, TaskFile};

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
        is_students
            && **path != file.path
            && outline::of_text(&work.text(path)).iter().any(|one| one.name == name)
    })
}
