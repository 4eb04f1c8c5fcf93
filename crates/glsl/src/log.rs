//! Turns a driver's compile log into diagnostics that point into the user's own files.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::source::Line;
use super::text::{find_word, first_column, quoted_name};
use crate::{Diagnostic, Source, Stage, regex};

static FORMATS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let formats = [
        // Mesa             0:20(15): error: `x' undeclared
        r"^\d+:(?<line>\d+)\((?<column>\d+)\): (?:preprocessor )?(?<kind>error|warning): (?<message>.*)",
        // NVIDIA           0(124) : error C1503: undefined variable "x"
        r"^\d*\((?<line>\d+)\) ?: (?:fatal )?(?<kind>error|warning) \w+: (?<message>.*)",
        // Intel and Apple  ERROR: 0:121: 'x' : undeclared identifier
        // AMD              ERROR: 0:89: error(#143) Undeclared identifier: x
        r"^(?<kind>ERROR|WARNING): \d+:(?<line>\d+): (?:\w+\(#\d+\) )?(?<message>.*)",
        // Any linker       error: fragment shader input `x' has no matching output
        r"(?i)^(?<kind>error|warning): (?:\w+\(#\d+\) )?(?<message>.*)",
    ];
    formats.map(regex).to_vec()
});

/// What is in the lines that only sum up. Apple also remarks on each output that is left unread,
/// and on each of glapp's attributes that a shader has no use for.
const CHATTER: [&str; 4] =
    ["compilation errors", "compilation terminated", "not read by", "bindattributelocation"];

/// Reads what a compiler's `log` says about `source`.
pub fn parse(log: &str, source: &Source, failed: bool) -> Vec<Diagnostic> {
    parse_sections(log, source, &[], failed)
}

/// Reads a linker's log. NVIDIA's names lines, under a heading for each stage.
pub fn parse_link(log: &str, stages: &[(Stage, Source)], failed: bool) -> Vec<Diagnostic> {
    parse_sections(log, &Source::default(), stages, failed)
}

/// The log is about `source` until a heading names one of the `stages`. If the step `failed` and no
/// error in the log can be understood, the log itself is the error.
fn parse_sections<'a>(
    log: &str,
    mut source: &'a Source,
    stages: &'a [(Stage, Source)],
    failed: bool,
) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    for line in log.lines().map(str::trim) {
        if let Some((_, own)) = stages.iter().find(|(stage, _)| line == heading(*stage)) {
            source = own;
        }
        let Some(new) = parse_line(line, source) else { continue };
        let is_chatter = CHATTER.iter().any(|words| new.message.to_lowercase().contains(words));
        if !is_chatter && !found.iter().any(|old| is_echo(&new, old)) {
            found.push(new);
        }
    }
    if failed && !found.iter().any(Diagnostic::is_error) {
        found.push(Diagnostic::error(format!("the driver refused the shader: {}", log.trim())));
    }
    found
}

fn heading(stage: Stage) -> &'static str {
    match stage {
        Stage::Vertex => "Vertex info",
        Stage::TessControl => "Tessellation control info",
        Stage::TessEvaluation => "Tessellation evaluation info",
        Stage::Fragment => "Fragment info",
    }
}

/// Tells whether `new` repeats `old`, or follows from an error on the same line.
fn is_echo(new: &Diagnostic, old: &Diagnostic) -> bool {
    match (&new.place, &old.place) {
        (Some((new_line, _)), Some((old_line, _))) if old.is_error() => new_line == old_line,
        _ => new == old,
    }
}

fn parse_line(text: &str, source: &Source) -> Option<Diagnostic> {
    let fields = FORMATS.iter().find_map(|format| format.captures(text))?;
    let number = |name: &str| fields.name(name)?.as_str().parse::<usize>().ok();
    let message = fields["message"].trim();
    let is_error = fields["kind"].eq_ignore_ascii_case("error");
    let diagnostic =
        if is_error { Diagnostic::error(message) } else { Diagnostic::warning(message) };

    // "Unexpected end of file" is reported one line past the end.
    let line_number = number("line").unwrap_or(0).min(source.lines.len());
    match source.lines[..line_number].last() {
        Some(Line { code, origin: Some(origin) }) => {
            Some(diagnostic.at(origin, column(code, message, number("column"))))
        }
        _ => Some(diagnostic),
    }
}

/// Chooses the column to point at: a name that the message quotes, else where Mesa says, else the
/// start of the code.
fn column(code: &str, message: &str, mesa_column: Option<usize>) -> usize {
    let said = mesa_column.and_then(|column| unsqueezed(code, column));
    let named = quoted_name(message).and_then(|name| {
        find_word(code, name).min_by_key(|start| start.abs_diff(said.unwrap_or(0)))
    });
    named.or(said).map_or(0, |index| index + 1).max(first_column(code))
}

/// Finds the offset of one of Mesa's columns. Mesa counts each run of blanks as one.
fn unsqueezed(code: &str, mesa_column: usize) -> Option<usize> {
    let is_blank = |offset: usize| code.as_bytes()[offset].is_ascii_whitespace();
    let is_counted = |&offset: &usize| offset == 0 || !is_blank(offset) || !is_blank(offset - 1);
    (0..code.len()).filter(is_counted).nth(mesa_column.saturating_sub(1))
}
