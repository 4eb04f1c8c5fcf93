//! Finding a gradebook's columns: those that name the students, and the one to fill.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};

use super::roster::Student;
use super::{Row, Sheet};
use crate::course::git::resembles_tag;
use crate::words::{letters_and_digits, start_of};

/// Where two match as many students, the later wins.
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

/// Lists the columns to write. An import takes every other assignment's column as its grades, and
/// an old export would so undo them.
pub fn to_keep(sheet: &Sheet, id_column: usize, score_column: usize) -> BTreeSet<usize> {
    let header = &sheet.header;
    let mut kept = BTreeSet::from([id_column, score_column]);
    kept.extend(header.columns(&[ID_TITLES, &[END_OF_LINE, EXPORT_TIME]].concat()));
    // Brightspace asks for no names. Elsewhere the first column has them, in any language.
    if header.columns(&[END_OF_LINE]).is_empty() {
        kept.extend(header.columns(NAME_TITLES));
        kept.extend(title_in(header.get(0)).is_none().then_some(0));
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

/// Finds the column to fill, by the text that the user `wanted` or else by the tag.
pub fn score_column(sheet: &Sheet, wanted: Option<&str>, tag: &str) -> Result<usize> {
    let columns = writable_columns(sheet);
    let assignments: Vec<&Column<'_>> =
        columns.iter().filter(|column| column.title.is_some()).collect();
    let name = letters_and_digits(wanted.unwrap_or(tag));

    let is_exact = |column: &&Column<'_>| {
        let is_name = |text: &str| letters_and_digits(text) == name;
        is_name(column.heading) || column.title.is_some_and(is_name)
    };
    let is_likely = |column: &&Column<'_>| match (wanted, column.title) {
        (Some(_), _) => letters_and_digits(column.heading).contains(&name),
        (None, None) => false,
        (None, Some(title)) => {
            let is_empty = students(sheet).all(|row| ["", "-"].contains(&row.get(column.index)));
            // "Assignment 5" will do for assn5, but "Quiz 5" will not.
            let starts_alike = start_of(&letters_and_digits(title), 3) == start_of(&name, 3);
            (assignments.len() == 1 && is_empty) || (starts_alike && resembles_tag(title, tag))
        }
    };
    let mut found: Vec<&Column<'_>> = columns.iter().filter(is_exact).collect();
    if found.is_empty() {
        found = columns.iter().filter(is_likely).collect();
    }
    if let [only] = found[..] {
        return Ok(only.index);
    }

    let choices = if found.is_empty() { assignments } else { found };
    let headings: Vec<&str> = choices.iter().map(|column| column.heading).collect();
    ensure!(
        !headings.is_empty(),
        "no column's title is an assignment's. Create the assignment and export it again, or name \
         its column with --column."
    );
    bail!(
        "it is not clear which column to fill. Choose with --column, from: {}.",
        headings.join("; ")
    )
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
        return Some(item.split_once(": ").map_or(item, |(_, title)| title));
    }
    let (title, number) = heading.trim_end_matches(')').rsplit_once(['(', '|'])?;
    number.parse::<u64>().ok()?;
    Some(title.split('[').next()?.trim())
}
