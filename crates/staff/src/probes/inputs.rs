//! What `[inputs]` says of a parameter: a range such as `0..1`, a kind such as `UNIT`, or an expression
//! that has those in it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use check::checker::answers::ProbeTexture;
use glsl::regex;
use regex_lite::{Captures, Regex};

use super::Recipe;
use super::signature::Parameter;

/// checks/kinds.glsl and checks/kinds.rs have a function for each kind.
static RANDOM: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"(?<low>-?\d+(\.\d+)?)\.\.(?<high>-?\d+(\.\d+)?)|\b(?<kind>UNIT|ROTATION|RIGID|LENS)\b")
});

static DASHED: LazyLock<Regex> = LazyLock::new(|| regex(r"^ *-?[\d.]*\d *- *\d[\d.]* *$"));

/// One random value.
pub enum Random<'a> {
    Range(f32, f32),
    /// Its name, in capitals.
    Kind(&'a str),
}

impl<'a> Random<'a> {
    fn of(found: &Captures<'a>) -> Random<'a> {
        let number = |name: &str| found[name].parse().unwrap_or_default();
        match found.name("kind") {
            Some(kind) => Random::Kind(kind.as_str()),
            None => Random::Range(number("low"), number("high")),
        }
    }

    /// Returns the one that is the whole of `input`, if it is no more than that.
    pub fn alone(input: &'a str) -> Option<Random<'a>> {
        let found = RANDOM.captures(input).filter(|found| &found[0] == input.trim())?;
        Some(Random::of(&found))
    }
}

/// Puts code in place of each range and each kind in an expression.
pub fn with_code(expression: &str, mut code: impl FnMut(Random<'_>) -> String) -> String {
    RANDOM.replace_all(expression, |found: &Captures<'_>| code(Random::of(found))).into_owned()
}

/// Fails unless each parameter has an input or a texture, and each input has a parameter.
pub fn ensure_fit(recipe: &Recipe<'_>, textures: &BTreeMap<String, ProbeTexture>) -> Result<()> {
    let function = &recipe.function;
    let names: Vec<&str> = function.parameters.iter().map(|one| one.name.as_str()).collect();
    let givens = recipe.properties.iter().flat_map(|property| property.given.keys());
    for name in recipe.inputs.keys().chain(givens) {
        ensure!(
            names.contains(&name.as_str()),
            "{}() has no parameter `{name}`. It has {}.",
            function.name,
            names.join(", ")
        );
    }
    for Parameter { name, kind } in &function.parameters {
        if kind.starts_with("sampler") {
            ensure!(textures.contains_key(name), "the sampler `{name}` needs a [textures.{name}].");
            continue;
        }
        let input = recipe.inputs.get(name).with_context(|| {
            format!(
                "[inputs] lacks `{name}`. Give it a range or a kind, such as {name} = \"0..1\"."
            )
        })?;
        ensure!(
            !DASHED.is_match(input),
            "{name} = \"{input}\" would subtract. A range has two dots, as in \"0..1\"."
        );
    }
    Ok(())
}
