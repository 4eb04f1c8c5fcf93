//! Filling one column of an export from Canvas, Blackboard, Moodle or Brightspace.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use project::{choices, files, flags, some_of};

use super::columns::{ID_TITLES, System, bare_id};
use super::roster::Student;
use super::{Row, Sheet, columns, is_workbook};
use crate::grade::Rubric;
use crate::grade::folder::{GradesFolder, paths_in};
use crate::grade::grades::{Grade, rounded};

/// Moodle offers a colon too.
const SEPARATORS: &[u8] = b",;\t|:";

const FILLED_NAME: &str = "gradebook-filled";

/// The flags that go with `glapp grade --gradebook`.
#[derive(Clone, Default, clap::Args)]
pub struct Filling {
    /// Part of the title of the gradebook's column, if it cannot be told from the tag
    #[arg(long, value_name = "TEXT", requires = "gradebook")]
    pub column: Option<String>,
    /// Convert the scores to the column's maximum, if that is not the assignment's
    #[arg(long, requires = "gradebook")]
    pub scale: bool,
    /// Write the scores as they are, though the column has another maximum
    #[arg(long, requires = "gradebook", conflicts_with = "scale")]
    pub no_scale: bool,
    /// The column's maximum, where the export has none, as Moodle's [default: the assignment's]
    #[arg(long, value_name = "POINTS", requires = "gradebook", value_parser = clap::value_parser!(u32).range(1..))]
    pub out_of: Option<u32>,
    /// What to do with a score that is over the column's maximum
    #[arg(long, value_name = "WHAT", requires = "gradebook", value_parser = flags::choice::<OverMaximum>())]
    pub over_maximum: Option<OverMaximum>,
}

choices! {
    /// What becomes of a score that extra credit has taken over the column's maximum.
    pub enum OverMaximum {
        Keep = "keep", "write it as it is, since you have set the gradebook to allow that";
        Cap = "cap", "write the maximum in its place";
    }
}

pub struct Gradebook {
    sheet: Sheet,
    system: System,
    ending: String,
    id_column: usize,
    score_column: usize,
    /// What a student is marked out of, unless their grade says.
    full_marks: f64,
    filling: Filling,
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

/// Removes the copy that an earlier run has filled, so that nobody imports old scores. It stays if
/// it is this run's `export`.
pub fn remove_filled(folder: &GradesFolder, export: Option<&Path>) {
    for path in paths_in(&folder.path("")) {
        let is_export =
            export.is_some_and(|export| path.canonicalize().ok() == export.canonicalize().ok());
        if path.file_stem().is_some_and(|stem| stem == FILLED_NAME) && !is_export {
            let _ = std::fs::remove_file(path); // if it cannot be removed, it cannot be replaced either
        }
    }
}

impl Gradebook {
    pub fn read(
        path: &Path,
        filling: &Filling,
        rubric: &Rubric,
        class: &[Student],
    ) -> Result<Gradebook> {
        let file = files::read(path)?;
        let read = || -> Result<Gradebook> {
            let is_header = |row: &Row| row.cells.len() > 1 && !row.columns(ID_TITLES).is_empty();
            let sheet = Sheet::read(&file, SEPARATORS, is_header)?.context(
                "no row has the titles of a gradebook's export (ID, Username, Email address or \
                 OrgDefinedId). Export it in English.",
            )?;
            let (wanted, ending) = (filling.column.as_deref(), files::ending(path));
            Ok(Gradebook {
                id_column: columns::id_column(&sheet, class)?,
                score_column: columns::score_column(&sheet, wanted, [&rubric.tag, &rubric.name])?,
                ending: if ending.is_empty() || is_workbook(&file) { "csv".into() } else { ending },
                system: System::of(&sheet),
                full_marks: rubric.full_marks,
                filling: filling.clone(),
                sheet,
            })
        };
        read().with_context(|| format!("cannot use {}", path.display()))
    }

    /// Returns what the column is out of. Fails if its students' scores are out of something else, and
    /// the flags do not say what to do about that.
    fn maximum(&self, grades: &[Grade]) -> Result<f64> {
        let filling = &self.filling;
        let stated = self.points_possible().or(filling.out_of.map(f64::from));
        ensure!(
            stated.is_some() || !filling.scale,
            "it does not say what the column is out of. Give that with --out-of."
        );
        // An export may be one section's.
        let ids: BTreeSet<String> =
            self.sheet.rows.iter().map(|row| bare_id(row.get(self.id_column))).collect();
        let listed = grades.iter().filter(|grade| ids.contains(&bare_id(&grade.id)));
        let mut maxima: Vec<f64> =
            listed.map(|grade| grade.out_of.unwrap_or(self.full_marks)).collect();
        maxima.sort_by(f64::total_cmp);
        maxima.dedup();

        let maximum = stated.or(maxima.first().copied()).unwrap_or(self.full_marks);
        let in_words: Vec<String> = maxima.iter().map(f64::to_string).collect();
        ensure!(
            maxima.iter().all(|one| *one == maximum) || filling.scale || filling.no_scale,
            "the column is out of {maximum}, and these scores are out of {}. Give --scale to \
             convert them, or --no-scale to write them as they are.",
            in_words.join(" or ")
        );
        Ok(maximum)
    }

