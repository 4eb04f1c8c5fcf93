//! What a probe gives: a row of cases, each a pixel's three numbers or a line of text.

use std::io::{Read, Write};
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use glam::Vec3;
use regex_lite::Regex;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::shader::text::regex;
use crate::term::task::TaskFile;
use crate::words::start_of;

/// Pixels on a side of a panel.
pub const SIDE: usize = 16;
pub const CASES_PER_PANEL: usize = SIDE * SIDE;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cases {
    /// Panel by panel, each from its bottom row.
    Numbers(#[serde(serialize_with = "pack", deserialize_with = "unpack")] Vec<Vec3>),
    /// Each is `what was tried: what came`.
    Lines(Vec<String>),
    /// An OpenGL call at that file and line was at fault, so nothing was drawn.
    Refused { place: String, words: String },
}

/// A student's cases, and those that they should have been.
#[derive(Clone)]
pub struct Mismatch {
    pub expected: Cases,
    pub found: Cases,
}

impl Cases {
    /// Takes the cases from a row of panels, as a probe draws it.
    pub fn from_picture(pixels: &[[f32; 4]]) -> Cases {
        let width = pixels.len() / SIDE;
        let mut cases = Vec::new();
        for left in (0..width).step_by(SIDE) {
            for row in pixels.chunks(width) {
                for pixel in &row[left..left + SIDE] {
                    // Round away the driver's own digits, which would stop the answers compressing.
                    cases.push((Vec3::from_slice(pixel) * 8192.0).round() / 8192.0);
                }
            }
        }
        Cases::Numbers(cases)
    }

    pub fn len(&self) -> usize {
        match self {
            Cases::Numbers(cases) => cases.len(),
            Cases::Lines(cases) => cases.len(),
            Cases::Refused { .. } => 0,
        }
    }

    /// Returns the largest difference in one case. Two numbers that are both not finite are equal.
    pub fn distance(&self, other: &Cases, case: usize) -> f32 {
        match (self, other) {
            (Cases::Numbers(a), Cases::Numbers(b)) if case < a.len().min(b.len()) => {
                match (a[case].is_finite(), b[case].is_finite()) {
                    (true, true) => (a[case] - b[case]).abs().max_element(),
                    (false, false) => 0.0,
                    _ => f32::MAX,
                }
            }
            (Cases::Lines(a), Cases::Lines(b)) => match (a.get(case), b.get(case)) {
                (Some(a), Some(b)) => distance_between_lines(a, b),
                (None, None) => 0.0,
                _ => f32::MAX,
            },
            (Cases::Refused { words: a, .. }, Cases::Refused { words: b, .. }) if a == b => 0.0,
            _ => f32::MAX,
        }
    }

    /// Lists the indices of the cases that are too far from the expected ones.
    pub fn wrong_ones(&self, expected: &Cases, tolerance: f32) -> Vec<usize> {
        (0..expected.len()).filter(|&case| self.distance(expected, case) > tolerance).collect()
    }

    /// Says what was expected and what came, unless they agree.
    pub fn first_fault(&self, expected: &Cases, file: &TaskFile) -> Option<String> {
        let wrong = self.wrong_ones(expected, file.tolerance);
        match (self, expected) {
            (Cases::Refused { place, words }, _) | (_, Cases::Refused { place, words }) => {
                Some(format!("{place}: {words}"))
            }
            (_, Cases::Lines(_)) => self.describe_line(expected, *wrong.first()?),
            (_, Cases::Numbers(numbers)) => self.describe_panel(numbers, &wrong, file),
        }
    }

    fn describe_line(&self, expected: &Cases, case: usize) -> Option<String> {
        let (what, expected) = expected.line(case)?;
        let found = self.line(case).map_or("nothing".into(), |(_, found)| found);
        Some(format!("{what}: expected {expected}, got {found}."))
    }

    /// Returns what was tried, and the start of what came.
    fn line(&self, case: usize) -> Option<(&str, String)> {
        let Cases::Lines(lines) = self else { return None };
        let (what, value) = lines.get(case)?.split_once(": ")?;
        let start = start_of(value, 60);
        Some((what, if start == value { value.into() } else { format!("{start}...") }))
    }

    /// Describes one case of the first panel that has more wrong ones than its slack allows.
    fn describe_panel(
        &self,
        expected: &[Vec3],
        wrong: &[usize],
        file: &TaskFile,
    ) -> Option<String> {
        let panels = file.panels.iter().zip(expected.chunks(CASES_PER_PANEL));
        for (index, (name, panel)) in panels.enumerate() {
            let wrong: Vec<usize> =
                wrong.iter().copied().filter(|case| case / CASES_PER_PANEL == index).collect();
            if wrong.len() as f32 <= file.slack * panel.len() as f32 {
                continue;
            }
            let case = *wrong.get(wrong.len() / 2)?;
            let found = match self {
                Cases::Numbers(found) => found.get(case).copied(),
                _ => None,
            };
            let size = numbers_in_use(panel).max(numbers_in_use(found.as_slice()));
            let found = found.map_or("nothing".into(), |found| written(found, size));
            return Some(format!(
                "For {name}: expected {}, got {found}. {} of {} cases are wrong.",
                written(expected[case], size),
                wrong.len(),
                panel.len()
            ));
        }
        None
    }
}

/// Returns the largest difference between two lines' numbers, if all around those is the same.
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

/// Counts how many of the three numbers a panel uses. A probe leaves the others 0.
fn numbers_in_use(panel: &[Vec3]) -> usize {
    if panel.iter().any(|case| case.z != 0.0) {
        3
    } else if panel.iter().any(|case| case.y != 0.0) {
        2
    } else {
        1
    }
}

fn written(case: Vec3, size: usize) -> String {
    let numbers = case.to_array().map(|number| format!("{:.3}", number + 0.0)); // never -0
    let list = numbers[..size].join(", ");
    if size == 1 { list } else { format!("({list})") }
}

/// Deflates the floats' bytes and writes them in base 64, since JSON has no NaN.
fn pack<S: Serializer>(cases: &[Vec3], serializer: S) -> Result<S::Ok, S::Error> {
    let bytes: Vec<u8> = cases.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes).collect();
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    let deflated = encoder.write_all(&bytes).and_then(|()| encoder.finish());
    serializer.serialize_str(&BASE64_STANDARD.encode(deflated.map_err(serde::ser::Error::custom)?))
}

fn unpack<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Vec3>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let deflated = BASE64_STANDARD.decode(text).map_err(D::Error::custom)?;
    let mut bytes = Vec::new();
    DeflateDecoder::new(&deflated[..]).read_to_end(&mut bytes).map_err(D::Error::custom)?;
    let (fours, _) = bytes.as_chunks();
    let floats: Vec<f32> = fours.iter().copied().map(f32::from_le_bytes).collect();
    Ok(floats.chunks_exact(3).map(Vec3::from_slice).collect())
}
