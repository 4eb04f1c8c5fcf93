//! Putting one small slip in a student's own code. The known mistakes cannot serve, since each is an edit of
//! the master's solution.

use std::ops::Range;

use glsl::{blank_comments, regex};

use super::function::Function;

/// Each is a pattern, and what takes its place.
const SLIPS: &[(&str, &str)] = &[
    // Signs and operators.
    (r"([\w)\]] ?)\+(=? ?[\w(])", "$1-$2"),
    (r"([\w)\]] ?)-(=? ?[\w(])", "$1+$2"),
    (r"([\w)\]] ?)\*(=? ?[\w(])", "$1/$2"),
    (r"([\w)\]] ?)/(=? ?[\w(])", "$1*$2"),
    (r"([(,=] ?)-([a-z])", "$1$2"),
    (r" <(=? )", " >$1"),
    (r" >(=? )", " <$1"),
    // The wrong order.
    (r"\b([a-z]\w*) \* ([a-z]\w*)([;,) ]|$)", "$2 * $1$3"),
    (r"\b(cross|step|pow|reflect|mix)\((\w+), ?(\w+)([,)])", "$1($3, $2$4"),
    (r"\b(\w+)\.cross\((\w+)\)", "$2.cross($1)"),
    // A step that is left out.
    (r"\b(normalize|abs|sqrt|fract)\(([^()]*(?:\([^()]*\)[^()]*)*)\)([^.]|$)", "($2)$3"),
    (r"\.(normalize|abs|sqrt|inverse|transpose)\(\)", ""),
    // One name or number for another.
    (r"\bmin\(", "max("),
    (r"\bmax\(", "min("),
    (r"\bsin\(", "cos("),
    (r"\bcos\(", "sin("),
    (r"\.x\b", ".y"),
    (r"\.[yz]\b", ".x"),
    (r"\b1\.0\b", "0.0"),
    (r"\b(0\.[05]|2\.0)\b", "1.0"),
    (r"\btrue\b", "false"),
    (r"\bfalse\b", "true"),
    (r"\benable\(", "disable("),
    (r"\bTRIANGLES\b", "LINES"),
];

pub struct Slip {
    /// From 0.
    pub line: usize,
    pub before: String,
    pub after: String,
}

impl Slip {
    /// Lists every slip that can be put in the student's own lines of a function. Not all of them compile.
    pub fn all_in(function: &Function<'_>, text: &str) -> Vec<Slip> {
        let code = blank_comments(text).unwrap_or_default();
        let (lines, code): (Vec<&str>, Vec<&str>) =
            (text.lines().collect(), code.lines().collect());
        let mut slips = Vec::new();
        for (pattern, replacement) in SLIPS {
            let pattern = regex(pattern);
            for &line in &function.own_lines {
                for found in pattern.captures_iter(code[line].trim_end()) {
                    let Range { start, end } =
                        found.get(0).map(|whole| whole.range()).unwrap_or_default();
                    let (Some(head), Some(tail)) =
                        (lines[line].get(..start), lines[line].get(end..))
                    else {
                        continue;
                    };
                    let mut after = head.to_owned();
                    found.expand(replacement, &mut after);
                    slips.push(Slip { line, before: lines[line].into(), after: after + tail });
                }
            }
        }
        slips
    }

    /// Returns the file's `text` with this slip in it.
    pub fn put_in(&self, text: &str) -> String {
        let lines = text
            .lines()
            .enumerate()
            .map(|(index, line)| if index == self.line { &self.after } else { line });
        lines.map(|line| format!("{line}\n")).collect()
    }
}
