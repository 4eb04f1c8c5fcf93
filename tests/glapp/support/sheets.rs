//! Tables as spreadsheets save them.

use std::io::{Cursor, Write};

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn zipped(files: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Makes a workbook of these sheets. A cell of digits is stored as a number.
pub fn xlsx(sheets: &[&[&[&str]]]) -> Vec<u8> {
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut files, mut names, mut relations) = (Vec::new(), String::new(), String::new());
    for (number, rows) in (1..).zip(sheets) {
        let mut xml = String::new();
        for (row, cells) in (1..).zip(*rows) {
            xml += &format!("<row r='{row}'>");
            for (column, text) in ('A'..).zip(*cells) {
                xml += &match text.parse::<u64>() {
                    Ok(_) => format!("<c r='{column}{row}'><v>{text}</v></c>"),
                    Err(_) => {
                        format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>")
                    }
                };
            }
            xml += "</row>";
        }
        files.push((
            format!("xl/worksheets/{number}.xml"),
            format!("<worksheet><sheetData>{xml}</sheetData></worksheet>"),
        ));
        names += &format!("<sheet name='Sheet{number}' sheetId='{number}' r:id='r{number}'/>");
        relations += &format!(
            "<Relationship Id='r{number}' Type='{relation}/worksheet' Target='worksheets/{number}.xml'/>"
        );
    }
    let top =
        format!("<Relationship Id='r' Type='{relation}/officeDocument' Target='xl/workbook.xml'/>");
    files.push(("_rels/.rels".into(), format!("<Relationships>{top}</Relationships>")));
    files.push((
        "xl/workbook.xml".into(),
        format!("<workbook xmlns:r='{relation}'><sheets>{names}</sheets></workbook>"),
    ));
    files.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{relations}</Relationships>"),
    ));
    zipped(&files)
}

/// Makes a workbook of one sheet, which ends in empty rows and columns as LibreOffice's do.
pub fn ods(rows: &[&[&str]]) -> Vec<u8> {
    let cell = |text: &&str| {
        format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let rest = "<table:table-cell table:number-columns-repeated='16000'/>";
    let row = |cells: &&[&str]| {
        format!(
            "<table:table-row>{}{rest}</table:table-row>",
            cells.iter().map(cell).collect::<String>()
        )
    };
    let table = format!(
        "<table:table table:name='Sheet1'>{}<table:table-row table:number-rows-repeated='1048000'>{rest}</table:table-row></table:table>",
        rows.iter().map(row).collect::<String>()
    );
    zipped(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        (
            "content.xml".into(),
            format!(
                "<office:document-content><office:body><office:spreadsheet>{table}</office:spreadsheet></office:body></office:document-content>"
            ),
        ),
    ])
}
