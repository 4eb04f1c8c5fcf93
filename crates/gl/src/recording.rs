//! The OpenGL calls that a task has made, as checks/recorder.rs prints them.

use std::fmt;

/// Nothing in it can be trusted, since students' code can print too.
pub struct Call {
    pub name: String,
    /// The file and the line that made it.
    pub place: String,
    numbers: Vec<f64>,
    pub bytes: Option<Vec<u8>>,
}

/// Why a call was not made, or what OpenGL had against it.
#[derive(Debug)]
pub struct Refusal {
    pub place: String,
    /// These hold none of the call's own numbers, so the same mistake always has the same words.
    pub words: String,
}

impl Call {
    /// Reads `NAME PLACE NUMBER... xHEX`. Returns `None` for any other line.
    pub fn parse(line: &str) -> Option<Call> {
        let mut words = line.split(' ');
        let (name, place) = (words.next()?.to_owned(), words.next()?.to_owned());
        let mut call = Call { name, place, numbers: Vec::new(), bytes: None };
        for word in words {
            match word.strip_prefix('x') {
                Some(digits) => call.bytes = Some(from_hex(digits)?),
                None => call.numbers.push(word.parse().ok()?),
            }
        }
        Some(call)
    }

    /// Returns an argument as a float. One that is missing is 0.
    pub fn float(&self, index: usize) -> f32 {
        self.numbers.get(index).map_or(0.0, |&number| number as f32)
    }

    pub fn signed(&self, index: usize) -> i32 {
        self.numbers.get(index).map_or(0, |&number| number as i32)
    }

    pub fn unsigned(&self, index: usize) -> u32 {
        self.numbers.get(index).map_or(0, |&number| number as u32)
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(self.bytes.as_deref().unwrap_or_default()).replace('\0', "")
    }

    pub fn refusal(&self, why: &str) -> Refusal {
        Refusal { place: self.place.clone(), words: format!("{} {why}.", self.name) }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.place, self.words)
    }
}

impl std::error::Error for Refusal {}

fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let byte_at = |start: usize| u8::from_str_radix(digits.get(start..start + 2)?, 16).ok();
    (0..digits.len()).step_by(2).map(byte_at).collect()
}
