//! A task's properties as instructor/ID.toml lists them, and the three that glapp adds to a probe that
//! it writes.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use check::checker::property::Property;
use project::Language;
use serde::Deserialize;

/// One `[[property]]`. [`Property`] explains most of its keys.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Listed {
    pub id: String,
    name: String,
    hint: String,
    weight: Option<f64>,
    follows: Option<bool>,
    tolerance: Option<f32>,
    slack: Option<f32>,
    steps: Option<[u32; 2]>,
    inputs: Option<String>,
    /// Which of its files, for a task that has two.
    pub language: Option<Language>,
    /// Inputs that take the place of those in `[inputs]`.
    pub given: BTreeMap<String, String>,
    /// An expression of the parameters and of `result`. With none, it is `result` itself.
    pub measure: Option<String>,
}

impl Listed {
    pub fn property(&self) -> Property {
        let Listed { id, name, hint, tolerance, slack, steps, inputs, .. } = self.clone();
        let (weight, follows) = (self.weight.unwrap_or(0.0), self.follows.unwrap_or(false));
        Property { id, name, hint, weight, follows, tolerance, slack, steps, inputs }
    }

    /// Fills in whatever has not been given.
    fn or(mut self, name: &str, hint: &str, weight: f64) -> Listed {
        if self.name.is_empty() {
            self.name = name.into();
        }
        if self.hint.is_empty() {
            self.hint = hint.into();
        }
        self.follows = self.follows.or(Some(self.weight.is_none() && weight < 1.0));
        self.weight = self.weight.or(Some(weight));
        self
    }
}

/// Puts `varies` before the instructor's properties, and `result` and `edges` after them. One of the
/// instructor's that has such an id changes that property, and keeps its own place.
pub fn with_the_usual(mut listed: Vec<Listed>) -> Vec<Listed> {
    // Code that keeps a few properties may still be far off. With many, it is nearly right.
    let own = listed.iter().filter(|one| !["varies", "result", "edges"].contains(&one.id.as_str()));
    let result_weight = if own.count() < 2 { 0.6 } else { 0.35 };
    for id in ["varies", "result", "edges"] {
        if listed.iter().all(|one| one.id != id) {
            let place = if id == "varies" { 0 } else { listed.len() };
            listed.insert(place, Listed { id: id.into(), ..Listed::default() });
        }
    }
    let whole = listed.iter().find(|one| one.id == "result").cloned().unwrap_or_default();

    let mut all = Vec::new();
    for (number, mut one) in listed.into_iter().enumerate() {
        let measured = one.measure.clone().unwrap_or("the result".into());
        all.push(match one.id.as_str() {
            "varies" => {
                one.slack = one.slack.or(Some(0.75));
                let hint = "Your result is the same for all inputs.";
                one.or("whether the result changes with the inputs", hint, 1.0)
            }
            "result" => {
                let hint = "Your result is not what the comment above the function asks for.";
                one.or(&measured, hint, result_weight)
            }
            "edges" => {
                one.measure = one.measure.or(whole.measure.clone());
                one.tolerance = one.tolerance.or(whole.tolerance);
                one.slack = one.slack.or(whole.slack);
                let name = if whole.name.is_empty() { "the result" } else { &whole.name };
                let hint = "You go wrong only at the edges: an input is at the end of its range, \
                            or is 0, or lies along an axis.";
                one.or(&format!("{name}, at the edges"), hint, 0.2)
            }
            "" => Listed { id: format!("property-{number}"), ..one }.or(&measured, "", 0.35),
            _ => one.or(&measured, "", 0.35),
        });
    }
    all
}

pub fn ensure_sound(listed: &[Listed], has_own_probe: bool) -> Result<()> {
    ensure!(
        (1..=64).contains(&listed.len()),
        "a probe needs 1 to 64 [[property]] tables. docs/new-task.md shows how."
    );
    let mut ids = BTreeSet::new();
    for Listed { id, name, hint, weight, steps, given, measure, .. } in listed {
        let is_plain =
            |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '-';
        ensure!(
            !id.is_empty() && id.chars().all(is_plain) && ids.insert(id),
            "the property `{id}` needs an id of its own, in small letters, digits and hyphens."
        );
        ensure!(
            !name.is_empty() && !hint.is_empty(),
            "the property `{id}` needs a name and a hint."
        );
        let is_share = weight.is_none_or(|weight| (0.0..=1.0).contains(&weight));
        ensure!(is_share, "the weight of `{id}` must be from 0 to 1.");
        let are_few =
            steps.is_none_or(|[linear, binary]| (1..=64).contains(&linear) && binary <= 16);
        ensure!(are_few, "`{id}` may have 1 to 64 linear steps, and up to 16 binary ones.");
        ensure!(
            !has_own_probe || (given.is_empty() && measure.is_none()),
            "`{id}` has `given` or `measure`, but the task has a probe in checks/, which would \
             ignore them. Remove one or the other."
        );
    }
    Ok(())
}
