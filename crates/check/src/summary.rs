//! Verdicts as Markdown, for the pages that GitHub shows.

use std::collections::BTreeSet;

use project::section;

use crate::Verdict;

/// Writes a table of the scores, and then each message.
pub fn markdown(verdicts: &[Verdict]) -> String {
    if verdicts.is_empty() {
        return String::new();
    }
    let mut page = "| task | result | points |\n|---|---|---|\n".to_owned();
    for verdict @ Verdict { id, status, score, max, .. } in verdicts {
        let points = format!("{score}/{max} {}", verdict.label());
        page += &format!("| {id} | {status} | {} |\n", points.trim_end());
    }
    page += &format!("\n{}\n", totals(verdicts));
    for Verdict { id, message, .. } in verdicts.iter().filter(|one| !one.message.is_empty()) {
        // Markdown shows what is indented just as it is.
        page += &format!("\n### {id}\n\n    {}\n", message.replace('\n', "\n    "));
    }
    page
}

/// Adds up the points, and says what those of each section with more to do come to.
pub fn totals(verdicts: &[Verdict]) -> String {
    let (score, max) = Verdict::points(verdicts.iter().filter(|task| !task.extra));
    let (extra, most_extra) = Verdict::points(verdicts.iter().filter(|task| task.extra));
    let mut words = if most_extra > 0.0 {
        format!("{score} of {max} points, and {extra} of {most_extra} for extra credit.")
    } else {
        format!("{score} of {max} points.")
    };

    let names: BTreeSet<&String> = verdicts.iter().flat_map(|task| &task.sections).collect();
    for name in names {
        let is_theirs = |task: &&Verdict| section::is_among(Some(name), &task.sections);
        let ids: Vec<&str> = verdicts.iter().filter(is_theirs).map(|task| &*task.id).collect();
        let (score, max) =
            Verdict::points(verdicts.iter().filter(|task| !task.extra || is_theirs(task)));
        words += &format!(
            "\nSection {name} must also do {}, and so has {score} of {max} points.",
            ids.join(", ")
        );
    }
    words
}
