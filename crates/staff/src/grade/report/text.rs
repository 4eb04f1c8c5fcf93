//! Grades as plain text: each student's feedback, the class's table, and the term's.

use std::collections::BTreeMap;

use anyhow::Result;
use check::Verdict;
use project::{Process, printable};

use crate::grade::grades::{Grade, State, rounded};
use crate::grade::marks::overrides::is_stock;
use crate::grade::totals::Column;
use crate::grade::{Rubric, id_key};

pub fn feedback(grade: &Grade) -> String {
    let mut text = format!("{}: {}\n", grade.id, grade.summary());
    if let Some(commit) = &grade.commit {
        text += &format!("Commit {commit}\n");
    }
    for note in &grade.notes {
        text += &format!("{note}\n");
    }
    for words in typed(&grade.overridden, &grade.comment) {
        text += &format!("From the marker: {words}\n");
    }
    for verdict in grade.verdicts() {
        let Verdict { id, score, max, message, overridden, comment, .. } = verdict;
        text += &format!("\n{id:16} {score:>4}/{max:<3} {}\n", standing(verdict));
        for line in message.lines() {
            text += &format!("    {line}\n");
        }
        for words in typed(overridden, comment) {
            text += &format!("    From the marker: {words}\n");
        }
    }
    printable(&text)
}

/// Lists what a person has typed, as a mark's reason or as a comment.
pub fn typed<'a>(
    reason: &'a Option<String>,
    comment: &'a Option<String>,
) -> impl Iterator<Item = &'a String> {
    reason.iter().chain(comment).filter(|words| !is_stock(words))
}

/// Says in a word or two where a verdict stands.
pub fn standing(verdict: &Verdict) -> String {
    let standing = match (verdict.owed, &verdict.overridden) {
        (true, None) if Process::Commits.is(&verdict.id) => "suggested".into(),
        (true, _) => "to be marked".into(),
        (false, Some(_)) => "marked by hand".into(),
        (false, None) => verdict.status.to_string().to_lowercase(),
    };
    standing + if verdict.extra { " (extra)" } else { "" }
}

/// Writes the CSV, with a column for each mark.
pub fn table(rubric: &Rubric, grades: &[Grade]) -> Result<Vec<u8>> {
    let ids: Vec<&str> = rubric.items().map(|item| item.id.as_str()).collect();
    let mut table = csv::Writer::from_writer(Vec::new());
    let titles =
        ["id", "state", "score", "provisional", "commit", "days late", "verified", "penalty"];
    table.write_record([&titles, &ids[..], &["remarks"]].concat())?;
    for grade in grades {
        let mut row = vec![
            not_a_formula(&grade.id),
            grade.state.name().into(),
            cell(grade.score),
            cell(grade.score.and(Some(yes_or_no(grade.provisional)))),
            cell(grade.commit.as_ref()),
            cell(grade.late.as_ref().map(|late| late.days)),
            cell(grade.late.as_ref().map(|late| yes_or_no(late.verified))),
            cell(grade.score.and(Some(grade.penalty))),
        ];
        for id in &ids {
            row.push(cell(grade.verdict(id).map(|verdict| verdict.score)));
        }
        row.push(not_a_formula(&grade.concerns().join(" ")));
        table.write_record(row)?;
    }
    Ok(table.into_inner()?)
}

/// Writes the term's CSV, with a column for each assignment.
pub fn term_table(columns: &[Column]) -> Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let titles = [
        "total",
        "out of",
        "percent",
        "provisional",
        "free days used",
        "free assignments used",
        "remarks",
    ];
    table.write_record([&["id"], &names[..], &titles].concat())?;
    // Each student's grades, one for each column. Their id's capitals may differ between those.
    let mut rows: BTreeMap<String, Vec<Option<&Grade>>> = BTreeMap::new();
    for (index, column) in columns.iter().enumerate() {
        for grade in column.grades.values() {
            let row = rows.entry(id_key(&grade.id)).or_insert_with(|| vec![None; columns.len()]);
            row[index] = Some(grade);
        }
    }
    for grades in rows.values() {
        table.write_record(term_row(grades, columns))?;
    }
    Ok(table.into_inner()?)
}

/// Makes one student's row. An excused assignment adds to neither the total nor what it is out of.
/// One with no score keeps the total provisional.
fn term_row(grades: &[Option<&Grade>], columns: &[Column]) -> Vec<String> {
    let id = grades.iter().flatten().last().map_or("", |grade| &grade.id);
    let (mut row, mut remarks) = (vec![not_a_formula(id)], Vec::new());
    let (mut total, mut out_of, mut is_provisional) = (0.0, 0.0, false);
    let (mut free_days, mut free_assignments) = (0, 0);
    for (column, &grade) in columns.iter().zip(grades) {
        let is_excused = grade.is_some_and(Grade::is_finally_excused);
        let is_final = is_excused || grade.and_then(Grade::final_score).is_some();
        let score = grade.and_then(|grade| grade.score);
        row.push(if is_excused { State::Excused.name().into() } else { cell(score) });
        total += score.unwrap_or(0.0);
        out_of += if is_excused { 0.0 } else { column.out_of };
        is_provisional |= !is_final;
        if !is_final || grade.is_some_and(|grade| grade.stale && !is_excused) {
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
        out_of.to_string(),
        cell((out_of > 0.0).then(|| rounded(100.0 * total / out_of))),
        yes_or_no(is_provisional).into(),
        free_days.to_string(),
        free_assignments.to_string(),
        not_a_formula(&remarks.join(" ")),
    ]);
    row
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

/// Makes text that a spreadsheet will not take for a formula, even if it splits cells at `;` or tabs.
fn not_a_formula(text: &str) -> String {
    let text = printable(text).replace(['\n', '\t'], " ").replace(';', ",");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
