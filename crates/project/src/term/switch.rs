//! A switch: a `const bool` in the shaders, which a flag, a key and a checkbox turn on and off.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// It is declared by a mark in a shader, or by a `[[switch]]` in an assignment.toml.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Switch {
    /// For `--on` and `--off`.
    pub name: String,
    /// The `bool` that shaders get.
    pub constant: String,
    /// For its checkbox.
    pub label: String,
    pub key: Option<char>,
}

impl Switch {
    pub(super) fn validate(&self) -> Result<()> {
        let is_word = |word: &str, joiner: char| {
            word.starts_with(|first: char| first.is_ascii_alphabetic())
                && word.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == joiner)
        };
        ensure!(is_word(&self.name, '-'), "a name has only letters, digits and -");
        ensure!(is_word(&self.constant, '_'), "a constant has only letters, digits and _");
        ensure!(self.key.is_none_or(|key| key.is_ascii_alphabetic()), "a key is a letter");
        Ok(())
    }
}
