//! The marks for how the work was done.

use check::marks::Mark;
use check::{Status, Verdict, marks};
use jiff::SignedDuration;
use project::{Choice, Process, some_of};

use crate::grade::exam::timeline::Commit;
use crate::grade::{Findings, Item, Rubric};

/// A longer pause starts a new sitting.
const LONGEST_PAUSE: SignedDuration = SignedDuration::from_hours(2);
/// A sitting counts only if it adds this share of the work.
const LEAST_OF_A_SITTING: f64 = 0.05;

/// Commits within this time of each other are one rush: the work was done before, and only committed then.
const RUSH: SignedDuration = SignedDuration::from_mins(20);
/// A rush costs nothing up to this share of the work.
const MOST_AT_ONCE: f64 = 0.6;

/// The parts of the suggested mark.
const FOR_COMMITTING: f64 = 0.2;
const FOR_A_SECOND_SITTING: f64 = 0.3;
const FOR_NO_RUSH: f64 = 0.5;

pub fn judge(rubric: &Rubric, findings: &Findings) -> Vec<Verdict> {
    let has_rust = |verdict: &&Verdict| rubric.item(&verdict.id).is_some_and(Item::has_rust);
    let in_rust: Vec<&Verdict> = findings.verdicts.iter().filter(has_rust).collect();
    let mut verdicts = Vec::new();
    for &process in Process::ALL {
        let Some(item) = rubric.item(process.name()) else { continue };
        let mark = match process {
            Process::Commits => commits(&findings.timeline),
            Process::NoBuildFiles => no_build_files(findings),
            Process::WriteUp => marks::write_up(&findings.write_up, rubric.question_count),
            Process::Compiles => {
                match (marks::compiles(&findings.together, &in_rust), &findings.build) {
                    (of_tasks, Some(build)) if of_tasks.status != Status::Fail => {
                        build.compiles.clone()
                    }
                    (of_tasks, _) => of_tasks,
                }
            }
        };
        verdicts.push(mark.out_of(&item.id, item.points));
    }
    verdicts
}

/// Suggests the mark for commits, from how the work grew by the dates of the student's own commits.
fn commits(timeline: &[Commit]) -> Mark {
    let mut steps: Vec<&Commit> = timeline.iter().filter(|commit| commit.growth > 0.0).collect();
    if steps.is_empty() {
        return Mark::suggested(0.0, "None of your commits adds code to this assignment.".into());
    }
    steps.sort_by_key(|commit| commit.date);
    let growth = |commits: &[&Commit]| -> f64 { commits.iter().map(|one| one.growth).sum() };

    let sittings = steps.chunk_by(|a, b| b.date.duration_since(a.date) <= LONGEST_PAUSE);
    let sittings = sittings.filter(|sitting| growth(sitting) >= LEAST_OF_A_SITTING).count();
    // The largest share of the work that came in one rush.
    let mut at_once: f64 = 0.0;
    for (index, first) in steps.iter().enumerate() {
        let end = steps.partition_point(|one| one.date.duration_since(first.date) <= RUSH);
        at_once = at_once.max(growth(&steps[index..end]));
    }

    // This falls from 1 at MOST_AT_ONCE to 0 when all of the work came in one rush.
    let calm = ((1.0 - at_once) / (1.0 - MOST_AT_ONCE)).clamp(0.0, 1.0);
    let share =
        FOR_COMMITTING + FOR_A_SECOND_SITTING * f64::from(sittings > 1) + FOR_NO_RUSH * calm;
    let (minutes, most) = (RUSH.as_mins(), 100.0 * MOST_AT_ONCE);
    let words = format!(
        "Commits that add code: {}. Sittings: {sittings}. The most in {minutes} minutes: {:.0}% of the \
         work.\nThe full mark is for 2 or more sittings, with no more than {most:.0}% at once.",
        steps.len(),
        100.0 * at_once
    );
    Mark::suggested(share, words)
}

fn no_build_files(Findings { build_files, others_build_files, .. }: &Findings) -> Mark {
    if !build_files.is_empty() {
        Mark::nothing(format!("These are committed: {}.", some_of(build_files)))
    } else if !others_build_files.is_empty() {
        let files = some_of(others_build_files);
        let words = format!(
            "These came from another address, which may be a TA's or a partner's: {files}."
        );
        Mark::suggested(1.0, words)
    } else {
        Mark::FULL
    }
}
