//! Finding a gradebook's columns: those that name the students, and the one to fill.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use project::words::words;

use super::roster::Student;
use super::{Row, Sheet};

/// The titles of columns that hold ids. If two match as many students, the later in this list wins.
pub const ID_TITLES: &[&str] = &[
    "emailaddress",
    "idnumber",
    "orgdefinedid",
    "id",
    "studentid",
    "sisuserid",
    "username",
    "sisloginid",
];

/// The other columns that say who a student is.
const NAME_TITLES: &[&str] = &[
    "student",
    "lastname",
    "surname",
    "firstname",
    "fullname",
    "identifier",
    "integrationid",
    "rootaccount",
    "section",
];

/// Brightspace needs this column last.
const END_OF_LINE: &str = "endoflineindicator";
/// By this column, Moodle refuses a file that is older than the grades that it would replace.
const EXPORT_TIME: &str = "lastdownloadedfromthiscourse";

/// The system that exported the gradebook. Each has its own rules for an import.
#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Canvas,
    Moodle,
    Brightspace,
    /// Blackboard, or a sheet of the instructor's own.
    Other,
}

impl System {
    pub fn of(sheet: &Sheet) -> System {
        let has = |titles: &[&str]| !sheet.header.columns(titles).is_empty();
        let has_in_heading =
            |words: &str| sheet.header.cells.iter().any(|cell| cell.value.contains(words));
        if has(&["sisloginid", "sisuserid"]) {
            System::Canvas
        } else if has(&[END_OF_LINE]) || has_in_heading(" Points Grade") {
            System::Brightspace
        } else if has(&[EXPORT_TIME]) || has_in_heading(" (Real)") {
            System::Moodle
        } else {
            System::Other
        }
    }
}

/// Lists the columns to write. An import takes every other assignment's column as its grades, and
/// an old export would so undo them.
pub fn to_keep(sheet: &Sheet, id_column: usize, score_column: usize) -> BTreeSet<usize> {
    let header = &sheet.header;
    let mut kept = BTreeSet::from([id_column, score_column]);
    kept.extend(header.columns(&[ID_TITLES, &[END_OF_LINE, EXPORT_TIME]].concat()));
    // Brightspace asks for no names. Elsewhere the first column has them, in any language.
    if header.columns(&[END_OF_LINE]).is_empty() {
        kept.extend(header.columns(NAME_TITLES));
        if title_in(header.get(0)).is_none() {
            kept.insert(0);
        }
    }
    kept
}

/// Lists the students' rows. Canvas's "Points Possible" and "Manual Posting" rows have no ids.
pub(super) fn students(sheet: &Sheet) -> impl Iterator<Item = &Row> {
    let id_columns = sheet.header.columns(ID_TITLES);
    sheet.rows.iter().filter(move |row| {
        let is_id = |&column: &usize| {
            !row.get(column).is_empty() && row.get(column) != sheet.header.get(column)
        };
        id_columns.iter().any(is_id)
    })
}

/// Drops an id's case, an email's domain, Brightspace's `#`, and the zeros that a spreadsheet drops from a number.
pub fn bare_id(id: &str) -> String {
    let id = id.trim_start_matches('#');
    let id = id.split('@').next().unwrap_or(id).to_lowercase();
    id.parse::<u128>().map_or(id, |number| number.to_string())
}

/// Finds the column in which most of the class is found.
pub fn id_column(sheet: &Sheet, class: &[Student]) -> Result<usize> {
    let mut ids: BTreeMap<String, &str> = BTreeMap::new();
    for Student { id, .. } in class {
        if let Some(other) = ids.insert(bare_id(id), id) {
            bail!("a gradebook cannot tell the students {other} and {id} apart. Rename one.");
        }
    }
    let found_in = |column: usize| -> Vec<&Row> {
        sheet.rows.iter().filter(|row| ids.contains_key(&bare_id(row.get(column)))).collect()
    };
    let columns = ID_TITLES.iter().flat_map(|title| sheet.header.columns(&[title]));
    let best = columns.max_by_key(|&column| found_in(column).len());
    let column = best.filter(|&column| !found_in(column).is_empty()).context(
        "none of the class's ids is in it. Name the repositories by login or by student id.",
    )?;

    let mut lines = BTreeMap::new();
    for row in found_in(column) {
        if let Some(first) = lines.insert(bare_id(row.get(column)), row.line) {
            bail!("{} is on both line {first} and line {}. Keep one.", row.get(column), row.line);
        }
    }
    Ok(column)
}

