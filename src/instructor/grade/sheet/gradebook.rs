//! Filling one column of an export from Canvas, Blackboard, Moodle or Brightspace.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::columns::{self, ID_TITLES, bare_id};
use super::roster::Student;
use super::{Row, Sheet};
use crate::instructor::grade::folder::GradesFolder;
use crate::instructor::grade::grades::{Grade, State};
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
                "no row has the titles of a gradebook's export (ID, Username, Email address or OrgDefinedId).",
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
        let (mut scores, mut remarks) = (BTreeMap::new(), Vec::new());
        let has_decimal_commas = self.has_decimal_commas();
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
                None if grade.state == State::Excused && !grade.provisional => {
                    // Only Canvas has a word for it.
                    if self.sheet.header.columns(&["sisloginid", "sisuserid"]).is_empty() {
                        remarks.push(format!(
                            "not filled in: {} is excused. Set that by hand",
                            grade.id
                        ));
                    } else {
                        scores.insert(row.line, "EX".into());
                    }
                }
                None => remarks.push(format!("not filled in: {} is {}", grade.id, grade.summary())),
                Some(_) if old.eq_ignore_ascii_case("EX") => {
                    remarks.push(format!("not filled in: {} is excused", grade.id))
                }
                Some(score) => {
                    if let Some(old) = number_in(old).filter(|&old| old != score) {
                        remarks
                            .push(format!("replaced: {} had {old}, and now has {score}", grade.id));
                    }
                    if grade.stale {
                        remarks.push(format!("check: {} is {}", grade.id, grade.summary()));
                    }
                    let point = if has_decimal_commas { "," } else { "." };
                    scores.insert(row.line, score.to_string().replace('.', point));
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

        let text = self.narrowed(&scores);
        let ending = if self.ending.is_empty() { "csv" } else { &self.ending };
        let name = format!("gradebook-filled.{ending}");
        folder.write(&name, &self.sheet.encoding.encode(&text))?;
        let column = self.sheet.header.get(self.score_column).into();
        Ok(Filled { path: folder.path(&name), column, count: scores.len(), remarks })
    }

    /// Reads what the column is out of. Canvas has a row for that, and others a heading.
    fn points_possible(&self) -> Option<f64> {
        if let Some(row) = self.sheet.rows.iter().find(|row| row.get(0) == "Points Possible") {
            return number_in(row.get(self.score_column));
        }
        let heading = self.sheet.header.get(self.score_column);
        let (_, rest) = heading.split_once("Total Pts: ").or(heading.split_once("MaxPoints:"))?;
        number_in(rest.split([' ', ']', '>']).next()?)
    }

    /// Writes the sheet with only the columns to keep, and with these `scores`, by line. Each other
    /// cell, and all that is between the rows, stays as it was written.
    fn narrowed(&self, scores: &BTreeMap<usize, String>) -> String {
        let Sheet { text, header, rows, .. } = &self.sheet;
        let separator = char::from(self.sheet.separator).to_string();
        let kept = columns::to_keep(&self.sheet, self.id_column, self.score_column);
        let (mut narrowed, mut done) = (String::new(), 0);
        for row in [header].into_iter().chain(rows) {
            let (Some(first), Some(last)) = (row.cells.first(), row.cells.last()) else { continue };
            let mut cells: Vec<String> = Vec::new();
            for &column in &kept {
                // A spreadsheet may leave out a row's last empty cells.
                let old = row.cells.get(column).map_or("", |cell| &text[cell.place.clone()]);
                cells.push(match scores.get(&row.line).filter(|_| column == self.score_column) {
                    Some(new) if old.starts_with('"') || new.contains(&separator) => {
                        format!("\"{new}\"")
                    }
                    Some(new) => new.clone(),
                    None => old.into(),
                });
            }
            narrowed += &text[done..first.place.start];
            narrowed += &cells.join(&separator);
            done = last.place.end;
        }
        narrowed + &text[done..]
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
