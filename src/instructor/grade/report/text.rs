//! Grades as plain text: each student's feedback, and the class's table.

use anyhow::Result;

use crate::course::verdict::Verdict;
use crate::instructor::grade::grades::Grade;
use crate::term::assignment::Process;
use crate::words::printable;

pub fn feedback(grade: &Grade) -> String {
    let mut text = format!("{}: {}\n", grade.id, grade.summary());
    if let Some(commit) = &grade.commit {
        text += &format!("Commit {commit}\n");
    }
    for note in &grade.notes {
        text += &format!("{note}\n");
    }
    for verdict in grade.verdicts() {
        let Verdict { id, score, max, message, overridden, .. } = verdict;
        text += &format!("\n{id:16} {score:>4}/{max:<3} {}\n", standing(verdict));
        for line in message.lines() {
            text += &format!("    {line}\n");
        }
        if let Some(reason) = overridden {
            text += &format!("    From the marker: {reason}\n");
        }
    }
    printable(&text)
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

/// Writes the CSV, with a column for each of the `ids`.
pub fn table(ids: &[&str], grades: &[Grade]) -> Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let titles =
        ["id", "state", "score", "provisional", "commit", "days late", "verified", "penalty"];
    table.write_record([&titles, ids, &["remarks"]].concat())?;
    for grade in grades {
        let mut row = vec![
            inert(&grade.id),
            grade.state.name().into(),
            cell(grade.score),
            cell(grade.score.and(Some(yes_or_no(grade.provisional)))),
            cell(grade.commit.as_ref()),
            cell(grade.late.as_ref().map(|late| late.days)),
            cell(grade.late.as_ref().map(|late| yes_or_no(late.verified))),
            cell(grade.score.and(Some(grade.penalty))),
        ];
        for id in ids {
            let verdict = grade.verdicts().find(|verdict| verdict.id == *id);
            row.push(cell(verdict.map(|verdict| verdict.score)));
        }
        row.push(inert(&grade.concerns().join(" ")));
        table.write_record(row)?;
    }
    Ok(table.into_inner()?)
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

/// Makes text that a spreadsheet will not take for a formula, even if it splits cells at `;` or tabs.
fn inert(text: &str) -> String {
    let text = printable(text).replace(['\n', '\t'], " ").replace(';', ",");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
