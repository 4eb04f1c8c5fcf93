//! Tables as spreadsheets really save them: as a workbook or as text, in any encoding, with any
//! separator, under a title.

mod columns;
pub mod gradebook;
pub mod roster;

use std::io::Cursor;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Reader, SheetType};
use csv_core::{ReadFieldResult, ReaderBuilder};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use project::{letters_and_digits, text};

const SEPARATORS: &[u8] = b",;\t|";

pub struct Sheet {
    /// With its line ends as they were.
    text: String,
    encoding: &'static Encoding,
    has_byte_order_mark: bool,
    separator: u8,
    header: Row,
    /// The rows under the header that are not empty.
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
    /// Finds the table whose first row `is_header`. Returns `None` if there is none.
    fn read(
        file: &[u8],
        separators: &[u8],
        is_header: impl Fn(&Row) -> bool,
    ) -> Result<Option<Sheet>> {
        if !is_workbook(file) {
            return Sheet::read_text(file, separators, &is_header);
        }
        let mut found = Vec::new();
        for (name, csv) in sheets_as_csv(file)? {
            found.extend(Sheet::read_text(&csv, b",", &is_header)?.map(|sheet| (name, sheet)));
        }
        if let [(first, _), (second, _), ..] = &found[..] {
            bail!(
                "its sheets `{first}` and `{second}` both have such a table. Save one of them alone."
            );
        }
        Ok(found.pop().map(|(_, sheet)| sheet))
    }

    /// Tries each separator until one makes some row a header.
    fn read_text(
        file: &[u8],
        separators: &[u8],
        is_header: &dyn Fn(&Row) -> bool,
    ) -> Result<Option<Sheet>> {
        let (text, encoding) = text::decode_as_written(file);
        ensure!(
            !text.contains('\0'),
            "it is not text, or it is UTF-16 with no byte-order mark. Save it as CSV in UTF-8."
        );
        let has_byte_order_mark = Encoding::for_bom(file).is_some();
        for &separator in separators {
            let mut rows = rows(&text, separator).into_iter();
            if let Some(header) = rows.find(is_header) {
                let rows = rows.collect();
                let sheet = Sheet { text, encoding, has_byte_order_mark, separator, header, rows };
                sheet.ensure_quotes_close()?;
                return Ok(Some(sheet));
            }
        }
        Ok(None)
    }

    /// Encodes a text as this sheet's was.
    fn encode(&self, text: &str) -> Vec<u8> {
        let text = format!("{}{text}", if self.has_byte_order_mark { "\u{feff}" } else { "" });
        // encoding_rs reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(&text).0.into()
        }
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

/// Tells an .xlsx, .ods or .xls file by its first bytes, which are a zip's or an older Office file's.
fn is_workbook(file: &[u8]) -> bool {
    file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Returns each sheet's name, and the sheet as CSV. Its lines have the numbers of its rows.
fn sheets_as_csv(file: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
    let unreadable =
        "it is a workbook that cannot be read. Take off any password, or save it as CSV";
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(file)).context(unreadable)?;
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let cells = workbook.worksheet_range(&sheet.name).context(unreadable)?;
        let (first_row, _) = cells.start().unwrap_or_default();
        let mut csv = csv::Writer::from_writer(vec![b'\n'; first_row as usize]);
        for row in cells.rows() {
            csv.write_record(row.iter().map(ToString::to_string))?;
        }
        sheets.push((sheet.name, csv.into_inner()?));
    }
    Ok(sheets)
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
