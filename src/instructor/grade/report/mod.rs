//! What a run leaves for people and for other programs.

mod html;

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde_json::json;

use super::exam::{Exam, Picture};
use super::examiner::Facts;
use super::marks::{Grade, Mark, State};
use super::out::{Out, file_name};
use crate::console::{notice, printable, say};
use crate::course::{Course, FORMAT, PROCESS};

pub fn previous_grades(out: &Out) -> Result<Vec<Grade>> {
    #[derive(Deserialize)]
    struct Grades {
        students: Vec<Grade>,
    }
    Ok(out.read_json::<Grades>("grades.json")?.map(|grades| grades.students).unwrap_or_default())
}

/// `work` is the exam, and the solution's scenes to show beside its own.
pub fn write_student(out: &Out, grade: &Grade, work: Option<(&Exam, &[Picture])>) -> Result<()> {
    let name = file_name(&grade.id);
    out.write(&format!("feedback/{name}.txt"), printable(&feedback(grade)).as_bytes())?;
    out.write(&format!("report/students/{name}.html"), html::student(grade, work).as_bytes())?;

    // Similarity checkers want one flat folder for each student.
    let flat = |path: &str| {
        file_name(
            &path
                .trim_start_matches("shaders/")
                .trim_start_matches("src/assignment/")
                .replace('/', "_"),
        )
    };
    let code: BTreeMap<String, &String> = work
        .iter()
        .flat_map(|(exam, _)| &exam.code)
        .map(|(path, text)| (flat(path), text))
        .collect();
    for old in std::fs::read_dir(out.path(&format!("code/{name}"))).into_iter().flatten().flatten()
    {
        if !code.contains_key(&*old.file_name().to_string_lossy()) {
            let _ = std::fs::remove_file(old.path());
        }
    }
    code.iter()
        .try_for_each(|(file, text)| out.write(&format!("code/{name}/{file}"), text.as_bytes()))
}

/// An outage must not wipe what an earlier run wrote.
pub fn write_ungraded(out: &Out, grade: &Grade) -> Result<()> {
    let has_work = out.path(&format!("code/{}", file_name(&grade.id))).exists();
    if has_work && grade.state != State::NoTag { Ok(()) } else { write_student(out, grade, None) }
}

/// Removes what was made for students who have left the class. Their records and overrides stay.
pub fn remove_dropped(out: &Out, before: &[Grade], grades: &[Grade]) {
    for old in before.iter().filter(|old| grades.iter().all(|grade| grade.id != old.id)) {
        let name = file_name(&old.id);
        let _ = std::fs::remove_file(out.path(&format!("feedback/{name}.txt")));
        let _ = std::fs::remove_file(out.path(&format!("report/students/{name}.html")));
        let _ =
            (!name.is_empty()).then(|| std::fs::remove_dir_all(out.path(&format!("code/{name}"))));
    }
}

fn feedback(grade: &Grade) -> String {
    let mut text = format!("{}: {}\n", grade.id, grade.outcome());
    text.extend(grade.commit.iter().map(|commit| format!("Commit {commit}\n")));
    text.extend(grade.notes.iter().map(|note| format!("{note}\n")));
    for mark in grade.marks() {
        text += &format!("\n{:16} {:>4}/{:<3} {}\n", mark.id, mark.score, mark.max, status(mark));
        text.extend(mark.message.lines().map(|line| format!("    {line}\n")));
        text.extend(
            mark.overridden.iter().map(|reason| format!("    From the marker: {reason}\n")),
        );
    }
    text
}

/// One or two words on where a mark stands.
fn status(mark: &Mark) -> String {
    let status = match (mark.owed, &mark.overridden) {
        (true, None) if mark.id == "commits" => "suggested".into(),
        (true, _) => "to be marked".into(),
        (false, Some(_)) => "marked by hand".into(),
        (false, None) => mark.status.to_string().to_lowercase(),
    };
    status + if mark.extra { " (extra)" } else { "" }
}

