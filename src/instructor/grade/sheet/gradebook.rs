//! Filling one column of a Canvas or Blackboard export. Every other byte stays as it was.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::roster::Student;
use super::{Row, Sheet, squeezed};
use crate::asset::{files, formats};
use crate::console::{printable, say};
use crate::course::git::near_misses;
use crate::instructor::grade::marks::Grade;
use crate::instructor::grade::out::Out;

/// Where two match as many students, the later wins.
const ID_TITLES: &[&str] = &["id", "studentid", "sisuserid", "username", "sisloginid"];

pub struct Gradebook {
    sheet: Sheet,
    ending: String,
    id_column: usize,
    score_column: usize,
}

impl Gradebook {
    pub fn read(
        path: &Path,
        column: Option<&str>,
        tag: &str,
        class: &[Student],
    ) -> Result<Gradebook> {
        let file = files::read(path)?;
        let read = || {
            let sheet = Sheet::read(&file, |row| {
                row.cells.len() > 1 && !row.columns(ID_TITLES).is_empty()
            })?;
            let sheet = sheet.context("no row has the titles of a Canvas or Blackboard export (ID, SIS Login ID or Username).")?;
            let (id_column, score_column) =
                (id_column(&sheet, class)?, score_column(&sheet, column, tag)?);
            anyhow::Ok(Gradebook { sheet, ending: formats::ending(path), id_column, score_column })
        };
        read().with_context(|| format!("cannot use {}", path.display()))
    }

    /// `full_marks` is the score without extra credit.
    pub fn fill(&self, grades: &[Grade], full_marks: f64, out: &Out) -> Result<()> {
        let Sheet { text, encoding, header, rows, .. } = &self.sheet;
        let mut waiting: BTreeMap<String, &Grade> =
            grades.iter().map(|grade| (normal(&grade.id), grade)).collect();
        let (mut filled, mut copied_to, mut count, mut left) = (String::new(), 0, 0, Vec::new());
        for row in rows.iter().filter(|row| is_student(row, header)) {
            let id = row.get(self.id_column);
            let Some(grade) = waiting.remove(&normal(id)) else {
                left.push(format!("only in the gradebook: line {}, {} {id}", row.line, row.get(0)));
                continue;
            };
            let Some(score) = grade.final_score() else {
                left.push(format!("not filled in: {} is {}", grade.id, grade.outcome()));
                continue;
            };
            let old = row.get(self.score_column);
            match number_in(old) {
                Some(old) if old != score => {
                    left.push(format!("replaced: {} had {old}, and now has {score}", grade.id))
                }
                None if old.eq_ignore_ascii_case("EX") => {
                    left.push(format!("not filled in: {} is excused", grade.id));
                    continue;
                }
                _ => {}
            }
            let (place, cell) = self.cell(row, score);
            filled += &text[copied_to..place.start];
            filled += &cell;
            (copied_to, count) = (place.end, count + 1);
        }
        filled += &text[copied_to..];
        let canvas = rows
            .iter()
            .find(|row| row.get(0) == "Points Possible")
            .map(|row| row.get(self.score_column));
        let blackboard = header
            .get(self.score_column)
            .split_once("Total Pts: ")
            .and_then(|(_, rest)| rest.split([' ', ']']).next());
        let possible =
            canvas.or(blackboard).and_then(number_in).filter(|possible| *possible != full_marks);
        left.extend(possible.map(|possible| {
            format!(
                "check: the column is out of {possible}, and these scores are out of {full_marks}"
            )
        }));
        left.extend(waiting.values().map(|grade| format!("not in the gradebook: {}", grade.id)));

        let name = format!(
            "gradebook-filled.{}",
            if self.ending.is_empty() { "csv" } else { &self.ending }
        );
        out.write(&name, &encoding.encode(&filled))?;
        say!(
            "{}: {count} filled in under {}",
            out.path(&name).display(),
            printable(header.get(self.score_column))
        );
        left.iter().for_each(|line| say!("  {}", printable(line)));
        Ok(())
    }

    /// The text to replace, and `score` as this sheet writes numbers.
    fn cell(&self, row: &Row, score: f64) -> (std::ops::Range<usize>, String) {
        let sheet = &self.sheet;
        let has_decimals = |mark: char| {
            let is_decimal = |text: &str| {
                text.split_once(mark).is_some_and(|(a, b)| {
                    a.parse::<u32>().is_ok() && b.len() <= 2 && b.parse::<u32>().is_ok()
                })
            };
            sheet.rows.iter().flat_map(|row| &row.cells).any(|cell| is_decimal(&cell.value))
        };
        let mut number = score.to_string();
        if number.contains('.')
            && !has_decimals('.')
            && (has_decimals(',') || sheet.separator == b';')
        {
            number = number.replace('.', ",");
        }
        let old = row.cells.get(self.score_column).map(|cell| cell.place.clone());
        if number.contains(char::from(sheet.separator))
            || old.clone().is_some_and(|old| sheet.text[old].starts_with('"'))
        {
            number = format!("\"{number}\"");
        }
        // A spreadsheet may leave out a row's last empty cells.
        let end = row.cells.last().map_or(0, |cell| cell.place.end);
        let padding = char::from(sheet.separator)
            .to_string()
            .repeat((self.score_column + 1).saturating_sub(row.cells.len()));
        (old.unwrap_or(end..end), padding + &number)
    }
}

