//! A grades folder that release 1 or 2 has left. The totals that were final in it stay final.

use anyhow::Result;
use check::{Status, Verdict, Withheld};
use glsl::regex;
use project::{FORMAT, Process};

use super::finals::{CARRIED_FILE, Carried, Final, OwnMarks};
use super::marks::overrides::{Override, TOTAL};
use super::marks::{overrides, policy};
use super::{Class, Grade, GradesFolder, Kind, grades, identity, record};

/// Release 2 put release 1's grades aside under this name.
const FIRST_GRADES_FILE: &str = "release-1-grades.json";
/// The line of a policy that chose between the two releases' process marks, with the template's comment on it.
const PROCESS_RULES: &str =
    r#"(?m)^(?:# With 1, commits are only counted.*\n)?[ \t]*"?process-rules"? *= *(\d).*\n?"#;

/// Brings a folder to today's rules. The marks that release 1's rules gave go to carried.json.
pub fn rules(folder: &GradesFolder) -> Result<()> {
    let old_policy = folder.read_text(policy::FILE)?;
    let is_from_release_1 = identity::is_from_release_1(folder)?;
    let chosen_rules =
        regex(PROCESS_RULES).captures(&old_policy).map(|groups| groups[1].to_owned());
    let carries_process = chosen_rules.map_or(is_from_release_1, |rules| rules == "1");
    let carries_tasks = is_from_release_1
        && !old_policy.is_empty()
        && !regex(r"(?m)^\s*partial-credit").is_match(&old_policy);

    if (carries_process || carries_tasks) && !folder.path(CARRIED_FILE).exists() {
        let mut carried = Carried { format: FORMAT, ..Carried::default() };
        let (first, last) = (grades::read_from(folder, FIRST_GRADES_FILE)?, grades::read(folder)?);
        for grade in first.values().chain(last.values()) {
            let Some(commit) = &grade.commit else { continue };
            let mut marks = own_marks_in(grade);
            let is_explained = |one: &Verdict| one.status == Status::Pass || one.mistake.is_some();
            let is_given = |one: &Verdict| one.is_judged() || Process::Commits.is(&one.id);
            marks.tasks.retain(|one| carries_tasks && is_explained(one));
            marks.process.retain(|one| carries_process && is_given(one));
            carried.marks.entry(grade.id.clone()).or_default().insert(commit.clone(), marks);
        }
        folder.write_json(CARRIED_FILE, &carried)?;
    }

    let mut policy = regex(PROCESS_RULES).replace(&old_policy, "").into_owned();
    if carries_tasks {
        policy.insert_str(0, "partial-credit = false\n");
    }
    if policy != old_policy {
        folder.write(policy::FILE, policy.as_bytes())?;
    }
    if is_from_release_1 {
        identity::mark_as_upgraded(folder)?;
    }
    Ok(())
}

/// Release 1 had no field for unclaimed extra credit, and stored only the sentence.
pub fn grade(grade: &mut Grade) {
    for verdict in &mut grade.tasks {
        if verdict.withheld.is_none() && verdict.message.starts_with("It is done, but not claimed")
        {
            verdict.withheld = Some(Withheld::Unclaimed);
        }
    }
}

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
    // A damaged file is passed over, since it must not stop a collection.
    let (stored, class) = (grades::read(folder).unwrap_or_default(), Class::read(folder));
    let mut finals = Vec::new();
    for grade in stored.values() {
        let Some(commit) = grade.commit.as_ref().filter(|_| was_final(folder, grade)) else {
            continue;
        };
        let findings =
            class.as_ref().and_then(|class| class.students.get(&grade.id)?.findings_of(commit));
        let mut marks = own_marks_in(grade);
        // findings.json has the verdicts as they were before the policy, where it has them at all.
        let examined = findings.map_or(&[][..], |findings| &findings.verdicts);
        for verdict in &mut marks.tasks {
            if let Some(found) = examined.iter().find(|one| one.id == verdict.id) {
                *verdict = found.clone();
            }
        }
        finals.push(Final::new(&grade.id, commit, true, Some(marks)));
    }

    // A TA's clone has no grades.json. The mark for commits is the one that made a total final.
    for id in record::ids_in(folder).iter().filter(|id| !stored.contains_key(*id)) {
        for one in old_marks(folder, id) {
            let task = one.task.get_ref();
            let is_last_mark = Process::Commits.is(task) || task == TOTAL;
            if let Some(commit) = one.commit.as_ref().filter(|_| is_last_mark) {
                finals.push(Final::new(id, &commit.to_lowercase(), true, None));
            }
        }
    }
    finals
}

/// Tells whether a stored total was final. A provisional one counts if the marks that it waited for
/// have since come by `git pull`.
fn was_final(folder: &GradesFolder, grade: &Grade) -> bool {
    let marks = old_marks(folder, &grade.id);
    let is_marked = |id: &str| {
        marks.iter().any(|one| one.task.get_ref() == id && one.is_for(grade.commit.as_deref()))
    };
    let has_all = grade.owed().next().is_some() && grade.owed().all(|one| is_marked(&one.id));
    grade.score.is_some() && (!grade.provisional || has_all || is_marked(TOTAL))
}

/// Lists the marks that a student was given with those releases.
fn old_marks(folder: &GradesFolder, id: &str) -> Vec<Override> {
    let mut all = overrides::as_written(folder, id).unwrap_or_default();
    all.retain(|one| one.is_a_mark() && one.saved.is_none());
    all
}

/// Recovers glapp's own marks from a grade, by undoing the overrides and the rules for extra credit.
fn own_marks_in(grade: &Grade) -> OwnMarks {
    let own = |verdict: &Verdict| Verdict {
        score: if verdict.status == Status::Pass { verdict.max } else { verdict.own_score() },
        owed: verdict.status == Status::NotRun,
        withheld: None,
        overridden: None,
        suggested: None,
        comment: None,
        ..verdict.clone()
    };
    let (tasks, process) = (grade.tasks.iter().map(own), grade.process.iter().map(own));
    OwnMarks { tasks: tasks.collect(), process: process.collect() }
}
