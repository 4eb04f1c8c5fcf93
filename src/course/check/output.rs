//! What a probe gives: a row of cases, each a pixel's three numbers or a line of text.

use std::io::{Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use glam::Vec3;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::course::Part;

/// Pixels on a side of a panel.
pub const SIDE: usize = 16;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Output {
    /// Panel by panel, each from its bottom row.
    Numbers(#[serde(serialize_with = "pack", deserialize_with = "unpack")] Vec<Vec3>),
    /// Each is `what was tried: what came`.
    Lines(Vec<String>),
}

impl Output {
    /// From a row of panels, as a probe draws it.
    pub fn from_picture(pixels: &[[f32; 4]]) -> Output {
        let width = pixels.len() / SIDE;
        let case = |case: usize| {
            let (panel, row, column) = (case / (SIDE * SIDE), case / SIDE % SIDE, case % SIDE);
            // Finer digits are the driver's own, and would only stop the answers compressing.
            (Vec3::from_slice(&pixels[row * width + panel * SIDE + column]) * 8192.0).round()
                / 8192.0
        };
        Output::Numbers((0..pixels.len()).map(case).collect())
    }

    pub fn len(&self) -> usize {
        match self {
            Output::Numbers(cases) => cases.len(),
            Output::Lines(cases) => cases.len(),
        }
    }

    /// The largest difference in one case. Two numbers that are both not finite do not differ.
    pub fn distance(&self, other: &Output, case: usize) -> f32 {
        match (self, other) {
            (Output::Numbers(a), Output::Numbers(b)) if case < a.len().min(b.len()) => {
                match (a[case].is_finite(), b[case].is_finite()) {
                    (true, true) => (a[case] - b[case]).abs().max_element(),
                    (false, false) => 0.0,
                    _ => f32::MAX,
                }
            }
            (Output::Lines(a), Output::Lines(b)) if a.get(case) == b.get(case) => 0.0,
            _ => f32::MAX,
        }
    }

    pub fn wrong_cases(&self, expected: &Output, part: &Part) -> impl Iterator<Item = usize> {
        (0..expected.len()).filter(|&case| self.distance(expected, case) > part.tolerance)
    }

    /// What was expected and what came, unless they agree.
    pub fn first_fault(&self, expected: &Output, part: &Part) -> Option<String> {
        let wrong: Vec<usize> = self.wrong_cases(expected, part).collect();
        let Output::Numbers(numbers) = expected else {
            let [expected, found] = [expected, self].map(|output| output.line(*wrong.first()?));
            let (what, expected) = expected?;
            return Some(format!(
                "{what}: expected {expected}, got {}.",
                found.map_or("nothing".into(), |(_, found)| found)
            ));
        };
        part.panels.iter().zip(numbers.chunks(SIDE * SIDE)).enumerate().find_map(
            |(index, (name, panel))| {
                let wrong: Vec<usize> =
                    wrong.iter().copied().filter(|case| case / (SIDE * SIDE) == index).collect();
                if wrong.len() as f32 <= part.slack * panel.len() as f32 {
                    return None;
                }
                let size =
                    (1..3).rfind(|&axis| panel.iter().any(|case| case[axis] != 0.0)).unwrap_or(0)
                        + 1;
                let [expected, found] =
                    [expected, self].map(|output| output.numbers(wrong[wrong.len() / 2], size));
                Some(format!(
                    "For {name}: expected {expected}, got {found}. {} of {} cases are wrong.",
                    wrong.len(),
                    panel.len()
                ))
            },
        )
    }

    fn line(&self, case: usize) -> Option<(&str, String)> {
        let Output::Lines(lines) = self else { return None };
        let (what, value) = lines.get(case)?.split_once(": ")?;
        let cut = value.char_indices().nth(60).map(|(end, _)| format!("{}...", &value[..end]));
        Some((what, cut.unwrap_or(value.into())))
    }

    fn numbers(&self, case: usize, size: usize) -> String {
        let Output::Numbers(cases) = self else { return "nothing".into() };
        let numbers =
            cases.get(case).unwrap_or(&Vec3::NAN).to_array().map(|x| format!("{:.3}", x + 0.0));
        if size == 1 { numbers[0].clone() } else { format!("({})", numbers[..size].join(", ")) }
    }
}

/// JSON has no NaN, so the floats' bytes are deflated and written in base 64.
fn pack<S: Serializer>(cases: &[Vec3], serializer: S) -> Result<S::Ok, S::Error> {
    let bytes: Vec<u8> = cases.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes).collect();
    let mut deflated = DeflateEncoder::new(Vec::new(), Compression::default());
    let deflated = deflated.write_all(&bytes).and_then(|()| deflated.finish());
    serializer.serialize_str(&BASE64_STANDARD.encode(deflated.map_err(serde::ser::Error::custom)?))
}

fn unpack<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Vec3>, D::Error> {
    let deflated =
        BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(D::Error::custom)?;
    let mut bytes = Vec::new();
    DeflateDecoder::new(&deflated[..]).read_to_end(&mut bytes).map_err(D::Error::custom)?;
    let floats: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    Ok(floats.as_chunks().0.iter().copied().map(Vec3::from).collect())
}
