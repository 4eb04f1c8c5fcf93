//! What a driver lets pass, or reports in the wrong place.

use std::collections::BTreeSet;
use std::ops::Range;

use super::diagnostic::Origin;
use super::marks::OwnUniform;
use super::token::Code;
use super::{MOUSE, RESOLUTION, TIME};
use crate::{Diagnostic, Source, Stage, portable};

/// Turns what the driver `said` of code that compiles only under the rules of a later GLSL into warnings.
pub fn as_warnings(said: Vec<Diagnostic>, code: &Code) -> Vec<Diagnostic> {
    let explained = portable::length_methods(code);
    let mut warnings = Vec::new();
    // The driver's own warnings are dropped, since they may only follow from its errors.
    for error in said.into_iter().filter(Diagnostic::is_error) {
        if !explained.iter().any(|own| own.is_on_line_of(&error)) {
            let message =
                format!("{}. GLSL 4.20 allows this, but some drivers do not.", error.message);
            warnings.push(Diagnostic { place: error.place, ..Diagnostic::warning(message) });
        }
    }
    warnings
}

/// Warns of `texture()` in a loop that neighbouring pixels may leave at different times.
pub fn texture_in_loops(code: &Code) -> Vec<Diagnostic> {
    let mut calls = BTreeSet::new();
    for found in code.users_loops() {
        let has = |range: &Range<usize>, words: &[&str]| {
            range.clone().any(|index| words.contains(&code.text(index)))
        };
        let is_plain_count = code.text(found.keyword) == "for"
            && !has(&found.header, &["&&", "||", "texture"])
            && !has(&found.body, &["break", "continue", "return"]);
        if !is_plain_count {
            let is_call =
                |&at: &usize| code.is_written_as(at, "texture") && code.text(at + 1) == "(";
            calls.extend(found.header.chain(found.body).filter(is_call));
        }
    }
    let message = "texture() takes its mip level from the neighbouring pixels, and they may have left \
                   this loop. Use textureLod(), or the function that the task names for reading this map.";
    let places = calls.into_iter().filter_map(|index| code.users_place(index));
    places.map(|(origin, column)| Diagnostic::warning(message).at(origin, column)).collect()
}

/// Warns of a sampler that no texture is bound to. The scene may have `advice` of its own.
pub fn unfed_sampler(name: &str, stages: &[(Stage, Source)], advice: &str) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "nothing feeds the sampler {name}, so it reads black. Check its spelling. {advice}In a shader of \
         your own, put `// texture FILE` after it."
    ));
    match stages.iter().flat_map(|(_, source)| source.uses_of(name)).next() {
        Some((origin, column)) => warning.at(origin, column),
        None => warning,
    }
}

/// Warns of a uniform that is read, and never set.
pub fn unfed_uniform(uniform: &OwnUniform) -> Diagnostic {
    let cure = if uniform.size() == 0 {
        "The panel and --set cannot set its type, so give it a value in the shader"
    } else {
        "Set it in the panel or with --set, or give it a mark such as `// slider 0 1`"
    };
    uniform.warning(format!(
        "nothing feeds the uniform {}, so it is 0. {cure}. glapp itself feeds `float {TIME}`, \
         `vec2 {RESOLUTION}` and `vec2 {MOUSE}`.",
        uniform.name
    ))
}

/// Improves a failed compile's `diagnostics`. A driver notices a missing `}` only in some later
/// file, and a missing `;` on some later line.
pub fn explain_failure(source: &Source, code: &Code, diagnostics: &mut Vec<Diagnostic>) {
    for own in portable::length_methods(code) {
        let is_about_it =
            |said: &&mut Diagnostic| said.is_on_line_of(&own) && said.message.contains("length");
        if let Some(said) = diagnostics.iter_mut().find(is_about_it) {
            said.message = own.message;
        }
    }
    if let Some(unbalanced) = unbalanced_brace(code) {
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
fn unbalanced_brace(code: &Code) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for token in &code.tokens {
        let Some(origin) = &code.directives.lines[token.line].origin else { continue };
        match &*token.text {
            "{" => open.push((origin, token.column)),
            "}" if open.pop_if(|(opener, _)| opener.file == origin.file).is_none() => {
                return Some(Diagnostic::error("this } closes nothing").at(origin, token.column));
            }
            _ => {}
        }
    }
    let (origin, column) = open.first()?;
    let error = Diagnostic::error("this { is never closed: a } is missing somewhere after it");
    Some(error.at(origin, *column))
}
