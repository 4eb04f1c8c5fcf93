//! Filling one column of a Canvas or Blackboard export. Every other byte stays as it was.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::columns::{self, ID_TITLES, bare_id};
use super::roster::Student;
use super::{Row, Sheet};
use crate::instructor::grade::folder::GradesFolder;
use crate::instructor::grade::grades::Grade;
use crate::project::files;

pub struct Gradebook {
    sheet: Sheet,
    ending: String,
    id_column: usize,
    score_column: usize,
}

/// The copy that was written.
pub struct Filled {
    pub path: PathBuf,
    /// The heading of the column.
    pub column: String,
    pub count: usize,
    /// What was replaced, left out or not matched.
    pub remarks: Vec<String>,
}

impl Gradebook {
    pub fn read(
        path: &Path,
        column: Option<&str>,
        tag: &str,
        class: &[Student],
    ) -> Result<Gradebook> {
        let file = files::read(path)?;
        let read = || -> Result<Gradebook> {
            let is_header = |row: &Row| row.cells.len() > 1 && !row.columns(ID_TITLES).is_empty();
            let sheet = Sheet::read(&file, is_header)?.context(
                "no row has the titles of a Canvas or Blackboard export (ID, SIS Login ID or Username).",
            )?;
            Ok(Gradebook {
                id_column: columns::id_column(&sheet, class)?,
                score_column: columns::score_column(&sheet, column, tag)?,
                ending: files::ending(path),
                sheet,
            })
        };
        read().with_context(|| format!("cannot use {}", path.display()))
    }

    /// Writes a copy with the final scores in it. `full_marks` is the score without extra credit.
    pub fn fill(&self, grades: &[Grade], full_marks: f64, folder: &GradesFolder) -> Result<Filled> {
        let mut unmatched: BTreeMap<String, &Grade> =
            grades.iter().map(|grade| (bare_id(&grade.id), grade)).collect();
        let (mut edits, mut remarks) = (Vec::new(), Vec::new());
        for row in columns::students(&self.sheet) {
            let (id, old) = (row.get(self.id_column), row.get(self.score_column));
            let Some(grade) = unmatched.remove(&bare_id(id)) else {
                remarks.push(format!(
                    "only in the gradebook: line {}, {} {id}",
                    row.line,
                    row.get(0)
                ));
                continue;
            };
            match grade.final_score() {
                None => remarks.push(format!("not filled in: {} is {}", grade.id, grade.summary())),
                Some(_) if old.eq_ignore_ascii_case("EX") => {
                    remarks.push(format!("not filled in: {} is excused", grade.id))
                }
                Some(score) => {
                    if let Some(old) = number_in(old).filter(|&old| old != score) {
                        remarks
                            .push(format!("replaced: {} had {old}, and now has {score}", grade.id));
                    }
                    edits.push(self.edit(row, score));
                }
            }
        }
        if let Some(possible) = self.points_possible().filter(|&possible| possible != full_marks) {
            remarks.push(format!(
                "check: the column is out of {possible}, and these scores are out of {full_marks}"
            ));
        }
        for grade in unmatched.values() {
            remarks.push(format!("not in the gradebook: {}", grade.id));
        }

        // Edit from the end, so that each edit leaves the places of the rest as they were.
        let mut text = self.sheet.text.clone();
        for (place, cell) in edits.iter().rev() {
            text.replace_range(place.clone(), cell);
        }
        let ending = if self.ending.is_empty() { "csv" } else { &self.ending };
        let name = format!("gradebook-filled.{ending}");
        folder.write(&name, &self.sheet.encoding.encode(&text))?;
        let column = self.sheet.header.get(self.score_column).into();
        Ok(Filled { path: folder.path(&name), column, count: edits.len(), remarks })
    }

    /// Reads what the column is out of. Canvas has a row for that, and Blackboard a heading.
    fn points_possible(&self) -> Option<f64> {
        if let Some(row) = self.sheet.rows.iter().find(|row| row.get(0) == "Points Possible") {
            return number_in(row.get(self.score_column));
        }
        let (_, rest) = self.sheet.header.get(self.score_column).split_once("Total Pts: ")?;
        number_in(rest.split([' ', ']']).next()?)
    }

    /// Returns the text to replace, and `score` as this sheet writes numbers.
    fn edit(&self, row: &Row, score: f64) -> (Range<usize>, String) {
        let separator = char::from(self.sheet.separator);
        let mut number = score.to_string();
        if number.contains('.') && self.has_decimal_commas() {
            number = number.replace('.', ",");
        }
        let old = row.cells.get(self.score_column);
        let was_quoted = old.is_some_and(|old| self.sheet.text[old.place.clone()].starts_with('"'));
        if was_quoted || number.contains(separator) {
            number = format!("\"{number}\"");
        }
        if let Some(old) = old {
            return (old.place.clone(), number);
        }
        // A spreadsheet may leave out a row's last empty cells.
        let end = row.cells.last().map_or(0, |cell| cell.place.end);
        let missing = self.score_column + 1 - row.cells.len();
        (end..end, separator.to_string().repeat(missing) + &number)
    }

    fn has_decimal_commas(&self) -> bool {
        let uses = |mark: char| {
            let mut cells = self.sheet.rows.iter().flat_map(|row| &row.cells);
            cells.any(|cell| is_decimal(&cell.value, mark))
        };
        !uses('.') && (uses(',') || self.sheet.separator == b';')
    }
}

/// Tells whether `text` is a number with one or two digits after `mark`.
fn is_decimal(text: &str, mark: char) -> bool {
    let Some((whole, fraction)) = text.split_once(mark) else { return false };
    whole.parse::<u32>().is_ok() && fraction.len() <= 2 && fraction.parse::<u32>().is_ok()
}

fn number_in(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok()
}
