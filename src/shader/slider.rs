//! Uniforms that the user marks for the panel: `uniform float gain = 0.5; // slider 0 1`.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::diagnostic::Diagnostic;
use super::source::{Line, Source};
use super::text::{first_column, regex};
use crate::scene::settings::Settings;

#[derive(Clone, Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    pub low: f32,
    pub high: f32,
    pub is_whole: bool,
    /// One number for each component: as declared, or else the middle of the range.
    pub initial: Vec<f32>,
}

impl Slider {
    /// What the user has set it to. That outlives a reload, unless the uniform's type has changed.
    pub fn value<'a>(&'a self, settings: &'a Settings) -> &'a [f32] {
        let set = settings.sliders.get(&self.name);
        set.filter(|value| value.len() == self.initial.len()).unwrap_or(&self.initial)
    }
}

static MARK: LazyLock<Regex> =
    LazyLock::new(|| regex(r"(?i)(?://|/\*)\s*slider\b:?(?<range>[^*]*)"));
static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r"^\s*uniform\s+(?<type>float|int|vec[234])\s+(?<name>\w+)\s*(?:=\s*(?:\w+\s*\()?(?<value>[^;)]*)\)?\s*)?;",
    )
});

/// Each marked uniform, or a warning about a mark that cannot work.
pub fn find(source: &Source) -> impl Iterator<Item = Result<Slider, Diagnostic>> {
    source.lines.iter().filter(|line| line.code.contains("uniform")).filter_map(|line| {
        let origin = line.origin.as_ref()?;
        let range = MARK.captures(&origin.text)?.name("range")?.as_str();
        Some(parse(line, range).ok_or_else(|| {
            let advice = "write a slider as `uniform float name = 0.5; // slider 0 1`, low end first. \
                          It may be a float, an int, or a vec2 to vec4.";
            Diagnostic::warning(advice).at(origin, first_column(&line.code))
        }))
    })
}

fn parse(line: &Line, range: &str) -> Option<Slider> {
    let parts = DECLARATION.captures(&line.code)?;
    let &[low, high, ..] = &numbers(range)[..] else { return None };
    let size: usize =
        parts["type"].strip_prefix("vec").map_or(Some(1), |size| size.parse().ok())?;
    let declared = parts.name("value").map(|value| numbers(value.as_str())).unwrap_or_default();
    let is_whole = &parts["type"] == "int";
    let initial = match declared[..] {
        _ if declared.len() == size => declared,
        [all] => vec![all; size],
        _ => vec![if is_whole { low.midpoint(high).round() } else { low.midpoint(high) }; size],
    };
    (low < high).then(|| Slider { name: parts["name"].to_owned(), low, high, is_whole, initial })
}

/// The numbers that `text` starts with, between commas or spaces.
fn numbers(text: &str) -> Vec<f32> {
    let text = text.replace('\u{2212}', "-");
    let words = text.split([',', ' ', '\t']).filter(|word| !word.is_empty());
    words
        .map_while(|word| word.trim_end_matches('f').parse().ok().filter(|x: &f32| x.is_finite()))
        .collect()
}
