//! One stage's text, with a record of where each line came from.
//!
//! `#line` cannot keep that record: Mesa drops its file number, and GLSL 150 and 330 count from it
//! differently.

use std::collections::HashMap;
use std::path::Path;

use project::Switch;

use super::diagnostic::Origin;
use crate::outline::{Declaration, Form};
use crate::text::{find_word, is_in_name};
use crate::{directive, outline};

/// This line stands for the switches that assignments declare.
pub const CONSTANTS: &str = "#include <constants>";

#[derive(Clone, Debug)]
pub struct Line {
    /// What the driver gets: ASCII, with comments blanked.
    pub code: String,
    /// `None` for a line that glapp wrote.
    pub origin: Option<Origin>,
}

impl Line {
    pub fn generated(code: &str) -> Line {
        Line { code: code.to_owned(), origin: None }
    }

    /// Returns where the line is, if it is the user's to change.
    pub fn users_origin(&self) -> Option<&Origin> {
        self.origin.as_ref().filter(|origin| !origin.is_framework)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub lines: Vec<Line>,
    /// Whether it had the line [`CONSTANTS`].
    pub declares_switches: bool,
}

impl Source {
    pub fn generated(text: &str) -> Source {
        Source { lines: text.lines().map(Line::generated).collect(), declares_switches: false }
    }

    /// Finds the line and the column of each use of a name in the user's own code.
    pub fn uses_of(&self, name: &str) -> Vec<(&Origin, usize)> {
        let mut uses = Vec::new();
        for line in &self.lines {
            if let Some(origin) = line.users_origin() {
                uses.extend(find_word(&line.code, name).map(|start| (origin, start + 1)));
            }
        }
        uses
    }

    /// Tells whether it starts in one of glapp's own files, and includes none of the user's.
    pub fn is_all_frameworks(&self) -> bool {
        let starts_in_file = self.lines.first().is_some_and(|line| line.origin.is_some());
        starts_in_file && self.lines.iter().all(|line| line.users_origin().is_none())
    }

    pub fn has_file(&self, file: &Path) -> bool {
        let mut origins = self.lines.iter().filter_map(|line| line.origin.as_ref());
        origins.any(|origin| *origin.file == *file)
    }

    /// Tells whether any line of a file has the name, be it the user's or the framework's.
    pub fn mentions(&self, name: &str) -> bool {
        let mut lines = self.lines.iter().filter(|line| line.origin.is_some());
        lines.any(|line| find_word(&line.code, name).next().is_some())
    }

    /// Lists the constants and the macros that the code uses besides declaring them.
    pub fn constants_in_use(&self, declared: &[Declaration]) -> Vec<String> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for word in self.lines.iter().flat_map(|line| line.code.split(|letter| !is_in_name(letter)))
        {
            *counts.entry(word).or_default() += 1;
        }
        let constants = declared.iter().filter(|one| one.is("const") || one.form == Form::Other);
        let in_use = constants.filter(|one| counts.get(one.name.as_str()) > Some(&1));
        in_use.map(|one| one.name.clone()).collect()
    }

    /// Puts a constant that is false in the place of [`CONSTANTS`], for each of the switches.
    pub fn declare_switches(&mut self, switches: &[Switch]) {
        let line_for = |switch: &Switch| format!("const bool {} = false;\n", switch.constant);
        let constants: String = switches.iter().map(line_for).collect();
        // There are several only if some are under an `#if`.
        while let Some(index) = self.lines.iter().position(|line| line.code == CONSTANTS) {
            self.lines.remove(index);
            self.insert(index, &constants);
            self.declares_switches = true;
        }
    }

    /// Gives new values to constants and macros, by their names. Each must have a line to itself.
    pub fn set_constants(&mut self, values: &[(String, String)]) {
        for declared in outline::of(self) {
            let Declaration { name, kind, .. } = &declared;
            let Some((_, value)) = values.iter().rfind(|(wanted, _)| wanted == name) else {
                continue;
            };
            let code = &mut self.lines[declared.line].code;
            if directive(code).is_some() {
                *code = format!("#define {name} {value}");
            } else if declared.is("const") {
                *code = format!("const {kind} {name} = {kind}({value});");
            }
        }
    }

    /// Finds the first line at which code may stand: after the `#version` and any `#extension`.
    pub fn end_of_heading(&self) -> usize {
        let (mut end, mut open_conditions, mut is_in_heading) = (0, 0, false);
        for (index, line) in self.lines.iter().enumerate() {
            match directive(&line.code) {
                Some(("version" | "extension", _)) => is_in_heading = true,
                Some(("if" | "ifdef" | "ifndef", _)) => open_conditions += 1,
                Some(("endif", _)) => open_conditions -= 1,
                None if !line.code.trim().is_empty() => break,
                _ => {}
            }
            if is_in_heading && open_conditions == 0 {
                (end, is_in_heading) = (index + 1, false);
            }
        }
        end
    }

    /// Gives `main` a new name, and adds a `main` that calls it between these two pieces of code.
    pub fn wrap_main(&mut self, new_name: &str, before: &str, after: &str) {
        self.insert(self.end_of_heading(), &format!("#define main {new_name}"));
        let main = format!("#undef main\nvoid main() {{\n{before}\n{new_name}();\n{after}\n}}");
        self.insert(self.lines.len(), &main);
    }

    /// Adds glapp's own `text` before the line at `index`.
    pub fn insert(&mut self, index: usize, text: &str) {
        self.lines.splice(index..index, text.lines().map(Line::generated));
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&line.code, "\n"]).collect()
    }
}
