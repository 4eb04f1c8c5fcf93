//! Putting a GLSL probe out of a task's reach. The two are compiled as one text, so each of the probe's
//! names gets an ending that the task cannot know.

use std::hash::{DefaultHasher, Hash, Hasher};

use glsl::source::Line;
use glsl::text::is_in_name;
use glsl::{Source, token};

use crate::Trial;

/// With this a probe shows a variable to the student.
const SHOW: &str = "probeShow(";

pub struct Mangler<'a> {
    trial: &'a Trial,
    ending: String,
    /// The variables that the probe shows. It knows each by its place here, from 1.
    pub labels: Vec<String>,
}

impl<'a> Mangler<'a> {
    /// The ending is a hash of the task's own text, which therefore cannot hold it.
    pub fn new(trial: &'a Trial) -> Mangler<'a> {
        let mut hasher = DefaultHasher::new();
        trial.texts.hash(&mut hasher);
        Mangler { trial, ending: format!("_{:016x}", hasher.finish()), labels: Vec::new() }
    }

    pub fn apply(&mut self, source: &mut Source) {
        for mut line in std::mem::take(&mut source.lines) {
            if !self.is_students(&line) {
                let labelled = self.with_labels(&line.code);
                line.code = self.with_endings(&labelled);
            } else if let [hash, define, name, ..] = &token::split(&line.code, 0)[..]
                && [&hash.text, &define.text] == ["#", "define"]
            {
                // The probe may have a macro of that name, which the student cannot know of.
                source.lines.push(Line::generated(&format!("#undef {}", name.text)));
            }
            source.lines.push(line);
        }
    }

    /// Takes the endings off the names in a driver's message.
    pub fn unmangled(&self, message: &str) -> String {
        message.replace(&self.ending, "")
    }

    fn is_students(&self, line: &Line) -> bool {
        line.origin.as_ref().is_some_and(|origin| self.trial.is_students(&origin.file))
    }

    /// Turns `probeShow(x)` into `probeShow(n, x)`, since GLSL has no strings.
    fn with_labels(&mut self, code: &str) -> String {
        let mut pieces = code.split(SHOW);
        let mut labelled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            labelled += SHOW;
            let (argument, _) = piece.split_once(')').unwrap_or_default();
            if argument.chars().all(is_in_name) {
                self.labels.push(argument.into());
                labelled += &format!("{}, ", self.labels.len());
            }
            labelled += piece;
        }
        labelled
    }

    pub fn with_endings(&self, code: &str) -> String {
        let mut mangled = String::new();
        for piece in code.split_inclusive(|letter| !is_in_name(letter)) {
            let name = piece.trim_end_matches(|letter| !is_in_name(letter));
            mangled += name;
            if name.starts_with("probe") || name.starts_with("PROBE_") {
                mangled += &self.ending;
            }
            mangled += &piece[name.len()..];
        }
        mangled
    }
}
