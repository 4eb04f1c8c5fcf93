//! Turns a driver's compile log into diagnostics that point into the user's own files.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::diagnostic::{Diagnostic, Severity};
use super::source::Source;
use super::text::{find_word, first_column, regex};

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

/// What `log` says about `source`. Lines that only sum up are dropped. If the compile `failed` and
/// no error in the log can be understood, the log itself is the error.
pub fn parse(log: &str, source: &Source, failed: bool) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = Vec::new();
    for diagnostic in log.lines().filter_map(|line| parse_line(line.trim(), source)) {
        let message = diagnostic.message.to_lowercase();
        // Apple also remarks on each output that a variant leaves unread.
        let sums_up = ["compilation errors", "compilation terminated", "not read by"]
            .iter()
            .any(|s| message.contains(s));
        // A second error on one line is an echo of the first.
        let is_echo = |first: &Diagnostic| match (&first.place, &diagnostic.place) {
            (Some((a, _)), Some((b, _))) => a == b && first.severity == Severity::Error,
            _ => false,
        };
        if !sums_up && !found.contains(&diagnostic) && !found.iter().any(is_echo) {
            found.push(diagnostic);
        }
    }
    if failed && found.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
        found.push(Diagnostic::error(format!("the driver refused the shader: {}", log.trim())));
    }
    found
}

fn parse_line(text: &str, source: &Source) -> Option<Diagnostic> {
    let parts = FORMATS.iter().find_map(|format| format.captures(text))?;
    let number = |name: &str| parts.name(name)?.as_str().parse::<usize>().ok();
    let message = parts["message"].trim();
    let is_error = parts["kind"].eq_ignore_ascii_case("error");
    let diagnostic =
        if is_error { Diagnostic::error(message) } else { Diagnostic::warning(message) };

    // "Unexpected end of file" is reported one line past the end.
    let index = number("line").and_then(|line| line.min(source.lines.len()).checked_sub(1));
    let place = index.and_then(|index| {
        let line = &source.lines[index];
        Some((line.origin.as_ref()?, column(&line.code, message, number("column"))))
    });
    Some(match place {
        Some((origin, column)) => diagnostic.at(origin, column),
        None => diagnostic,
    })
}

/// The best column to point at: a name that the message quotes, else where Mesa says, else the
/// start of the code.
fn column(code: &str, message: &str, mesa_column: Option<usize>) -> usize {
    // Mesa counts after it has squeezed each run of blanks to one.
    let bytes = code.as_bytes();
    let is_squeezed = |at: usize| at > 0 && bytes[at - 1..=at].iter().all(u8::is_ascii_whitespace);
    let mut counted = (0..bytes.len()).filter(|&at| !is_squeezed(at));
    let said = mesa_column.and_then(|column| counted.nth(column.saturating_sub(1)));

    let quoted = message.split(['`', '\'', '"']).nth(1).filter(|name| !name.is_empty());
    let named = quoted.and_then(|name| {
        find_word(code, name).min_by_key(|start| start.abs_diff(said.unwrap_or(0)))
    });
    named.or(said).map_or(0, |index| index + 1).max(first_column(code))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asset::folder::Folder;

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
            Source::load(&Folder::OnDisk(folder.path().into()), "main.frag", &mut vec![]).unwrap();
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
    fn a_failure_in_an_unknown_format_is_shown_whole() {
        assert_eq!(
            first_lines("internal trouble", true),
            ["error: the driver refused the shader: internal trouble"]
        );
    }
}
