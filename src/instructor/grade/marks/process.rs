//! The marks for how the work was done.

use super::pace::Pace;
use super::release_1;
use crate::course::check::together::Together;
use crate::course::verdict::Verdict;
use crate::grader::marks::{self, Mark};
use crate::instructor::grade::book::Book;
use crate::instructor::grade::exam::Findings;
use crate::instructor::grade::rubric::Item;
use crate::term::assignment::Process;
use crate::words::{Choice, some_of};

pub fn judge(book: &Book, findings: &Findings) -> Vec<Verdict> {
    let (rubric, is_release_1) = (book.rubric(), book.policy.process_rules() == 1);
    let mut verdicts = Vec::new();
    for process in Process::ALL {
        let Some(item) = rubric.item(process.name()) else { continue };
        let mark = match process {
            Process::WriteUp if is_release_1 => {
                release_1::write_up(findings, rubric.question_count)
            }
            Process::WriteUp => marks::write_up(&findings.write_up, rubric.question_count),
            Process::Commits if is_release_1 => release_1::commits(&findings.timeline),
            Process::Commits => {
                let pace = Pace::of(&findings.timeline);
                Mark::suggested(pace.share(), pace.in_words())
            }
            Process::NoBuildFiles if is_release_1 => none_of(&findings.release_1_build_files),
            Process::NoBuildFiles
                if findings.build_files.is_empty() && !findings.others_build_files.is_empty() =>
            {
                let files = some_of(&findings.others_build_files);
                Mark::suggested(
                    1.0,
                    format!("These came from another address, which may be a TA's: {files}."),
                )
            }
            Process::NoBuildFiles => none_of(&findings.build_files),
            Process::Compiles => {
                let has_rust = |id: &str| rubric.item(id).is_some_and(Item::has_rust);
                let together = Together {
                    errors: findings.shader_errors.clone(),
                    is_unknown: findings.is_compile_unknown,
                };
                marks::compiles(&together, &findings.verdicts, has_rust)
            }
        };
        verdicts.push(mark.out_of(&item.id, item.points));
    }
    verdicts
}

fn none_of(build_files: &[String]) -> Mark {
    if build_files.is_empty() {
        return Mark::FULL;
    }
    Mark::nothing(format!("These are committed: {}.", some_of(build_files)))
}
