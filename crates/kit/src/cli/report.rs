//! Printing verdicts: as a table, as JSON, or one case in full.

use std::process::ExitCode;

use anyhow::Result;
use check::checker::cases::Value;
use check::checker::example::Example;
use check::{Checker, Status, Verdict, Work, summary};
use project::{Assignment, FORMAT, Task, say, wrong_usage};
use serde_json::{Map, json};

pub fn print_table(verdicts: &[Verdict]) {
    let width = verdicts.iter().map(|task| task.id.len()).max().unwrap_or_default();
    for verdict @ Verdict { id, status, score, max, message, .. } in verdicts {
        let label = verdict.label();
        let message = message.replace('\n', "\n          ");
        let line = format!("{status:7} {id:width$} {score:>4}/{max:<3}{label:6} {message}");
        say!("{}", line.trim_end());
    }
    if !verdicts.is_empty() {
        say!("{}", summary::totals(verdicts));
    }
}

/// Names the tasks that have no code, since the table cannot have them.
pub fn print_marks_by_hand(assignment: &Assignment) {
    let tasks = assignment.marked().filter(|task| !task.has_code());
    let ids: Vec<&str> = tasks.map(|task| task.id.as_str()).collect();
    if !ids.is_empty() {
        say!("A person marks these, as the handout says: {}.", ids.join(", "));
    }
}

pub fn print_json(assignment: &str, verdicts: &[Verdict]) {
    let mut tasks = Vec::new();
    for task in verdicts {
        let mut entry = json!({
            "id": task.id,
            "status": task.status,
            "score": task.score,
            "max": task.max,
            "extra": task.extra,
            "sections": task.sections,
            "message": task.message,
            "mistake": task.mistake,
            "compiles": task.compiles(),
            "stopped": task.is_stopped(),
            "broken": task.broken,
        });
        if task.status == Status::Fail {
            let example = task.example.as_ref();
            entry["case"] = json!(example.map(|example| example.number));
            entry["inputs"] = json!(example.map(inputs_by_name));
            entry["expected"] = json!(example.map(|example| to_json(&example.expected)));
            entry["got"] = json!(example.map(|example| to_json(&example.got)));
        }
        tasks.push(entry);
    }
    let (score, max) = Verdict::points(verdicts.iter());
    let report = json!({ "format": FORMAT, "assignment": assignment, "score": score, "max": max, "tasks": tasks });
    say!("{report:#}");
}

/// If a case makes two calls that each have an input `uv`, they are listed as `uv` and `uv'`.
fn inputs_by_name(example: &Example) -> Map<String, serde_json::Value> {
    let mut inputs = Map::new();
    for (name, value) in &example.inputs {
        let mut name = name.clone();
        while inputs.contains_key(&name) {
            name.push('\'');
        }
        inputs.insert(name, to_json(value));
    }
    inputs
}

/// JSON has no NaN and no infinity, so those are written as text.
fn to_json(value: &Value) -> serde_json::Value {
    let number = |number: &f32| match number.is_finite() {
        true => json!((f64::from(*number) * 1e4).round() / 1e4),
        false => json!(number.to_string()),
    };
    match value {
        Value::Numbers(numbers) => numbers.iter().map(number).collect(),
        Value::Text(text) => json!(text),
    }
}

/// Runs one case of each of the tasks' files, and prints it with its reads.
pub fn print_case(
    checker: &Checker,
    work: &Work,
    tasks: &[&Task],
    case: usize,
) -> Result<ExitCode> {
    let mut examples = Vec::new();
    for file in tasks.iter().flat_map(|task| task.files()) {
        let Some(example) = checker.example(file, work, case)? else { continue };
        say!("{}, case {case}\n{example}", file.path);
        if !example.reads.is_empty() {
            say!("It read the height map {} times, as (u, v, height):", example.reads.len());
        }
        for (number, read) in (1..).zip(&example.reads) {
            say!("{number:>5}  {read}");
        }
        examples.push(example);
    }
    if examples.is_empty() {
        let words = format!(
            "--case {case}: there is no such case, or the task does not run. Check it without --case."
        );
        return Err(wrong_usage(words));
    }
    let are_right = examples.iter().all(|example| example.is_right);
    Ok(if are_right { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
