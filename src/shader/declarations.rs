//! Keeping the framework's declarations of tasks in step with students' definitions.
//!
//! Unlike C, GLSL refuses a definition whose parameters are `const` where its declaration's are not.

use super::source::Source;
use super::text::find_word;

/// What may stand before a parameter's type.
const QUALIFIERS: [&str; 6] = ["const", "in", "inout", "highp", "mediump", "lowp"];

/// Gives each declaration in the framework the parameters that the user's definition has.
pub fn match_definitions(source: &mut Source) {
    let users_lines = source.lines.iter().filter(|line| line.users_origin().is_some());
    let users_code: String = users_lines.flat_map(|line| [&line.code, " "]).collect();
    for line in source.lines.iter_mut().filter(|line| line.users_origin().is_none()) {
        let Some((result, name, declared)) = declaration(&line.code) else { continue };
        let defined = find_word(&users_code, name)
            .filter_map(|start| parameters(&users_code[start + name.len()..]))
            .find(|written| types_of(written) == types_of(declared));
        if let Some(own) = defined {
            line.code = format!("{result} {name}({own});");
        }
    }
}

/// Splits a line of the form `result name(parameters);`.
pub fn declaration(code: &str) -> Option<(&str, &str, &str)> {
    let (head, parameters) = code.trim_end().strip_suffix(");")?.split_once('(')?;
    let (result, name) = head.split_once(' ')?;
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    (is_word(result) && is_word(name)).then_some((result, name, parameters))
}

/// Returns what is inside the brackets that `code` starts with, unless that has brackets too.
fn parameters(code: &str) -> Option<&str> {
    let (inside, _) = code.trim_start().strip_prefix('(')?.split_once(')')?;
    (!inside.contains('(')).then_some(inside)
}

fn types_of(parameters: &str) -> Vec<Option<&str>> {
    let type_of =
        |parameter| str::split_whitespace(parameter).find(|word| !QUALIFIERS.contains(word));
    parameters.split(',').map(type_of).collect()
}