/// A column that could be filled.
struct Column<'a> {
    index: usize,
    heading: &'a str,
    /// The assignment's title, if the heading is an assignment's.
    title: Option<&'a str>,
}

/// Finds the column to fill: by the text that the user `wanted`, or else by the assignment's `names`.
pub fn score_column(sheet: &Sheet, wanted: Option<&str>, names: [&str; 2]) -> Result<usize> {
    let columns = writable_columns(sheet);
    let is_named = |column: &&Column<'_>| {
        let titles = [column.heading, column.title.unwrap_or(column.heading)].map(plain_title);
        match wanted {
            Some(wanted) => titles.contains(&plain_title(wanted)),
            None => names.iter().any(|name| titles.contains(&plain_title(name))),
        }
    };
    let mut found: Vec<&Column<'_>> = columns.iter().filter(is_named).collect();
    if let Some(wanted) = wanted.filter(|_| found.is_empty()) {
        found = columns.iter().filter(|column| has_part(column.heading, wanted)).collect();
    }
    if let [only] = found[..] {
        return Ok(only.index);
    }

    if found.is_empty() {
        found = columns.iter().filter(|column| column.title.is_some()).collect();
    }
    let headings: Vec<&str> = found.iter().map(|column| column.heading).collect();
    ensure!(
        !headings.is_empty(),
        "no column's title is an assignment's. Create the assignment and export it again, or name \
         its column with --column."
    );
    bail!(
        "no column is plainly this assignment's. Create it and export again, or choose with --column, from: {}.",
        headings.join("; ")
    )
}

/// Writes a title so that `Assignment 5` and `assn5` are the same. `Assignment 1.5` and `assn15` are not.
fn plain_title(title: &str) -> String {
    let mut plain = String::new();
    for word in words(title) {
        if plain.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            plain.push('.');
        }
        plain += &word;
    }
    plain.replace("assignment", "assn")
}

/// Looks for part of a heading. A number must be whole there: `assn1` is no part of `assn10`.
fn has_part(heading: &str, part: &str) -> bool {
    let (heading, part) = (plain_title(heading), plain_title(part));
    let ends_in_number = part.ends_with(char::is_numeric);
    let is_whole = |start: usize| {
        !(ends_in_number && heading[start + part.len()..].starts_with(char::is_numeric))
    };
    heading.match_indices(&part).any(|(start, _)| is_whole(start))
}

fn writable_columns(sheet: &Sheet) -> Vec<Column<'_>> {
    let id_columns = sheet.header.columns(ID_TITLES);
    let mut columns = Vec::new();
    for index in 1..sheet.header.cells.len() {
        let is_read_only = sheet.rows.iter().any(|row| row.get(index) == "(read only)");
        let heading = sheet.header.get(index);
        // Moodle can export each grade in several ways, and takes back only the points.
        let is_derived = ["(Percentage)", "(Letter)", "(Feedback)", " total (Real)"]
            .iter()
            .any(|end| heading.ends_with(end));
        if !is_read_only && !is_derived && !id_columns.contains(&index) {
            columns.push(Column { index, heading, title: title_in(heading) });
        }
    }
    columns
}

/// Reads Brightspace's `Title Points Grade <Numeric MaxPoints:100>`, Moodle's `Assignment: Title (Real)`,
/// Canvas's `Title (123)`, or Blackboard's `Title [Total Pts: 100 Score] |123`.
fn title_in(heading: &str) -> Option<&str> {
    if let Some((title, _)) = heading.split_once(" Points Grade") {
        return Some(title);
    }
    if let Some(item) = heading.strip_suffix(" (Real)") {
        // A quiz or a forum keeps its kind in its title, so that it is never taken unasked.
        return Some(item.strip_prefix("Assignment: ").unwrap_or(item));
    }
    let (title, number) = heading.trim_end_matches(')').rsplit_once(['(', '|'])?;
    number.parse::<u64>().ok()?;
    Some(title.split('[').next()?.trim())
}
