//! The uniforms that the user declares, and the comments that mark them for the panel:
//! `uniform float gain = 0.5; // slider 0 1`.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::diagnostic::{Diagnostic, Origin};
use super::members::Meaning;
use super::source::Source;
use super::text::{find_word, first_column, regex};
use crate::scene::settings::Settings;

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

    /// Returns what the user has set it to, which outlives a reload unless its type has changed.
    /// Until then, a marked one is as declared, or in the middle of its range.
    pub fn value(&self, settings: &Settings) -> Option<Vec<f32>> {
        let set = settings.uniforms.get(&self.name);
        let set = set.filter(|value| value.len() == self.size()).cloned();
        set.or_else(|| self.mark.is_some().then(|| self.initial()))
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

static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"\buniform\s+(?:(?:low|medium|high)p\s+)?(?<kind>\w+)\s+(?<names>[^;{]+);")
});
static BLOCK: LazyLock<Regex> = LazyLock::new(|| regex(r"\buniform\s+\w+\s*\{[^}]*"));
static MEMBER: LazyLock<Regex> =
    LazyLock::new(|| regex(r"(?:(?:low|medium|high)p\s+)?(?<kind>\w+)\s+(?<names>[^;{()]+);"));
/// One of the names in a declaration. Its value may have commas, inside brackets.
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r"(?<name>\w+)\s*(?<array>\[[^\]]*\])?\s*(?:=\s*(?:\w+\s*\((?<list>[^=]*)\)|(?<value>[^,]*)))?",
    )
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

/// Finds the user's uniforms. A warning about each mark that cannot work joins `warnings`.
pub fn find(source: &Source, warnings: &mut Vec<Diagnostic>) -> Vec<OwnUniform> {
    let mut found = Vec::new();
    for line in source.lines.iter().filter(|line| line.code.contains("uniform")) {
        let Some(origin) = line.users_origin() else { continue };
        found.extend(declared_in(&line.code, &DECLARATION, origin));
    }
    found.extend(members(source));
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

/// Finds the members of the user's blocks, apart from those that glapp fills.
fn members(source: &Source) -> Vec<OwnUniform> {
    let (mut text, mut origins) = (String::new(), Vec::new());
    for line in &source.lines {
        let Some(origin) = line.users_origin() else { continue };
        text.extend([&line.code, "\n"]);
        origins.push(origin);
    }
    let mut members = Vec::new();
    if !text.contains("uniform") {
        return members;
    }
    let (mut counted, mut line) = (0, 0);
    for block in BLOCK.find_iter(&text) {
        line += text[counted..block.start()].matches('\n').count();
        counted = block.start();
        for (code, origin) in block.as_str().lines().zip(&origins[line..]) {
            let code = code.rsplit('{').next().unwrap_or(code);
            members.extend(declared_in(code, &MEMBER, origin).into_iter().map(|member| {
                let is_read = find_word(&text, &member.name).nth(1).is_some();
                OwnUniform { is_read, ..member }
            }));
        }
    }
    members.retain(|member| Meaning::of(&member.name).is_none());
    members
}

fn declared_in(code: &str, form: &Regex, origin: &Origin) -> Vec<OwnUniform> {
    let mut uniforms = Vec::new();
    for declaration in form.captures_iter(code) {
        for one in NAME.captures_iter(&declaration["names"]) {
            let array = one.name("array").map_or("", |brackets| brackets.as_str());
            let value = one.name("list").or(one.name("value"));
            uniforms.push(OwnUniform {
                name: one["name"].to_owned(),
                kind: format!("{}{array}", &declaration["kind"]),
                mark: None,
                declared: value.map(|value| numbers(value.as_str())),
                origin: origin.clone(),
                is_read: true,
            });
        }
    }
    uniforms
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
