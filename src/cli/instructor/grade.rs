//! `glapp grade`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::console::{back_one_line, notice, say};
use crate::instructor::grade::collect::Collected;
use crate::instructor::grade::grades::{Grade, State};
use crate::instructor::grade::progress::{Phase, Progress};
use crate::instructor::grade::sheet::gradebook::Filled;
use crate::instructor::grade::{Options, Run, Summary, Whose, identity};
use crate::instructor::master::Master;

#[derive(clap::Args)]
pub struct GradeFlags {
    /// A folder of repositories, each named by a student's id, or a roster CSV of ids and git URLs
    repos: PathBuf,
    /// Where the grades and the records go. Use the same folder for every run
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The assignment to grade [default: the output's own, or the term's only one]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
    /// The tag to grade [default: the assignment's]
    #[arg(long, value_name = "NAME")]
    tag: Option<String>,
    /// Only fetch, and record what each tag is now. Run it at the deadline, and daily after
    #[arg(long, conflicts_with_all = ["commit", "accept", "gradebook"])]
    collect: bool,
    /// Grade this student again, and leave the others as they are
    #[arg(long, value_name = "ID")]
    only: Option<String>,
    /// From now on, grade this commit of theirs. Naming the tag's own commit undoes that
    #[arg(long, value_name = "SHA", requires = "only")]
    commit: Option<String>,
    /// Accept the suggested marks for commits: for these students, or for `all`
    #[arg(long, value_name = "IDS", value_delimiter = ',', value_parser = whose)]
    accept: Vec<Whose>,
    /// Your Canvas or Blackboard export. A copy with the final grades filled in goes in the output
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// Part of the title of the gradebook's column, if it cannot be told from the tag
    #[arg(long, value_name = "TEXT", requires = "gradebook")]
    column: Option<String>,
    /// Where there is no sandbox, run students' Rust anyway, with all your own rights
    #[arg(long)]
    trust_code: bool,
    /// How long one fetch may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..100_000))]
    timeout: u64,
}

fn whose(text: &str) -> Result<Whose> {
    Ok(if text == "all" { Whose::Everyone } else { Whose::Student(text.into()) })
}

impl GradeFlags {
    pub fn run(self) -> Result<()> {
        let master = if self.collect { Master::find_unchecked()? } else { Master::find()? };
        super::note_if_built_in(&master);
        let options = Options {
            repos: self.repos,
            output: self.output,
            assignment: self.assignment,
            tag: self.tag,
            only: self.only,
            commit: self.commit,
            accept: self.accept,
            gradebook: self.gradebook,
            column: self.column,
            trust_code: self.trust_code,
            timeout: Duration::from_secs(self.timeout),
        };
        let master = master.at(&identity::choose(&master.course.term, &options)?.name)?;
        let run = Run::open(&master, &options, &print_progress)?;
        if self.collect { collect(&run) } else { grade(&run) }
    }
}

fn collect(run: &Run<'_>) -> Result<()> {
    let mut failures = 0;
    for (student, collected) in run.collect(Phase::Collecting)? {
        let (state, why) = match collected {
            Ok(Collected::Tagged(commit)) => {
                say!("{}  {commit}", student.id);
                continue;
            }
            Ok(Collected::NoTag(why)) => (State::NoTag, why),
            Ok(Collected::Unreachable(why)) => (State::Unreachable, why),
            Err(error) => {
                failures += 1;
                (State::GraderError, format!("{error:#}"))
            }
        };
        say!("{}  {}: {why}", student.id, state.name());
    }
    run.offer_policy()?;
    ensure!(
        failures == 0,
        "{failures} could not be recorded. Mend the cause above, and run it again."
    );
    Ok(())
}

fn grade(run: &Run<'_>) -> Result<()> {
    let Summary { before, grades, report, gradebook } = run.grade()?;
    let changes = print_changes(&before, &grades);
    for grade in grades.iter().filter(|grade| grade.state == State::Graded) {
        for concern in grade.concerns() {
            notice!("note: {}: {concern}", grade.id);
        }
    }
    let count = |holds: fn(&&Grade) -> bool| grades.iter().filter(holds).count();
    say!(
        "{} students: {} final, {} provisional, {} without a score. {changes} changed, and {} need a look.",
        grades.len(),
        count(|grade| grade.final_score().is_some()),
        count(|grade| grade.provisional),
        count(|grade| grade.score.is_none()),
        count(|grade| !grade.concerns().is_empty()),
    );
    if grades.iter().any(|grade| grade.provisional && grade.suggestion().is_some()) {
        say!(
            "The marks for commits are suggestions until you accept them: --accept ID, or --accept all."
        );
    }
    say!("{}", report.display());

    if let Some(Filled { path, column, count, remarks }) = gradebook.transpose()? {
        say!("{}: {count} filled in under {column}", path.display());
        for remark in remarks {
            say!("  {remark}");
        }
    }
    let failures = count(|grade| grade.state == State::GraderError);
    ensure!(
        failures == 0,
        "glapp itself failed on {failures}, listed above. Mend the cause, and run it again."
    );
    Ok(())
}

/// Prints the scores that have changed, and who has none. Returns how many have changed.
fn print_changes(before: &[Grade], grades: &[Grade]) -> usize {
    let before: BTreeMap<&String, String> =
        before.iter().map(|old| (&old.id, old.summary())).collect();
    let mut changes = 0;
    for grade in grades {
        let (old, new) = (before.get(&grade.id), grade.summary());
        let has_changed = old != Some(&new);
        let change = match old {
            Some(old) if has_changed => format!("{old} -> {new}"),
            _ => new,
        };
        if grade.state != State::Graded {
            say!("{}  {change}: {}", grade.id, grade.notes.join(" ").replace('\n', " "));
        } else if has_changed {
            say!("{}  {change}", grade.id);
        }
        changes += usize::from(has_changed);
    }
    changes
}

fn print_progress(progress: Progress) {
    match progress {
        Progress::Note(note) => notice!("note: {note}"),
        Progress::WorkingOutAnswers => notice!("working out the answers for the secret seed"),
        Progress::Count { phase, done, all } => {
            let verb = match phase {
                Phase::Collecting => "collected",
                Phase::Fetching => "fetched",
                Phase::Grading => "graded",
            };
            // A terminal gets one line that counts up, and a log every tenth.
            let is_terminal = io::stderr().is_terminal();
            if is_terminal && done > 1 {
                back_one_line();
            }
            if is_terminal || done == all || done.is_multiple_of(10) {
                notice!("{verb} {done} of {all}");
            }
        }
    }
}
