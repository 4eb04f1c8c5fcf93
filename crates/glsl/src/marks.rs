//! The comments that make a declaration a parameter, which the panel and the flags can set:
//!
//! ```glsl
//! uniform float gain = 0.5;  // slider 0 1
//! const bool rimOn = false;  // switch rim J: rim light
//! ```

use std::sync::LazyLock;

use project::Switch;
use regex_lite::Regex;

use super::diagnostic::Origin;
use crate::outline::{Declaration, Form};
use crate::text::first_column;
use crate::{Diagnostic, Source, regex};

#[derive(Clone, Debug, PartialEq)]
pub struct OwnUniform {
    pub name: String,
    /// Its type, as GLSL writes it.
    pub kind: String,
    pub mark: Option<Mark>,
    /// The numbers after its `=`, if it has one.
    pub declared: Option<Vec<f32>>,
    pub origin: Origin,
    /// Whether any code names it. A driver keeps a block's members even when none does.
    pub is_read: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Slider {
        low: f32,
        high: f32,
    },
    Checkbox,
    Color,
    /// A file in data/. Unless it `is_data`, it is decoded from sRGB.
    Texture {
        file: String,
        is_data: bool,
    },
}

impl OwnUniform {
    /// Counts its numbers. That is 0 for a type that `--set` and the panel cannot set.
    pub fn size(&self) -> usize {
        match &*self.kind {
            "bool" | "int" | "uint" | "float" => 1,
            "vec2" => 2,
            "vec3" => 3,
            "vec4" => 4,
            _ => 0,
        }
    }

    /// Returns the value at which its control starts.
    pub fn initial(&self) -> Vec<f32> {
        let usual = match self.mark {
            Some(Mark::Slider { low, high }) if self.is_whole() => low.midpoint(high).round(),
            Some(Mark::Slider { low, high }) => low.midpoint(high),
            Some(Mark::Color) => 1.0,
            _ => 0.0,
        };
        match self.declared.as_deref() {
            Some(each) if each.len() == self.size() => each.to_vec(),
            Some(&[for_all]) => vec![for_all; self.size()],
            _ => vec![usual; self.size()],
        }
    }

    pub fn is_whole(&self) -> bool {
        self.kind == "int" || self.kind == "uint"
    }

    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(&self.origin, first_column(&self.origin.text))
    }
}

/// The name for `--on`, then perhaps a key, then perhaps a colon and a label.
static SWITCH: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"//\s*switch\s+(?<name>[a-z][a-z0-9-]*)(?:\s+(?<key>[A-Z]))?\s*(?::(?<label>.+))?$")
});

/// Apart from a slider's, a mark is the whole comment, so that ordinary words are not taken for one.
static MARK: LazyLock<Regex> = LazyLock::new(|| {
    regex(concat!(
        r"(?i)(?://|/\*)\s*(?:slider\b:?(?<range>[^*]*)|",
        r"(?:(?<checkbox>checkbox|toggle)|(?<color>colou?r)|texture:?\s+(?<file>.+\.\w+)(?<raw>\s+data)?)",
        r"\s*(?:\*/|$))"
    ))
});

const ADVICE: &str = "write a slider as `// slider 0 1`, low end first, after a float, an int or a vec2 \
    to vec4. `// checkbox` is for a bool, `// color` for a vec3 or a vec4, and `// texture FILE` for a \
    sampler2D.";

/// Finds the constants that are marked as switches, and whether each starts on.
pub fn switches(source: &Source, declared: &[Declaration]) -> Vec<(Switch, bool)> {
    let mut switches = Vec::new();
    for constant in declared.iter().filter(|one| one.is("const") && one.kind == "bool") {
        let Some(origin) = &source.lines[constant.line].origin else { continue };
        let Some(mark) = SWITCH.captures(&origin.text) else { continue };
        let switch = Switch {
            name: mark["name"].into(),
            constant: constant.name.clone(),
            label: mark.name("label").map_or(&mark["name"], |label| label.as_str().trim()).into(),
            key: mark.name("key").and_then(|key| key.as_str().chars().next()),
        };
        switches.push((switch, constant.form == Form::Variable { value: Some("true".into()) }));
    }
    switches
}

/// Finds the user's uniforms. Adds a warning to `warnings` for each mark that cannot work.
pub fn uniforms(
    source: &Source,
    declared: &[Declaration],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<OwnUniform> {
    let mut found = Vec::new();
    for one in declared {
        let Some(origin) = source.lines[one.line].users_origin() else { continue };
        let (value, is_read) = match &one.form {
            Form::Variable { value } if one.is("uniform") => (value.as_deref(), true),
            Form::Member => (None, source.uses_of(&one.name).len() > 1),
            _ => continue,
        };
        // Of `vec2(1,2)`, the numbers are what is inside the brackets.
        let inside = |value: &str| numbers(value.split(['(', ')']).nth(1).unwrap_or(value));
        found.push(OwnUniform {
            name: one.name.clone(),
            kind: one.kind.clone(),
            mark: None,
            declared: value.map(inside),
            origin: origin.clone(),
            is_read,
        });
    }
    for uniform in &mut found {
        let Some(words) = MARK.captures(&uniform.origin.text) else { continue };
        let mark = mark_for(uniform, &words);
        // `// color` after a sampler only says what it holds.
        let is_remark = uniform.kind.starts_with("sampler") && words.name("color").is_some();
        if mark.is_none() && !is_remark {
            warnings.push(uniform.warning(ADVICE));
        }
        uniform.mark = mark;
    }
    found
}

fn mark_for(uniform: &OwnUniform, words: &regex_lite::Captures<'_>) -> Option<Mark> {
    let has = |group: &str| words.name(group).is_some();
    match &*uniform.kind {
        "bool" if has("checkbox") || has("range") => Some(Mark::Checkbox),
        "vec3" | "vec4" if has("color") => Some(Mark::Color),
        "sampler2D" if has("file") => {
            Some(Mark::Texture { file: words["file"].to_owned(), is_data: has("raw") })
        }
        _ => match numbers(words.name("range")?.as_str())[..] {
            [low, high, ..] if low < high && uniform.size() > 0 => Some(Mark::Slider { low, high }),
            _ => None,
        },
    }
}

/// Reads the numbers that `text` starts with, between commas or spaces.
fn numbers(text: &str) -> Vec<f32> {
    let mut numbers = Vec::new();
    for word in text.replace('\u{2212}', "-").replace(',', " ").split_ascii_whitespace() {
        let Some(number) = number(word.trim_end_matches('f')) else { break };
        numbers.push(number);
    }
    numbers
}

/// Reads a finite number. `true` is 1, and `false` is 0.
pub fn number(word: &str) -> Option<f32> {
    let truth = word.parse::<bool>().ok().map(f32::from);
    truth.or(word.parse().ok()).filter(|number| number.is_finite())
}
