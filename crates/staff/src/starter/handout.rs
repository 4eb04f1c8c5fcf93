//! Filling in the `{{blanks}}` of a handout, so that nothing in assignment.toml is typed twice.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use check::write_up::EXTRA_CREDIT;
use glsl::regex;
use project::layout::HANDOUT_PARTS;
use project::{Assignment, Choice, Folder, Task, layout, section, text};

/// Fills in each blank. `{{tag}}` and the like come from the assignment. Any other `{{name}}` is
/// replaced by instructor/handout/name.md.
pub fn filled(page: &str, assignment: &Assignment, master: &Folder) -> Result<String> {
    let with_parts = replace_blanks(page, |name| match fact(name, assignment) {
        Some(fact) => Ok(fact),
        None => {
            let part = master.read(&layout::join(HANDOUT_PARTS, &format!("{name}.md")))?;
            Ok(text::decode(&part).trim_end().to_owned())
        }
    })?;
    replace_blanks(&with_parts, |name| {
        fact(name, assignment).context("one shared part cannot hold another")
    })
}

fn replace_blanks(page: &str, filling: impl Fn(&str) -> Result<String>) -> Result<String> {
    let (mut filled, mut done) = (String::new(), 0);
    for blank in regex(r"\{\{[a-z][a-z0-9-]*\}\}").find_iter(page) {
        let name = blank.as_str().trim_matches(['{', '}']);
        filled += &page[done..blank.start()];
        filled += &filling(name).with_context(|| format!("cannot fill in {}", blank.as_str()))?;
        done = blank.end();
    }
    Ok(filled + &page[done..])
}

fn fact(name: &str, assignment: &Assignment) -> Option<String> {
    Some(match name {
        "name" => assignment.name.clone(),
        "tag" => assignment.tag.clone(),
        "write-up" => assignment.write_up.file.clone(),
        "points" => assignment.full_marks().to_string(),
        "tasks" => task_table(assignment),
        _ => return None,
    })
}

fn task_table(assignment: &Assignment) -> String {
    let row = |task: &Task| {
        let files: Vec<String> = task.files().map(|file| format!("`{}`", file.path)).collect();
        let extra = match &task.sections[..] {
            [] if task.extra => " extra".into(),
            [] => String::new(),
            sections => format!(", {}", section::in_words(sections)),
        };
        if files.is_empty() {
            let criteria =
                if task.criteria.is_empty() { "a person marks it" } else { &task.criteria };
            let criteria = criteria.trim().replace('\n', " ").replace('|', "\\|");
            return format!("| {} | {criteria} | {}{extra} |", task.id, task.points);
        }
        format!("| [{0}](#{0}) | {1} | {2}{extra} |", task.id, files.join(", "), task.points)
    };
    let (mut marks, mut total) = (Vec::new(), 0.0);
    for (process, points) in assignment.process_marks() {
        marks.push(format!("{} {points}", process.name()));
        total += points;
    }

    let title = if assignment.tasks.is_empty() { "what earns it" } else { "file" };
    let mut rows = vec![format!("| task | {title} | points |"), "|---|---|---|".to_owned()];
    rows.extend(assignment.marked().filter(|task| !task.extra).map(row));
    if !marks.is_empty() {
        let marks = marks.join(", ");
        rows.push(format!("| [how you worked](#what-to-turn-in) | {marks} | {total} |"));
    }
    rows.extend(assignment.marked().filter(|task| task.extra).map(row));
    let mut table = rows.join("\n");

    let names: BTreeSet<&String> = assignment.marked().flat_map(|task| &task.sections).collect();
    for name in names {
        let own = assignment.marked().filter(|task| section::is_among(Some(name), &task.sections));
        let points = assignment.full_marks() + own.map(|task| task.points).sum::<f64>();
        table += &format!("\n\nIn section {name}, this assignment is out of {points} points.");
    }
    table
}

pub fn blank_write_up(assignment: &Assignment) -> String {
    let mut text = String::new();
    for question in &assignment.write_up.questions {
        text += &format!("{question}:\n\n");
    }
    let extras: Vec<&Task> = assignment.marked().filter(|task| task.extra).collect();
    if !extras.is_empty() {
        text += &format!("{EXTRA_CREDIT} (yes or no, then where the code is):\n");
    }
    for task in extras {
        text += &format!("{}:\n", task.id);
    }
    text
}
