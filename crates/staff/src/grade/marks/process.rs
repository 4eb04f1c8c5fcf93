//! The marks for how the work was done.

use super::pace::Pace;
use crate::grade::exam::Findings;
use crate::grade::rubric::Rubric;
use check::checker::together::Together;
use check::marks::{Evidence, Mark};
use check::verdict::Verdict;
use project::term::assignment::Process;
use project::words::{Choice, some_of};

pub fn judge(rubric: &Rubric, findings: &Findings) -> Vec<Verdict> {
    let evidence = Evidence {
        write_up: &findings.write_up,
        question_count: rubric.question_count,
        together: &Together {
            errors: findings.shader_errors.clone(),
            is_unknown: findings.is_compile_unknown,
        },
        verdicts: &findings.verdicts,
        in_rust: rubric.tasks.iter().filter(|item| item.has_rust()).map(|item| &item.id).collect(),
    };
    let mut verdicts = Vec::new();
    for &process in Process::ALL {
        let Some(item) = rubric.item(process.name()) else { continue };
        let mark = match process {
            Process::Commits => Some(commits(findings)),
            Process::NoBuildFiles => Some(no_build_files(findings)),
            Process::WriteUp | Process::Compiles => evidence.mark(process),
        };
        verdicts.extend(mark.map(|mark| mark.out_of(&item.id, item.points)));
    }
    verdicts
}

fn commits(findings: &Findings) -> Mark {
    let pace = Pace::of(&findings.timeline);
    Mark::suggested(pace.share(), pace.in_words())
}

fn no_build_files(Findings { build_files, others_build_files, .. }: &Findings) -> Mark {
    if !build_files.is_empty() {
        Mark::nothing(format!("These are committed: {}.", some_of(build_files)))
    } else if !others_build_files.is_empty() {
        let files = some_of(others_build_files);
        Mark::suggested(
            1.0,
            format!("These came from another address, which may be a TA's: {files}."),
        )
    } else {
        Mark::FULL
    }
}
