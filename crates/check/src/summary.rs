//! Verdicts as Markdown, for the pages that GitHub shows.

use crate::Verdict;

/// Writes a table of the scores, and then each message.
pub fn markdown(verdicts: &[Verdict]) -> String {
    if verdicts.is_empty() {
        return String::new();
    }
    let mut page = "| task | result | points |\n|---|---|---|\n".to_owned();
    for Verdict { id, status, score, max, extra, .. } in verdicts {
        let extra = if *extra { " extra" } else { "" };
        page += &format!("| {id} | {status} | {score}/{max}{extra} |\n");
    }
    page += &format!("\n{}\n", totals(verdicts));
    for Verdict { id, message, .. } in verdicts.iter().filter(|one| !one.message.is_empty()) {
        // Markdown shows what is indented just as it is.
        page += &format!("\n### {id}\n\n    {}\n", message.replace('\n', "\n    "));
    }
    page
}

pub fn totals(verdicts: &[Verdict]) -> String {
    let (score, max) = Verdict::points(verdicts.iter().filter(|task| !task.extra));
    let (extra, most_extra) = Verdict::points(verdicts.iter().filter(|task| task.extra));
    format!("{score} of {max} points, and {extra} of {most_extra} for extra credit.")
}
