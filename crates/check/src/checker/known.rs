//! The outcomes of earlier trials, so that the same code is not run twice.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard, PoisonError};

use glsl::{blank_comments, token};
use project::Language;
use serde_json::json;

use super::trial::Outcome;
use crate::Trial;

const MOST_KNOWN: usize = 2000;

#[derive(Default)]
pub struct Known {
    /// By a hash of their trials.
    outcomes: Mutex<HashMap<u64, Outcome>>,
    hasher: RandomState,
}

/// What the student's files must have in common, for two trials to count as the same.
#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    Text,
    Tokens,
}

impl Known {
    pub fn recall(&self, trial: &Trial) -> Option<Outcome> {
        let hashes = [Likeness::Text, Likeness::Tokens].map(|likeness| self.hash(trial, likeness));
        let outcomes = self.outcomes();
        hashes.iter().find_map(|hash| outcomes.get(hash).cloned())
    }

    /// Keeps an outcome. If it names no line, it also holds for any shader with the same tokens.
    pub fn remember(&self, trial: &Trial, outcome: Outcome) {
        let names_no_line = matches!(&outcome, Outcome::Ran(output)
            if output.warnings.is_empty() && output.undefined_calls.is_empty());
        let hash = self.hash(trial, if names_no_line { Likeness::Tokens } else { Likeness::Text });
        let mut outcomes = self.outcomes();
        if outcomes.len() == MOST_KNOWN {
            outcomes.clear();
        }
        outcomes.insert(hash, outcome);
    }

    fn hash(&self, trial: &Trial, likeness: Likeness) -> u64 {
        let Trial {
            file,
            properties,
            texts,
            students,
            behind_stand_ins,
            textures,
            switches,
            unset_value,
            undefined_result,
            case_to_show,
        } = trial;
        let settings = json!([
            file,
            properties,
            textures,
            switches,
            unset_value,
            undefined_result,
            case_to_show
        ]);
        let by_tokens = likeness == Likeness::Tokens && file.language() == Language::Glsl;
        let mut files = Vec::new();
        for (path, text) in texts {
            let tokens = (by_tokens && students.contains(path)).then(|| tokens(text)).flatten();
            files.push((path, tokens.ok_or(text))); // the tokens if there are any, or else the text
        }
        self.hasher.hash_one((settings.to_string(), students, behind_stand_ins, files))
    }

    fn outcomes(&self) -> MutexGuard<'_, HashMap<u64, Outcome>> {
        self.outcomes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Lists a shader's tokens, with each directive whole. Returns `None` if its layout may matter, or
/// its comments, which may mark a uniform.
fn tokens(text: &str) -> Option<Vec<String>> {
    let needs_whole_text = ["\\", "__", "uniform"].iter().any(|word| text.contains(word));
    let code = blank_comments(text).ok().filter(|_| !needs_whole_text)?;
    let mut tokens = Vec::new();
    for line in code.lines() {
        if line.contains('#') {
            tokens.push(line.to_owned());
        } else {
            tokens.extend(token::split(line, 0).into_iter().map(|token| token.text));
        }
    }
    Some(tokens)
}
