//! Turns a driver's compile log into diagnostics that point into the user's own files.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::diagnostic::Diagnostic;
use super::source::{Line, Source};
use super::stage::Stage;
use super::text::{find_word, first_column, quoted_name, regex};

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::folder::Folder;
    use crate::shader::include::flatten;

    /// The driver sees `oops` on line 4. The user wrote it on line 2 of a nested include.
    fn first_lines(log: &str, failed: bool) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("main.frag", "#version 330 core\n#include \"a.glsl\"\nvoid main() {}"),
            ("a.glsl", "// a\n#include \"b.glsl\""),
            ("b.glsl", "/* b */\n    float y =   oops;"),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let source =
            flatten(&Folder::OnDisk(folder.path().into()), "main.frag", &mut vec![]).unwrap();
        let prefix = folder.path().join("").display().to_string();
        let found = parse(log, &source, failed);
        found
            .iter()
            .map(|one| one.to_string().replace(&prefix, "").lines().next().unwrap().into())
            .collect()
    }

    #[test]
    fn every_drivers_errors_point_into_the_users_own_file() {
        for (log, expected) in [
            (
                "0:4(12): error: `oops' undeclared\n0:4(2): error: echo",
                "17: error: `oops' undeclared",
            ),
            ("0:4(12): error: no name here", "17: error: no name here"),
            (
                "0(4) : error C1503: undefined variable \"oops\"\n",
                "17: error: undefined variable \"oops\"",
            ),
            (
                "ERROR: 0:4: 'oops' : undeclared identifier \r\nERROR: 1 compilation errors.  No code generated.",
                "17: error: 'oops' : undeclared identifier",
            ),
            (
                "ERROR: 0:4: Use of undeclared identifier 'oops'",
                "17: error: Use of undeclared identifier 'oops'",
            ),
            (
                "Fragment shader failed to compile with the following errors:\n\
                 ERROR: 0:4: error(#143) Undeclared identifier: oops\n\
                 ERROR: error(#273) 1 compilation errors.  No code generated",
                "5: error: Undeclared identifier: oops",
            ),
        ] {
            assert_eq!(first_lines(log, true), [format!("b.glsl:2:{expected}")]);
        }
    }

    #[test]
    fn warnings_stay_warnings_and_chatter_is_dropped() {
        for log in [
            "0:4(12): warning: `oops' unset",
            "0(4) : warning C7050: `oops' unset",
            "WARNING: 0:4: `oops' unset",
        ] {
            assert_eq!(first_lines(log, false), ["b.glsl:2:17: warning: `oops' unset"]);
        }
        assert!(first_lines("No errors.", false).is_empty());
        assert!(
            first_lines("WARNING: Output of vertex shader 'x' not read by fragment shader", false)
                .is_empty()
        );
    }

    #[test]
    fn a_linkers_lines_are_those_of_the_stage_that_it_names() {
        let folder = Folder::of_texts([("a.vert", "one\ntwo"), ("a.frag", "three\nfour")]);
        let stages = [(Stage::Vertex, "a.vert"), (Stage::Fragment, "a.frag")]
            .map(|(stage, name)| (stage, flatten(&folder, name, &mut vec![]).unwrap()));
        let log = "WARNING: Could not find vertex shader attribute 'vSeam' to match BindAttributeLocation request.\n\
                   Vertex info\n-----------\n0(1) : warning C7050: a\n\n\
                   Fragment info\n-------------\n0(2) : error C5145: b";
        let found = parse_link(log, &stages, true);
        let found: Vec<String> =
            found.iter().map(|one| one.to_string().lines().next().unwrap().into()).collect();
        assert_eq!(found, ["a.vert:1:1: warning: a", "a.frag:2:1: error: b"]);
    }

    #[test]
    fn a_failure_in_an_unknown_format_is_shown_whole() {
        assert_eq!(
            first_lines("internal trouble", true),
            ["error: the driver refused the shader: internal trouble"]
        );
    }
}
