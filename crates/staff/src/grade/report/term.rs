//! The term's table, which `glapp totals` prints: a row for each student, and a column for each assignment.

use std::collections::BTreeMap;

use anyhow::Result;

use super::text::{cell, not_a_formula, yes_or_no};
use crate::grade::grades::{Grade, State, rounded};
use crate::grade::id_key;
use crate::grade::totals::Column;

const TITLES: [&str; 7] = [
    "total",
    "out of",
    "percent",
    "provisional",
    "free days used",
    "free assignments used",
    "remarks",
];

/// Writes it as CSV.
pub fn table(columns: &[Column]) -> Result<Vec<u8>> {
    // Each student's grades, one for each column. Their id's capitals may differ between those.
    let mut rows: BTreeMap<String, Vec<Option<&Grade>>> = BTreeMap::new();
    for (index, column) in columns.iter().enumerate() {
        for grade in column.grades.values() {
            let row = rows.entry(id_key(&grade.id)).or_insert_with(|| vec![None; columns.len()]);
            row[index] = Some(grade);
        }
    }
    let has_sections = rows.values().any(|grades| section_of(grades).is_some());

    let mut table = csv::Writer::from_writer(Vec::new());
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let section = has_sections.then_some("section");
    table.write_record([&["id"], &names[..], &TITLES, section.as_slice()].concat())?;
    for grades in rows.values() {
        let mut cells = row(grades, columns);
        if has_sections {
            cells.push(not_a_formula(section_of(grades).unwrap_or_default()));
        }
        table.write_record(cells)?;
    }
    Ok(table.into_inner()?)
}

/// Returns the section that a student was in last.
fn section_of<'a>(grades: &[Option<&'a Grade>]) -> Option<&'a str> {
    grades.iter().rev().find_map(|&grade| grade?.section.as_deref())
}

/// Makes one student's row. An excused assignment adds to neither the total nor what it is out of.
/// One with no score keeps the total provisional.
fn row(grades: &[Option<&Grade>], columns: &[Column]) -> Vec<String> {
    let id = grades.iter().flatten().last().map_or("", |grade| &grade.id);
    let (mut row, mut remarks) = (vec![not_a_formula(id)], Vec::new());
    let (mut total, mut all_points, mut is_provisional) = (0.0, 0.0, false);
    let (mut weighted_total, mut all_weights) = (0.0, 0.0);
    let (mut free_days, mut free_assignments) = (0, 0);
    for (column, &grade) in columns.iter().zip(grades) {
        if grade.is_some_and(Grade::is_finally_excused) {
            row.push(State::Excused.name().into());
            continue;
        }
        let score = grade.and_then(|grade| grade.score);
        let out_of = grade.and_then(|grade| grade.out_of).unwrap_or(column.out_of);
        row.push(cell(score));
        total += score.unwrap_or(0.0);
        all_points += out_of;

        // With no weight, an assignment weighs as much as its points.
        let weight = column.weight.unwrap_or(out_of);
        let per_point = if out_of > 0.0 { weight / out_of } else { 1.0 };
        weighted_total += per_point * score.unwrap_or(0.0);
        all_weights += weight;

        let is_final = grade.and_then(Grade::final_score).is_some();
        is_provisional |= !is_final;
        if !is_final || grade.is_some_and(|grade| grade.stale) {
            let summary = grade.map_or("not graded".into(), Grade::summary);
            remarks.push(format!("{}: {summary}.", column.name));
            let doubts = grade.iter().flat_map(|grade| &grade.doubts);
            remarks.extend(doubts.map(|doubt| doubt.message.clone()));
        }
        free_days += grade.map_or(0, |grade| grade.spent.days);
        free_assignments += grade.map_or(0, |grade| grade.spent.assignments);
    }
    row.extend([
        rounded(total).to_string(),
        all_points.to_string(),
        cell((all_weights > 0.0).then(|| rounded(100.0 * weighted_total / all_weights))),
        yes_or_no(is_provisional).into(),
        free_days.to_string(),
        free_assignments.to_string(),
        not_a_formula(&remarks.join(" ")),
    ]);
    row
}
