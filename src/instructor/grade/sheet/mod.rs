//! Tables as spreadsheets really save them: in any encoding, with any separator, under a title.

pub mod gradebook;
pub mod roster;

use std::ops::Range;

use anyhow::{Result, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::asset::text::Encoding;

pub struct Sheet {
    /// With its line ends and its byte-order mark as they were.
    text: String,
    encoding: Encoding,
    separator: u8,
    header: Row,
    /// Those under the header that are not empty.
    rows: Vec<Row>,
}

#[derive(Clone, Default)]
struct Row {
    line: usize,
    cells: Vec<Cell>,
}

#[derive(Clone)]
struct Cell {
    /// Without quotes, or blanks at its ends.
    value: String,
    /// Where it is in the text, quotes included.
    place: Range<usize>,
}

impl Row {
    fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.value)
    }

    /// The columns whose titles are among `titles`, whatever their case, blanks and punctuation.
    fn columns(&self, titles: &[&str]) -> Vec<usize> {
        (0..self.cells.len())
            .filter(|&column| titles.contains(&&*squeezed(self.get(column))))
            .collect()
    }
}

fn squeezed(title: &str) -> String {
    title.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

impl Sheet {
    /// The separator is the one that makes some row a header. `None` if none does.
    fn read(file: &[u8], is_header: impl Fn(&Row) -> bool) -> Result<Option<Sheet>> {
        let is_workbook = file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xd0\xcf\x11\xe0");
        ensure!(!is_workbook, "it is a workbook, not text. Save it as CSV.");
        let encoding = Encoding::of(file);
        let text = encoding.decode(file);
        let with = |separator: u8| {
            let mut rows = rows(&text, separator).into_iter().skip_while(|row| !is_header(row));
            Some((separator, rows.next()?, rows.collect::<Vec<_>>()))
        };
        let Some((separator, header, rows)) = b",;\t|".iter().copied().find_map(with) else {
            return Ok(None);
        };
        // A quote that is never closed would swallow every student after it.
        let unclosed = rows.iter().find(|row| {
            row.cells.iter().any(|cell| {
                let written = &text[cell.place.clone()];
                written.starts_with('"') && written.matches('"').count() % 2 == 1
            })
        });
        ensure!(
            unclosed.is_none(),
            "line {} has a quote that is never closed.",
            unclosed.map_or(0, |row| row.line)
        );
        Ok(Some(Sheet { text, encoding, separator, header, rows }))
    }
}

fn rows(text: &str, separator: u8) -> Vec<Row> {
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    let (mut rows, mut row, mut buffer) = (Vec::new(), Row::default(), vec![0; text.len() + 1]);
    let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
    let (mut read, mut written, mut line) = (start, 0, 1);
    loop {
        let (result, taken, given) =
            reader.read_field(&text.as_bytes()[read..], &mut buffer[written..]);
        (read, written) = (read + taken, written + given);
        let record_end = match result {
            ReadFieldResult::InputEmpty => continue,
            ReadFieldResult::Field { record_end } => record_end,
            ReadFieldResult::OutputFull | ReadFieldResult::End => return rows,
        };
        // The reader has also taken the separator or line end after the cell, and any blank lines before.
        let end = read - usize::from(taken > 0);
        let skipped = if row.cells.is_empty() {
            text[start..end].len() - text[start..end].trim_start_matches(['\r', '\n']).len()
        } else {
            0
        };
        let line_ends = |range: Range<usize>| {
            range
                .filter(
                    |&at| matches!(&text.as_bytes()[at..], [b'\n', ..] | [b'\r', 0..=9 | 11.., ..]),
                )
                .count()
        };
        if row.cells.is_empty() {
            row.line = line + line_ends(start..start + skipped);
        }
        line += line_ends(start..read);
        let value = String::from_utf8_lossy(&buffer[..written]);
        let value = value.trim_matches(|letter: char| {
            letter.is_whitespace() || "\u{200b}\u{feff}\u{1a}".contains(letter)
        });
        // After `, ` the reader does not see a quote as one.
        let value =
            value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
        row.cells.push(Cell { value: value.into(), place: start + skipped..end });
        (start, written) = (read, 0);
        if record_end {
            rows.extend(
                Some(std::mem::take(&mut row))
                    .filter(|row| row.cells.iter().any(|cell| !cell.value.is_empty())),
            );
        }
    }
}