fn number_in(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok()
}

/// Canvas's "Points Possible" and "Manual Posting" rows have no ids.
fn is_student(row: &Row, header: &Row) -> bool {
    header
        .columns(ID_TITLES)
        .iter()
        .any(|&column| !row.get(column).is_empty() && row.get(column) != header.get(column))
}

/// An id without its case, an email's domain, or the zeros that a spreadsheet drops from a number.
fn normal(id: &str) -> String {
    let id = id.split('@').next().unwrap_or(id).to_lowercase();
    id.parse::<u128>().map_or(id, |number| number.to_string())
}

/// The column in which most of the class is found.
fn id_column(sheet: &Sheet, class: &[Student]) -> Result<usize> {
    let mut ids: BTreeMap<String, &str> = BTreeMap::new();
    for student in class {
        if let Some(other) = ids.insert(normal(&student.id), &student.id) {
            bail!(
                "a gradebook cannot tell the students {other} and {} apart. Rename one.",
                student.id
            );
        }
    }
    let found_in = |column: usize| {
        sheet
            .rows
            .iter()
            .filter(|row| ids.contains_key(&normal(row.get(column))))
            .collect::<Vec<_>>()
    };
    let columns = ID_TITLES.iter().flat_map(|title| sheet.header.columns(&[title]));
    let column = columns
        .max_by_key(|&column| found_in(column).len())
        .filter(|&column| !found_in(column).is_empty());
    let column = column.context(
        "none of the class's ids is in it. Name the repositories by login or by student id.",
    )?;
    let mut lines = BTreeMap::new();
    for row in found_in(column) {
        if let Some(first) = lines.insert(normal(row.get(column)), row.line) {
            bail!("{} is on both line {first} and line {}. Keep one.", row.get(column), row.line);
        }
    }
    Ok(column)
}

fn score_column(
    Sheet { header, rows, .. }: &Sheet,
    wanted: Option<&str>,
    tag: &str,
) -> Result<usize> {
    let is_empty = |column: usize| {
        rows.iter().all(|row| !is_student(row, header) || row.get(column).is_empty())
    };
    let is_writable = |column: &usize| {
        !header.columns(ID_TITLES).contains(column)
            && rows.iter().all(|row| row.get(*column) != "(read only)")
    };
    // Canvas writes `Title (123)`, and Blackboard `Title [Total Pts: 100 Score] |123`.
    let title = |column: usize| {
        let (title, number) = header.get(column).trim_end_matches(')').rsplit_once(['(', '|'])?;
        number.parse::<u64>().ok().and(title.split('[').next()).map(str::trim)
    };
    let all = (1..header.cells.len()).filter(is_writable);
    let assignments: Vec<usize> = all.clone().filter(|&column| title(column).is_some()).collect();
    let name = squeezed(wanted.unwrap_or(tag));
    let exact = all.clone().filter(|&column| {
        [title(column), Some(header.get(column))]
            .iter()
            .flatten()
            .any(|title| squeezed(title) == name)
    });
    let guesses: [Vec<usize>; 2] = match wanted {
        Some(_) => [
            exact.collect(),
            all.filter(|&column| squeezed(header.get(column)).contains(&name)).collect(),
        ],
        None => {
            // "Assignment 5" will do for assn5, but "Quiz 5" will not.
            let is_near = |title: &str| {
                !near_misses(tag, [title].into_iter()).is_empty()
                    && squeezed(title).chars().take(3).eq(name.chars().take(3))
            };
            [
                exact.collect(),
                assignments
                    .iter()
                    .copied()
                    .filter(|&column| {
                        assignments.len() == 1 && is_empty(column)
                            || title(column).is_some_and(is_near)
                    })
                    .collect(),
            ]
        }
    };
    let found = guesses.into_iter().find(|found| !found.is_empty()).unwrap_or_default();
    let choices: Vec<&str> = if found.is_empty() { &assignments } else { &found }
        .iter()
        .map(|&column| header.get(column))
        .collect();
    ensure!(
        !choices.is_empty(),
        "no column's title is an assignment's. Create the assignment and export it again, or name its column with --column."
    );
    ensure!(
        found.len() == 1,
        "it is not clear which column to fill. Choose with --column, from: {}.",
        choices.join("; ")
    );
    Ok(found[0])
}
