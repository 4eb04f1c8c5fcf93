//! What `glapp grade` tells the person who runs it.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};

use anyhow::Result;
use project::{Choice, notice, quoted, say, some_of};

use crate::grade::collect::Collected;
use crate::grade::grades::grouped_doubts;
use crate::grade::{Book, Cure, Grade, Kind, State, Team, finals};

/// Prints a line that cannot wait for the end of a long step.
pub fn at_once(line: &str) {
    notice!("{line}");
}

/// Prints each team's commit, or why there is none. Returns how many count as failures.
pub fn collected(all: &[(&Team, Result<Collected>)], is_strict: bool) -> usize {
    let mut failures = 0;
    for (team, collected) in all {
        let ids = team.ids().join(", ");
        let (state, why) = match collected {
            Ok(Collected::Tagged(commit)) => {
                say!("{ids}  {commit}");
                continue;
            }
            Ok(Collected::NoTag(why)) => (State::NoTag, why.clone()),
            Ok(Collected::Unreachable(why)) => {
                failures += usize::from(is_strict);
                (State::Unreachable, why.clone())
            }
            Err(error) => {
                failures += 1;
                (State::GraderError, format!("{error:#}"))
            }
        };
        say!("{ids}  {}: {why}", state.name());
    }
    failures
}

/// Prints what has changed here and in `later` assignments, and what is open for those `examined`.
pub fn summary(
    book: &Book,
    grades: &[Grade],
    examined: &[&Grade],
    later: &[(String, Vec<String>)],
) {
    let changes = print_changes(book, grades);
    for (name, changes) in later.iter().filter(|(_, changes)| !changes.is_empty()) {
        say!("These totals of {name} have changed. Grade it again, to record them:");
        for change in changes {
            say!("  {name}  {change}");
        }
    }
    for grade in examined.iter().filter(|grade| grade.state == State::Graded) {
        for flag in &grade.flags {
            notice!("note: {}: {flag}", grade.id);
        }
    }
    print_penalties(examined);
    print_doubts(examined);
    print_sections(grades);
    let count = |holds: fn(&&Grade) -> bool| grades.iter().filter(holds).count();
    say!(
        "{}: {} final, {} provisional, {} without a score. {changes} changed, and {} need a look.",
        project::counted(grades.len(), "student"),
        count(|grade| grade.final_score().is_some()),
        count(|grade| grade.provisional && grade.score.is_some()),
        count(|grade| grade.score.is_none()),
        count(|grade| !grade.concerns().is_empty()),
    );
    if grades.iter().any(|grade| grade.owed().next().is_some() && grade.suggestion().is_some()) {
        say!(
            "The marks for commits are suggestions until you accept them: in `glapp review`, or with --accept ID or --accept all."
        );
    }
}

/// Lists the final scores that would change. On a terminal, it asks whether they should.
pub fn ask_to_replace(changed: &[&Grade]) -> Result<bool> {
    notice!("The master, glapp or this machine has changed, and would change these final scores:");
    for Grade { id, score, new_score, .. } in changed {
        notice!("  {id}  {} -> {}", score.unwrap_or_default(), new_score.unwrap_or_default());
    }
    let mut answer = String::new();
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        notice!("Replace them? [y/N]");
        io::stdin().read_line(&mut answer)?;
    }
    let agrees = answer.trim().starts_with(['y', 'Y']);
    if agrees {
        notice!("The old grades are kept in {}.", finals::REPLACED_FILE);
    } else {
        notice!("The old scores stand. `--settle {}` takes the new ones.", Kind::Changed.name());
    }
    Ok(agrees)
}

fn print_penalties(grades: &[&Grade]) {
    for grade in grades.iter().filter(|grade| grade.penalty > 0.0) {
        let Some(late) = &grade.late else { continue };
        let days = project::counted(late.days as usize, "day");
        let evidence = if late.verified { "" } else { ", by the commit's own date" };
        notice!("note: {}: {days} late{evidence}, which costs {} points.", grade.id, grade.penalty);
    }
}

/// Counts the students of each section, so that a misspelt one stands out.
fn print_sections(grades: &[Grade]) {
    let mut counts: BTreeMap<&String, (usize, f64)> = BTreeMap::new();
    for grade in grades {
        if let (Some(section), Some(out_of)) = (&grade.section, grade.out_of) {
            counts.entry(section).or_insert((0, out_of)).0 += 1;
        }
    }
    for (section, (count, out_of)) in counts {
        say!("Section {section} has {count}, marked out of {out_of}.");
    }
}

/// Prints each doubt once, with those who have it and the way to settle it.
fn print_doubts(grades: &[&Grade]) {
    for (id, holders) in grouped_doubts(grades.iter().copied()) {
        let mut by_message: BTreeMap<&String, Vec<&String>> = BTreeMap::new();
        for (grade, doubt) in &holders {
            by_message.entry(&doubt.message).or_default().push(&grade.id);
        }
        let kind = holders[0].1.kind();
        match kind.cure() {
            Cure::None => say!("doubt {id}"),
            _ => say!("doubt {id} (--settle {} means \"{}\")", quoted(id), kind.help()),
        }
        for (message, ids) in by_message {
            say!("  {}: {}", some_of(&ids), message.replace('\n', " "));
        }
    }
}

/// Prints the scores that have changed, and who was not graded. Returns how many have changed.
fn print_changes(book: &Book, grades: &[Grade]) -> usize {
    let mut changes = 0;
    for grade in grades {
        let has_changed = book.is_new(grade);
        let change = match book.stored.get(&grade.id) {
            Some(old) if has_changed => format!("{} -> {}", old.summary(), grade.summary()),
            _ => grade.summary(),
        };
        let causes = if grade.commit.is_some() { &grade.flags } else { &grade.notes };
        let concerns = causes.join(" ").replace('\n', " ");
        if ![State::Graded, State::Excused].contains(&grade.state) && !concerns.is_empty() {
            say!("{}  {change}: {concerns}", grade.id);
        } else if has_changed {
            say!("{}  {change}", grade.id);
        }
        changes += usize::from(has_changed);
    }
    changes
}