pub fn write_class(
    out: &Out,
    course: &Course,
    tag: &str,
    facts: &Facts,
    grades: &[Grade],
) -> Result<()> {
    let process = PROCESS.into_iter().filter(|id| course.process.contains_key(*id));
    let ids: Vec<&str> = course.assigned().map(|task| &*task.id).chain(process).collect();
    let mut table = csv::Writer::from_writer(Vec::new());
    let titles =
        ["id", "state", "score", "provisional", "commit", "days late", "verified", "penalty"];
    table.write_record(titles.iter().chain(&ids).chain(&["remarks"]))?;
    for grade in grades {
        let cell = |value: Option<String>| value.unwrap_or_default();
        let yes_or_no = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
        let mut row = vec![
            inert(&grade.id),
            grade.state.name().into(),
            cell(grade.score.map(|score| score.to_string())),
            cell(grade.score.map(|_| yes_or_no(grade.provisional))),
            cell(grade.commit.clone()),
            cell(grade.late.as_ref().map(|late| late.days.to_string())),
            cell(grade.late.as_ref().map(|late| yes_or_no(late.verified))),
            cell(grade.score.map(|_| grade.penalty.to_string())),
        ];
        row.extend(ids.iter().map(|id| {
            cell(grade.marks().find(|mark| mark.id == *id).map(|mark| mark.score.to_string()))
        }));
        row.push(inert(&concerns(grade).join(" ")));
        table.write_record(row)?;
    }
    out.write("grades.csv", &table.into_inner()?)?;
    out.write("report/index.html", html::index(tag, facts, &ids, grades).as_bytes())?;
    // Last, because the next run lists what has changed since this file.
    let Facts { renderer, sandbox } = facts;
    out.write_json("grades.json", &json!({ "format": FORMAT, "tag": tag, "renderer": renderer, "sandbox": sandbox, "students": grades }))
}

/// Text that a spreadsheet will not take for a formula, even if it splits cells at `;` or tabs.
fn inert(text: &str) -> String {
    let text = printable(text).replace(['\n', '\t'], " ").replace(';', ",");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

/// Why a person should look at this student. A suggestion that is merely waiting is no reason.
fn concerns(grade: &Grade) -> Vec<String> {
    let mut concerns =
        if grade.state == State::Graded { grade.flags.clone() } else { grade.notes.clone() };
    let owed =
        grade.marks().filter(|mark| mark.owed && mark.overridden.is_none() && mark.id != "commits");
    concerns.extend(owed.map(|mark| format!("{} needs a mark.", mark.id)));
    let unclaimed = grade
        .tasks
        .iter()
        .filter(|mark| mark.overridden.is_none() && mark.message.starts_with("It is done, but"));
    concerns.extend(unclaimed.map(|mark| format!("{} is done, but not claimed.", mark.id)));
    concerns
}

/// Prints the scores that have changed, and who has none.
pub fn summarise(out: &Out, before: &[Grade], grades: &[Grade]) {
    let before: BTreeMap<&str, String> =
        before.iter().map(|grade| (&*grade.id, grade.outcome())).collect();
    let mut changes = 0;
    for grade in grades {
        let (old, new) = (before.get(&*grade.id), grade.outcome());
        changes += usize::from(old != Some(&new));
        let change =
            old.filter(|old| **old != new).map_or(new.clone(), |old| format!("{old} -> {new}"));
        if grade.state != State::Graded {
            say!(
                "{}",
                printable(&format!(
                    "{}  {change}: {}",
                    grade.id,
                    grade.notes.join(" ").replace('\n', " ")
                ))
            );
        } else if old != Some(&new) {
            say!("{}  {change}", printable(&grade.id));
        }
    }
    for grade in grades.iter().filter(|grade| grade.state == State::Graded) {
        concerns(grade).iter().for_each(|concern| {
            notice!("note: {}", printable(&format!("{}: {concern}", grade.id)))
        });
    }
    let count = |holds: fn(&&Grade) -> bool| grades.iter().filter(holds).count();
    say!(
        "{} students: {} final, {} provisional, {} without a score. {changes} changed, and {} need a look.",
        grades.len(),
        count(|grade| grade.final_score().is_some()),
        count(|grade| grade.provisional),
        count(|grade| grade.score.is_none()),
        count(|grade| !concerns(grade).is_empty()),
    );
    if grades.iter().any(|grade| grade.provisional && grade.suggestion().is_some()) {
        say!(
            "The marks for commits are suggestions until you accept them: --accept ID, or --accept all."
        );
    }
    say!("{}", out.path("report/index.html").display());
}
