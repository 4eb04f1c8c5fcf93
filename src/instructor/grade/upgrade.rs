//! A grades folder that release 1 or 2 has left. The totals that were final in it stay final.

use super::class::Class;
use super::doubt::Kind;
use super::finals::{Final, OwnMarks};
use super::folder::GradesFolder;
use super::grades::{self, Grade};
use super::marks::overrides::{self, TOTAL};
use super::record;
use crate::course::verdict::{Status, Verdict};
use crate::term::assignment::Process;

/// Tells whether those releases, too, kept a total provisional for this reason.
pub fn was_a_doubt(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        ByHand | NotJudged | OldMark | Disagreement | Given | LostCommit | Outdated | Fault
    )
}

/// Lists the totals that are final in such a folder.
pub fn finals_in(folder: &GradesFolder) -> Vec<Final> {
    // A collection must not wait for a damaged file.
    let (stored, class) =
        (grades::read(folder).unwrap_or_default(), Class::read(folder).ok().flatten());
    let mut finals = Vec::new();
    for grade in stored.values().filter(|grade| grade.final_score().is_some()) {
        let Some(commit) = &grade.commit else { continue };
        let findings =
            class.as_ref().and_then(|class| class.students.get(&grade.id)?.findings_of(commit));
        let mut marks = own_marks_in(grade);
        for verdict in &mut marks.tasks {
            let mut found = findings.iter().flat_map(|findings| &findings.verdicts);
            *verdict = found.find(|one| one.id == verdict.id).unwrap_or(verdict).clone();
        }
        finals.push(Final::new(&grade.id, commit, true, Some(marks)));
    }

    // A TA's clone has no grades.json. The mark for commits is the one that made a total final.
    for id in record::ids_in(folder).iter().filter(|id| !stored.contains_key(*id)) {
        for one in overrides::as_written(folder, id).unwrap_or_default() {
            let task = one.task.get_ref();
            let is_last_mark = one.is_a_mark() && (Process::Commits.is(task) || task == TOTAL);
            if let Some(commit) =
                one.commit.as_ref().filter(|_| is_last_mark && one.saved.is_none())
            {
                finals.push(Final::new(id, &commit.to_lowercase(), true, None));
            }
        }
    }
    finals
}

/// Takes from a grade's marks what people and the rules for extra credit had done to them.
fn own_marks_in(grade: &Grade) -> OwnMarks {
    let own = |verdict: &Verdict| Verdict {
        score: match verdict.status {
            Status::Pass => verdict.max,
            _ => verdict.suggested.unwrap_or(verdict.score),
        },
        owed: verdict.status == Status::NotRun,
        withheld: None,
        overridden: None,
        suggested: None,
        comment: None,
        ..verdict.clone()
    };
    let (tasks, process) = (grade.tasks.iter().map(own), grade.process.iter().map(own));
    OwnMarks { tasks: tasks.collect(), process: process.collect(), process_rules: None }
}
