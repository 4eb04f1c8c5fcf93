//! Finding the functions that a student has written, in GLSL or in Rust.

use std::collections::BTreeSet;
use std::ops::Range;

use glsl::{bare_code, blank_comments, regex};
use project::Task;

/// As many lines as fit on a sheet twice, with two pictures.
const MOST_LINES: usize = 26;

#[derive(Clone)]
pub struct Function<'a> {
    pub path: String,
    /// A whole project's functions belong to no task.
    pub task: Option<&'a Task>,
    /// The lines of its file that it takes, from 0, with the comment above it.
    lines: Range<usize>,
    /// Those of them that the student wrote.
    pub own_lines: Vec<usize>,
}

/// Lines of code, each with its number in its file.
pub type Listing = Vec<(usize, String)>;

impl<'a> Function<'a> {
    /// Lists the functions of a file's `text` that have lines which its `original` lacks.
    pub fn all_in(
        path: &str,
        text: &str,
        original: &str,
        task: Option<&'a Task>,
    ) -> Vec<Function<'a>> {
        let given: BTreeSet<String> = original.lines().chain([""]).map(bare_code).collect();
        let code = blank_comments(text).unwrap_or_default();
        let (lines, code): (Vec<&str>, Vec<&str>) =
            (text.lines().collect(), code.lines().collect());
        let heading = regex(r"\bfn \w+|^\w+ \w+ ?\(");

        let (mut functions, mut next) = (Vec::new(), 0);
        while let Some(start) = (next..code.len()).find(|&index| heading.is_match(code[index])) {
            next = end_of_body(&code, start);
            let comments = lines
                .iter()
                .take(start)
                .rev()
                .take_while(|line| line.trim_start().starts_with("//"));
            let own_lines: Vec<usize> =
                (start..next).filter(|&index| !given.contains(&bare_code(code[index]))).collect();
            if !own_lines.is_empty() {
                functions.push(Function {
                    path: path.into(),
                    task,
                    lines: start - comments.count()..next,
                    own_lines,
                });
            }
        }
        functions
    }

    pub fn is_rust(&self) -> bool {
        self.path.ends_with(".rs")
    }

    /// Tells whether the master's Rust can draw it, which needs no build.
    pub fn is_shader_task(&self) -> bool {
        self.task.is_some() && !self.is_rust()
    }

    /// Takes it out of its file's `text`. Of a long one, it takes the part that has the line `focus`.
    pub fn listing(&self, text: &str, focus: usize) -> Listing {
        let mut lines: Listing = text.lines().map(String::from).enumerate().collect();
        lines.retain(|(index, line)| {
            self.lines.contains(index)
                && !line.trim().is_empty()
                && check::gaps::marker(line).is_none()
        });
        // Take the last lines, since a long comment matters least. But keep some lines above the focus.
        let place = lines.iter().position(|(index, _)| *index == focus).unwrap_or(0);
        let start =
            lines.len().saturating_sub(MOST_LINES).min(place.saturating_sub(MOST_LINES / 3));
        lines
            .into_iter()
            .skip(start)
            .take(MOST_LINES)
            .map(|(index, line)| (index + 1, line))
            .collect()
    }
}

/// Returns the line after the one that closes the function's braces, or that ends its declaration.
fn end_of_body(code: &[&str], start: usize) -> usize {
    let mut depth = 0;
    for (index, line) in code.iter().enumerate().skip(start) {
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        if depth <= 0 && line.trim_end().ends_with(['}', ';']) {
            return index + 1;
        }
    }
    code.len()
}
