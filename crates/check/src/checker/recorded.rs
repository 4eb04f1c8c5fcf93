//! Telling a task that uses more of glow than the recorder has from one that does not compile.

use glsl::regex;
use project::layout::GL_RECORDER;

use crate::Trial;

/// Returns the names that the recorder lacks, if those are all that rustc's `log` complains of.
pub fn lacking(trial: &Trial, log: &str) -> Option<Vec<String>> {
    let recorder = trial.texts.get(GL_RECORDER).filter(|_| trial.file.calls_gl)?;
    // Any method or constant may be glow's. Taking a slip for one only sends it to a person.
    let complaints = [
        r"no method named `(\w+)`",
        r"cannot find value `([A-Z][A-Z0-9_]+)`",
        r"`(\w+)` in (?:(?:crate |module )?`glow`|trait `[\w:]*HasContext`)",
        r"`glow::(\w+)`",
    ]
    .map(regex);
    let mut names = Vec::new();
    for error in log.lines().filter(|line| line.contains(": error")) {
        let name = complaints.iter().find_map(|complaint| complaint.captures(error))?[1].to_owned();
        // What it has is missed for another reason, such as a trait that is not in scope.
        if recorder.contains(&format!("fn {name}(")) || recorder.contains(&format!(" {name} 0")) {
            return None;
        }
        names.push(name);
    }
    (!names.is_empty()).then_some(names)
}
