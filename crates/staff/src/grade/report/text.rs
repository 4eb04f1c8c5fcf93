//! Grades as plain text: each student's feedback, and the class's table.

use anyhow::Result;
use check::Verdict;
use project::{Process, printable, section};

use crate::grade::marks::overrides::is_stock;
use crate::grade::{Grade, Rubric};

type CellOf = fn(&Grade) -> Option<String>;

/// The columns that the table has only if someone has a value for them.
const OCCASIONAL: [(&str, CellOf); 4] = [
    ("team", |grade| grade.team.as_deref().map(not_a_formula)),
    ("section", |grade| grade.section.as_deref().map(not_a_formula)),
    ("out of", |grade| grade.section.as_ref().and(grade.out_of).map(|points| points.to_string())),
    ("adjustment", |grade| (grade.adjustment != 0.0).then(|| grade.adjustment.to_string())),
];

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
    match &verdict.sections[..] {
        [] if verdict.extra => format!("{standing} (extra)"),
        [] => standing,
        sections => format!("{standing} ({})", section::in_words(sections)),
    }
}

/// Writes the CSV, with a column for each mark.
pub fn table(rubric: &Rubric, grades: &[Grade]) -> Result<Vec<u8>> {
    let ids: Vec<&str> = rubric.items().map(|item| item.id.as_str()).collect();
    let mut table = csv::Writer::from_writer(Vec::new());
    let titles =
        ["id", "state", "score", "provisional", "commit", "days late", "verified", "penalty"];
    let mut used = OCCASIONAL.to_vec();
    used.retain(|(_, cell_of)| grades.iter().any(|grade| cell_of(grade).is_some()));
    let more_titles: Vec<&str> = used.iter().map(|(title, _)| *title).collect();
    table.write_record([&titles, &ids[..], &["remarks"], &more_titles].concat())?;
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
        row.extend(used.iter().map(|(_, cell_of)| cell(cell_of(grade))));
        table.write_record(row)?;
    }
    Ok(table.into_inner()?)
}

pub fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

/// Makes text that a spreadsheet will not take for a formula, even if it splits cells at `;` or tabs.
pub fn not_a_formula(text: &str) -> String {
    let text = printable(text).replace(['\n', '\t'], " ").replace(';', ",");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
