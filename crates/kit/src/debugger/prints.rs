//! What a pixel's calls of `print()` were given.

use std::fmt;

use serde::Serialize;

use glsl::diagnostic::Origin;

#[derive(Default)]
pub struct Prints {
    /// In the order in which they ran.
    pub listed: Vec<Print>,
    /// How many numbers were printed after those.
    pub unlisted_numbers: usize,
}

pub struct Print {
    pub origin: Origin,
    /// How many numbers make a column.
    pub rows: usize,
    /// Column by column.
    pub numbers: Vec<Number>,
}

/// As JSON each is a number, but a NaN or an infinity is null.
#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub enum Number {
    Float(f32),
    Whole(i64),
    Bool(u8),
}

impl Number {
    /// Takes its bits, and its type as readout.glsl numbers them.
    pub fn from_bits(bits: u32, kind: u32) -> Number {
        match kind {
            0 => Number::Float(f32::from_bits(bits)),
            1 => Number::Whole(bits.cast_signed().into()),
            2 => Number::Whole(bits.into()),
            _ => Number::Bool(bits as u8),
        }
    }

    pub fn as_float(self) -> f32 {
        match self {
            Number::Float(number) => number,
            Number::Whole(number) => number as f32,
            Number::Bool(bit) => bit.into(),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Number::Float(number) => write!(out, "{number:?}"),
            Number::Whole(number) => write!(out, "{number}"),
            Number::Bool(bit) => write!(out, "{}", bit == 1),
        }
    }
}

impl Print {
    /// Writes the value, with each vector or column in brackets.
    pub fn text(&self) -> String {
        let mut columns = Vec::new();
        for column in self.numbers.chunks(self.rows.max(1)) {
            let numbers: Vec<String> = column.iter().map(Number::to_string).collect();
            let numbers = numbers.join(", ");
            columns.push(if self.rows > 1 { format!("({numbers})") } else { numbers });
        }
        columns.join(" ")
    }
}

impl Prints {
    pub fn line_count(&self) -> usize {
        self.listed.len() + usize::from(self.unlisted_numbers > 0)
    }

    /// Writes a line for one print. The line after them says what is not listed.
    pub fn line(&self, index: usize) -> String {
        let Some(print) = self.listed.get(index) else {
            return format!("and {} more numbers. Print fewer to see them.", self.unlisted_numbers);
        };
        format!("{}:{}: {}", print.origin.file.display(), print.origin.number, print.text())
    }
}
