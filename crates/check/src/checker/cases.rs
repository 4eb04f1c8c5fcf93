//! What a probe gives: a row of cases, each a pixel's three numbers or a line of text.

use std::fmt;
use std::io::{Read, Write};
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use bytemuck::Pod;
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use glam::Vec3;
use glsl::regex;
use project::{TaskFile, start_of};
use regex_lite::Regex;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The most characters of a result that are shown. A right one has far fewer.
const LONGEST_TEXT: usize = 600;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cases {
    /// Panel by panel, each from its bottom row.
    Numbers(#[serde(serialize_with = "pack", deserialize_with = "unpack")] Vec<Vec3>),
    /// Each is a [`Line`].
    Lines(Vec<String>),
}

impl Default for Cases {
    fn default() -> Cases {
        Cases::Numbers(Vec::new())
    }
}

/// One case of a Rust probe. It prints these four with tabs between.
pub struct Line<'a> {
    pub property: &'a str,
    pub inputs: &'a str,
    result: &'a str,
    /// The student's own words, such as those of an `Err`. They are shown, and not compared.
    pub remark: &'a str,
}

/// Something to show to the student.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Numbers(#[serde(serialize_with = "pack", deserialize_with = "unpack")] Vec<f32>),
    Text(String),
}

/// A student's cases, and those that they should have been.
#[derive(Clone)]
pub struct Mismatch {
    pub file: TaskFile,
    pub panels: usize,
    pub expected: Cases,
    pub found: Cases,
    /// A wrong one that is worth showing.
    pub case: usize,
}

impl Cases {
    /// Takes the cases from a row of square panels, as a probe draws it.
    pub fn numbers_in(pixels: &[[f32; 4]], side: usize) -> Vec<Vec3> {
        let width = pixels.len() / side;
        let mut cases = Vec::new();
        for left in (0..width).step_by(side) {
            for row in pixels.chunks(width) {
                for pixel in &row[left..left + side] {
                    // Round away the driver's own digits, which would stop the answers compressing.
                    cases.push((Vec3::from_slice(pixel) * 8192.0).round() / 8192.0);
                }
            }
        }
        cases
    }

    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        match self {
            Cases::Numbers(cases) => cases.len(),
            Cases::Lines(cases) => cases.len(),
        }
    }

    pub fn numbers(&self, case: usize) -> Option<Vec3> {
        let Cases::Numbers(cases) = self else { return None };
        cases.get(case).copied()
    }

    pub fn line(&self, case: usize) -> Option<Line<'_>> {
        let Cases::Lines(lines) = self else { return None };
        let mut fields = lines.get(case)?.splitn(4, '\t');
        let [property, inputs, result, remark] =
            [(); 4].map(|()| fields.next().unwrap_or_default());
        Some(Line { property, inputs, result, remark })
    }

    /// Returns what the first case's panic said, if every case has panicked.
    pub fn panic_of_all(&self) -> Option<&str> {
        let mut lines = (0..).map_while(|case| self.line(case));
        let first = self.line(0)?;
        lines.all(|line| line.result == "a panic").then_some(first.remark)
    }

    pub fn value(&self, case: usize) -> Value {
        match (self.numbers(case), self.line(case)) {
            (Some(numbers), _) => Value::Numbers(numbers.to_array().into()),
            (_, Some(line)) => Value::Text(line.result.into()),
            _ => Value::Text("nothing".into()),
        }
    }

    /// Returns the largest difference in one case. Two numbers that are both not finite are equal.
    pub fn distance(&self, other: &Cases, case: usize) -> f32 {
        if let (Some(a), Some(b)) = (self.numbers(case), other.numbers(case)) {
            return match (a.is_finite(), b.is_finite()) {
                (true, true) => (a - b).abs().max_element(),
                (false, false) => 0.0,
                _ => f32::MAX,
            };
        }
        match (self.line(case), other.line(case), self, other) {
            // Another processor may round an input's last decimal the other way.
            (Some(a), Some(b), ..) if distance_between_lines(a.inputs, b.inputs) < 0.015 => {
                distance_between_lines(a.result, b.result)
            }
            (None, None, Cases::Lines(_), Cases::Lines(_)) => 0.0,
            _ => f32::MAX,
        }
    }

    pub fn differs_from(&self, other: &Cases) -> bool {
        (0..self.len()).any(|case| self.distance(other, case) > 0.01)
    }
}

impl Value {
    /// Keeps only the first few numbers.
    #[must_use]
    pub fn cut_to(mut self, size: usize) -> Value {
        if let Value::Numbers(numbers) = &mut self {
            numbers.truncate(size);
        }
        self
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = match self {
            Value::Numbers(numbers) => numbers,
            Value::Text(text) if start_of(text, LONGEST_TEXT) == text => {
                return out.write_str(text);
            }
            Value::Text(text) => return write!(out, "{}...", start_of(text, LONGEST_TEXT)),
        };
        let written = |number: &f32| {
            // Adding 0 turns -0 into 0.
            if number.fract() == 0.0 { format!("{}", number + 0.0) } else { format!("{number:.3}") }
        };
        // A matrix is written by its columns.
        let size = if numbers.len() > 4 { numbers.len().isqrt() } else { 4 };
        let mut vectors = Vec::new();
        for vector in numbers.chunks(size) {
            let list = vector.iter().map(written).collect::<Vec<String>>().join(", ");
            vectors.push(if vector.len() == 1 { list } else { format!("({list})") });
        }
        out.write_str(&vectors.join(" "))
    }
}

/// Returns the largest difference between two lines' numbers, if the text between those is the same.
fn distance_between_lines(a: &str, b: &str) -> f32 {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| regex(r"-?\d+(\.\d+)?(e-?\d+)?"));
    if a == b {
        return 0.0;
    }
    if NUMBER.split(a).ne(NUMBER.split(b)) {
        return f32::MAX;
    }
    let mut largest: f64 = 0.0;
    for (a, b) in NUMBER.find_iter(a).zip(NUMBER.find_iter(b)) {
        let [a, b] = [a, b].map(|number| number.as_str().parse::<f64>().unwrap_or_default());
        largest = largest.max((a - b).abs());
    }
    (largest as f32).min(f32::MAX)
}

/// Deflates the floats' bytes and writes them in base 64, since JSON has no NaN.
fn pack<S: Serializer>(cases: &[impl Pod], serializer: S) -> Result<S::Ok, S::Error> {
    let floats: &[f32] = bytemuck::cast_slice(cases);
    let bytes: Vec<u8> = floats.iter().flat_map(|float| float.to_le_bytes()).collect();
    // Compress only what is small enough to be a stored answer. More only passes through a pipe.
    let level = if bytes.len() < 1 << 18 { Compression::default() } else { Compression::none() };
    let mut encoder = DeflateEncoder::new(Vec::new(), level);
    let deflated = encoder.write_all(&bytes).and_then(|()| encoder.finish());
    serializer.serialize_str(&BASE64_STANDARD.encode(deflated.map_err(serde::ser::Error::custom)?))
}

fn unpack<'de, D: Deserializer<'de>, T: Pod>(deserializer: D) -> Result<Vec<T>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let deflated = BASE64_STANDARD.decode(text).map_err(D::Error::custom)?;
    let mut bytes = Vec::new();
    DeflateDecoder::new(&deflated[..]).read_to_end(&mut bytes).map_err(D::Error::custom)?;
    let (fours, _) = bytes.as_chunks();
    let floats: Vec<f32> = fours.iter().copied().map(f32::from_le_bytes).collect();
    Ok(bytemuck::try_cast_slice(&floats).map_err(D::Error::custom)?.to_vec())
}
