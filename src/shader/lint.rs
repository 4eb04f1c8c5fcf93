//! What a driver lets pass, or reports in the wrong place.

use super::diagnostic::{Diagnostic, Origin};
use super::source::Source;
use super::stage::Stage;
use crate::assignment::assn5::TEXTURE_LIST;
use crate::project::layout::RUST_TASKS;

/// Warns of what Mesa accepts, but a grader's or a classmate's driver may not.
pub fn outdated_names(source: &Source) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (old, new) in [
        ("texture2D", "texture()"),
        ("texture2DLod", "textureLod()"),
        ("gl_FragColor", "`out vec4 fragColor`"),
    ] {
        for (origin, column) in source.uses_of(old) {
            let message =
                format!("{old} is not in core OpenGL, and many drivers refuse it. Use {new}.");
            warnings.push(Diagnostic::warning(message).at(origin, column));
        }
    }
    warnings
}

/// Warns of a sampler that no texture is bound to.
pub fn unfed_sampler(name: &str, stages: &[(Stage, Source)]) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "nothing feeds the sampler {name}, so it reads black. Check its spelling, or add a line for \
         it to {RUST_TASKS}/{TEXTURE_LIST}."
    ));
    match stages.iter().flat_map(|(_, source)| source.uses_of(name)).next() {
        Some((origin, column)) => warning.at(origin, column),
        None => warning,
    }
}

/// Improves a failed compile's `diagnostics`. A driver notices a missing `}` only in some later
/// file, and a missing `;` on some later line.
pub fn explain_failure(source: &Source, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(unbalanced) = unbalanced_brace(source) {
        *diagnostics = vec![unbalanced];
    } else if let Some(first) = diagnostics.iter_mut().find(|found| found.is_error())
        && first.message.contains("syntax error") // the driver's words
        && let Some((origin, _)) = &first.place
        && let Some(unfinished) = unfinished_line_before(source, origin)
    {
        first.message += &format!(". Does line {} lack its `;`?", unfinished.number);
    }
}

/// Returns the last line of code before `origin`, if it looks like a statement with no `;`.
fn unfinished_line_before<'a>(source: &'a Source, origin: &Origin) -> Option<&'a Origin> {
    let before = source.lines.iter().take_while(|line| line.origin.as_ref() != Some(origin));
    let previous = before.filter(|line| !line.code.trim().is_empty()).last()?;
    let code = previous.code.trim();
    let ends_a_value = code.ends_with(|last: char| last.is_alphanumeric() || ")]".contains(last));
    let needs_none =
        ["#", "if", "else", "for", "while"].iter().any(|start| code.starts_with(start));
    previous.origin.as_ref().filter(|_| ends_a_value && !needs_none)
}

/// Finds the first brace that has no partner in its own file.
fn unbalanced_brace(source: &Source) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for line in &source.lines {
        let Some(origin) = &line.origin else { continue };
        for (index, letter) in line.code.char_indices() {
            match letter {
                '{' => open.push((origin, index + 1)),
                '}' if open.pop_if(|(opener, _)| opener.file == origin.file).is_none() => {
                    return Some(Diagnostic::error("this } closes nothing").at(origin, index + 1));
                }
                _ => {}
            }
        }
    }
    let (origin, column) = open.first()?;
    Some(
        Diagnostic::error("this { is never closed: a } is missing somewhere after it")
            .at(origin, *column),
    )
}
