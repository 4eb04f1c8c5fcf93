//! Uniforms that the user marks for the panel: `uniform float gain = 0.5; // slider 0 1`.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::diagnostic::Diagnostic;
use super::source::Source;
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
    /// Returns what the user has set it to. That outlives a reload, unless its type has changed.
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

const ADVICE: &str = "write a slider as `uniform float name = 0.5; // slider 0 1`, low end first. \
                      It may be a float, an int, or a vec2 to vec4.";

/// Finds each marked uniform, or a warning about a mark that cannot work.
pub fn find(source: &Source) -> Vec<Result<Slider, Diagnostic>> {
    let mut found = Vec::new();
    for line in source.lines.iter().filter(|line| line.code.contains("uniform")) {
        if let Some(origin) = &line.origin
            && let Some(mark) = MARK.captures(&origin.text)
        {
            let warning = || Diagnostic::warning(ADVICE).at(origin, first_column(&line.code));
            found.push(parse(&line.code, &mark["range"]).ok_or_else(warning));
        }
    }
    found
}

fn parse(code: &str, range: &str) -> Option<Slider> {
    let fields = DECLARATION.captures(code)?;
    let [low, high, ..] = numbers(range)[..] else { return None };
    let is_whole = &fields["type"] == "int";
    let size = match fields["type"].strip_prefix("vec") {
        Some(digit) => digit.parse().ok()?,
        None => 1,
    };
    let middle = if is_whole { low.midpoint(high).round() } else { low.midpoint(high) };
    let declared = numbers(fields.name("value").map_or("", |value| value.as_str()));
    let initial = match declared[..] {
        _ if declared.len() == size => declared,
        [for_all] => vec![for_all; size],
        _ => vec![middle; size],
    };
    (low < high).then(|| Slider { name: fields["name"].to_owned(), low, high, is_whole, initial })
}

/// Reads the numbers that `text` starts with, between commas or spaces.
fn numbers(text: &str) -> Vec<f32> {
    let mut numbers = Vec::new();
    for word in text.replace('\u{2212}', "-").replace(',', " ").split_ascii_whitespace() {
        match word.trim_end_matches('f').parse::<f32>() {
            Ok(number) if number.is_finite() => numbers.push(number),
            _ => break,
        }
    }
    numbers
}
