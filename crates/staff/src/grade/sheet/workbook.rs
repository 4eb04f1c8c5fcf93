//! Workbooks: .xlsx, .xls and .ods.

use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Reader, SheetType};

/// Tells one by its first bytes, which are a zip's or an older Office file's.
pub fn is_workbook(file: &[u8]) -> bool {
    file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Returns each sheet's name, and the sheet as CSV. Its lines have the numbers of its rows.
pub fn sheets_as_csv(file: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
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