    /// Writes a copy that has the final scores, and no other student's row.
    pub fn fill(&self, grades: &[Grade], folder: &GradesFolder) -> Result<Filled> {
        let maximum = self.maximum(grades).context("no gradebook was written")?;
        let mut unmatched: BTreeMap<String, &Grade> =
            grades.iter().map(|grade| (bare_id(&grade.id), grade)).collect();
        let (mut cells, mut remarks, mut too_high) = (BTreeMap::new(), Vec::new(), Vec::new());
        let point = if self.has_decimal_commas() { "," } else { "." };
        for row in columns::students(&self.sheet) {
            let (id, old) = (row.get(self.id_column), row.get(self.score_column));
            let Some(grade) = unmatched.remove(&bare_id(id)) else {
                let (line, name) = (row.line, row.get(0));
                remarks.push(format!("only in the gradebook: line {line}, {name} {id}"));
                continue;
            };
            let id = &grade.id;
            let Some(score) = grade.final_score() else {
                if !grade.is_finally_excused() {
                    remarks.push(format!("not filled in: {id} is {}", grade.summary()));
                } else if self.system == System::Canvas {
                    cells.insert(row.line, "EX".into()); // only Canvas has a word for excused
                } else {
                    remarks.push(format!("not filled in: {id} is excused. Set that by hand"));
                }
                continue;
            };
            if old.eq_ignore_ascii_case("EX") {
                remarks.push(format!("not filled in: {id} is excused"));
                continue;
            }

            let out_of = grade.out_of.unwrap_or(self.full_marks);
            let mut score = if self.filling.scale && out_of > 0.0 {
                rounded(score * maximum / out_of)
            } else {
                score
            };
            if score > maximum {
                too_high.push(id);
                if self.filling.over_maximum == Some(OverMaximum::Cap) {
                    remarks.push(format!("capped: {id} has {score}"));
                    score = maximum;
                }
            }
            if let Some(old) = number_in(old).filter(|&old| old != score) {
                remarks.push(format!("replaced: {id} had {old}, and now has {score}"));
            }
            cells.insert(row.line, score.to_string().replace('.', point));
        }
        self.ensure_it_takes(&too_high, maximum)?;
        for grade in unmatched.values() {
            remarks.push(format!("not in the gradebook: {}", grade.id));
        }
        if self.points_possible().is_none() {
            remarks.push(format!(
                "the export has no maximum, so the column is taken to be out of {maximum}"
            ));
        }

        let name = format!("{FILLED_NAME}.{}", self.ending);
        folder.write(&name, &self.sheet.encode(&self.narrowed(&cells)))?;
        let column = self.sheet.header.get(self.score_column).into();
        Ok(Filled { path: folder.path(&name), column, count: cells.len(), remarks })
    }

    /// Fails if the system would not take the scores of these students, which are over the maximum.
    fn ensure_it_takes(&self, too_high: &[&String], maximum: f64) -> Result<()> {
        let (harm, setting) = match self.system {
            System::Moodle => ("Moodle would reject the whole file", "unlimited grades"),
            System::Brightspace => ("Brightspace would cap them", "Can Exceed"),
            System::Canvas | System::Other => return Ok(()),
        };
        ensure!(
            too_high.is_empty() || self.filling.over_maximum.is_some(),
            "no gradebook was written. These have more than the column's maximum of {maximum}: {}. {harm}. \
             Switch on \"{setting}\" there and give --over-maximum keep, or give --over-maximum cap.",
            some_of(too_high)
        );
        Ok(())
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

    /// Writes the sheet with only the columns to keep, and with these `scores`, by line. A student
    /// with none is left out, since their old cell would undo any mark that was entered since the export.
    /// All else stays as it was written.
    fn narrowed(&self, scores: &BTreeMap<usize, String>) -> String {
        let Sheet { text, header, rows, .. } = &self.sheet;
        let separator = char::from(self.sheet.separator).to_string();
        let kept = columns::to_keep(&self.sheet, self.id_column, self.score_column);
        let (mut narrowed, mut done) = (String::new(), 0);
        let students: BTreeSet<usize> =
            columns::students(&self.sheet).map(|row| row.line).collect();
        for row in [header].into_iter().chain(rows) {
            let (Some(first), Some(last)) = (row.cells.first(), row.cells.last()) else { continue };
            if students.contains(&row.line) && !scores.contains_key(&row.line) {
                done = last.place.end;
                continue;
            }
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
        // Moodle's decimal mark follows the user's language, not the separator, and a point always works.
        self.system != System::Moodle && !uses('.') && (uses(',') || self.sheet.separator == b';')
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
