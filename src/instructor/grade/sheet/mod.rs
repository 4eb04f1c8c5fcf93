//! Tables as spreadsheets really save them: in any encoding, with any separator, under a title.

mod columns;
pub mod gradebook;
pub mod roster;

use std::ops::Range;

use anyhow::{Result, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::project::text::Encoding;
use crate::words::letters_and_digits;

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

    /// Finds the columns whose titles are among `titles`, whatever their case and punctuation.
    fn columns(&self, titles: &[&str]) -> Vec<usize> {
        (0..self.cells.len())
            .filter(|&column| titles.contains(&letters_and_digits(self.get(column)).as_str()))
            .collect()
    }
}

impl Sheet {
    /// Tries each separator until one makes some row a header. Returns `None` if none does.
    fn read(file: &[u8], is_header: impl Fn(&Row) -> bool) -> Result<Option<Sheet>> {
        let is_workbook = file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xd0\xcf\x11\xe0");
        ensure!(!is_workbook, "it is a workbook, not text. Save it as CSV.");
        let encoding = Encoding::of(file);
        let text = encoding.decode(file);
        for separator in *b",;\t|" {
            let mut rows = rows(&text, separator).into_iter();
            if let Some(header) = rows.find(&is_header) {
                let sheet = Sheet { text, encoding, separator, header, rows: rows.collect() };
                sheet.ensure_quotes_close()?;
                return Ok(Some(sheet));
            }
        }
        Ok(None)
    }

    /// Refuses a quote that is never closed, which would swallow every student after it.
    fn ensure_quotes_close(&self) -> Result<()> {
        for row in &self.rows {
            for cell in &row.cells {
                let written = &self.text[cell.place.clone()];
                let is_open = written.starts_with('"') && written.matches('"').count() % 2 == 1;
                ensure!(!is_open, "line {} has a quote that is never closed.", row.line);
            }
        }
        Ok(())
    }
}

/// Cuts the text into rows, and leaves out the empty ones.
fn rows(text: &str, separator: u8) -> Vec<Row> {
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    let mut value = vec![0; text.len() + 1];
    let (mut rows, mut row) = (Vec::new(), Row::default());
    let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
    let (mut read, mut written, mut line) = (start, 0, 1);
    loop {
        let (result, taken, given) =
            reader.read_field(&text.as_bytes()[read..], &mut value[written..]);
        read += taken;
        written += given;
        let ends_row = match result {
            ReadFieldResult::InputEmpty => continue,
            ReadFieldResult::Field { record_end } => record_end,
            ReadFieldResult::OutputFull | ReadFieldResult::End => return rows,
        };

        // The reader has also taken the separator after the cell, and any blank lines before a row.
        let mut place = start..read - usize::from(taken > 0);
        if row.cells.is_empty() {
            place.start = place.end - text[place.clone()].trim_start_matches(['\r', '\n']).len();
            row.line = line + count_line_ends(text, start..place.start);
        }
        row.cells.push(Cell { value: tidy(&String::from_utf8_lossy(&value[..written])), place });
        line += count_line_ends(text, start..read);
        start = read;
        written = 0;

        if ends_row {
            if row.cells.iter().any(|cell| !cell.value.is_empty()) {
                rows.push(row);
            }
            row = Row::default();
        }
    }
}

/// Counts each LF, CRLF or CR that ends in `range`.
fn count_line_ends(text: &str, range: Range<usize>) -> usize {
    let is_line_end = |&offset: &usize| match text.as_bytes()[offset..] {
        [b'\r', b'\n', ..] => false,
        [b'\r' | b'\n', ..] => true,
        _ => false,
    };
    range.filter(is_line_end).count()
}

/// Trims blanks and invisible characters, and the quotes that the reader misses after `, `.
fn tidy(value: &str) -> String {
    let is_blank =
        |letter: char| letter.is_whitespace() || "\u{200b}\u{feff}\u{1a}".contains(letter);
    let value = value.trim_matches(is_blank);
    value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value).into()
}
