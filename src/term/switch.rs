//! Switches: the framework's own features, and those that assignments add.

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::Term;
use crate::assignment::Feature;
use crate::assignment::assn5;

/// Each takes one bit of a `u64`.
pub const MOST: usize = 64;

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

/// A switch's place in the list of them all. The framework's features come first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot(pub usize);

impl From<Feature> for Slot {
    fn from(feature: Feature) -> Slot {
        Slot(feature as usize)
    }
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

pub fn built_in() -> Vec<Switch> {
    let switch = |&feature: &Feature| Switch {
        name: feature.name().into(),
        constant: feature.constant().into(),
        label: feature.label().into(),
        key: assn5::toggles().find(|toggle| toggle.feature == feature).map(|toggle| toggle.key),
    };
    Feature::ALL.iter().map(switch).collect()
}

/// Lists every switch, each in its slot.
pub fn all(term: &Term) -> Vec<Switch> {
    let added = term.all().flat_map(|assignment| assignment.switches.clone());
    built_in().into_iter().chain(added).collect()
}

pub fn find(switches: &[Switch], name: &str) -> Result<Slot> {
    let names: Vec<&str> = switches.iter().map(|switch| switch.name.as_str()).collect();
    match names.iter().position(|known| *known == name) {
        Some(index) => Ok(Slot(index)),
        None => bail!("there is no switch '{name}'. The switches are {}.", names.join(", ")),
    }
}
