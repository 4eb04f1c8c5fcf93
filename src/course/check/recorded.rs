//! Telling a task that uses more of glow than the recorder has from one that does not compile.

use super::trial::Trial;
use crate::project::layout::GL_RECORDER;
use crate::shader::text::{find_word, regex};

/// Returns the names that the recorder lacks, if those are all that rustc's `log` complains of.
pub fn lacking(trial: &Trial, log: &str) -> Option<Vec<String>> {
    let recorder = trial.texts.get(GL_RECORDER).filter(|_| trial.file.calls_gl)?;
    let complaint = regex(
        r"no method named `(\w+)` found for [a-z ]+ `[&\w:]*Context`|`(\w+)` in (?:(?:crate |module )?`glow`|trait `[\w:]*HasContext`)|`glow::(\w+)`",
    );
    let mut names = Vec::new();
    for error in log.lines().filter(|line| line.contains(": error")) {
        let name = complaint.captures(error)?.iter().skip(1).flatten().next()?.as_str().to_owned();
        // A method that it has is missed for another reason, such as a trait that is not in scope.
        if find_word(recorder, &name).next().is_some() {
            return None;
        }
        names.push(name);
    }
    (!names.is_empty()).then_some(names)
}
