//! `glapp grade`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use project::console::{notice, say};
use project::words::{quoted, some_of};
use project::{Choice, flags};

use super::print_progress;
use crate::grade::collect::Collected;
use crate::grade::doubt::{Cure, Kind};
use crate::grade::folder::GradesFolder;
use crate::grade::grades::{Change, Grade, State, grouped_doubts};
use crate::grade::sheet::gradebook::{Filled, OverMaximum, Request};
use crate::grade::{Options, Run, Summary, Whose, finals, identity};
use crate::master::Master;
use crate::progress::Phase;

#[derive(clap::Args)]
pub struct GradeFlags {
    /// A folder of repositories, each named by a student's id, or a roster of ids and git URLs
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
    #[arg(long, conflicts_with_all = ["commit", "accept", "settle", "gradebook"])]
    collect: bool,
    /// With --collect, exit with 1 if a repository could not be reached
    #[arg(long, requires = "collect")]
    strict: bool,
    /// Examine this student again, and no other
    #[arg(long, value_name = "ID")]
    only: Option<String>,
    /// From now on, grade this commit of theirs. Naming the tag's own commit undoes that
    #[arg(long, value_name = "SHA", requires = "only")]
    commit: Option<String>,
    /// Accept the suggested marks for commits: for these students, or for `all`
    #[arg(long, value_name = "IDS", value_delimiter = ',', value_parser = whose)]
    accept: Vec<Whose>,
    /// Settle this doubt for everyone who has it, or for the one student of --only. `grade` lists the doubts
    #[arg(long, value_name = "DOUBT", value_parser = doubt_name)]
    settle: Vec<String>,
    /// Your export from Canvas, Blackboard, Moodle or Brightspace. A copy with the final grades filled in goes in the output
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// Part of the title of the gradebook's column, if it cannot be told from the tag
    #[arg(long, value_name = "TEXT", requires = "gradebook")]
    column: Option<String>,
    /// Convert the scores to the column's maximum, if that is not the assignment's
    #[arg(long, requires = "gradebook")]
    scale: bool,
    /// Write the scores as they are, though the column has another maximum
    #[arg(long, requires = "gradebook", conflicts_with = "scale")]
    no_scale: bool,
    /// The column's maximum, where the export has none, as Moodle's [default: the assignment's]
    #[arg(long, value_name = "POINTS", requires = "gradebook", value_parser = clap::value_parser!(u32).range(1..))]
    out_of: Option<u32>,
    /// What to do with a score that is over the column's maximum
    #[arg(long, value_name = "WHAT", requires = "gradebook", value_parser = flags::choice::<OverMaximum>())]
    over_maximum: Option<OverMaximum>,
    /// Draw each student's scenes for the report too. `review` and `hand-back` draw them anyway
    #[arg(long, conflicts_with = "collect")]
    pictures: bool,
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

fn doubt_name(text: &str) -> Result<String> {
    let kinds = Kind::ALL.iter().filter(|kind| kind.cure() != Cure::None);
    let names: Vec<&str> = kinds.map(|kind| kind.name()).collect();
    let is_known = text.split(':').next().is_some_and(|name| names.contains(&name));
    let names = names.join(", ");
    ensure!(is_known, "it takes {names}. Any other doubt needs a mark in `glapp review`");
    Ok(text.into())
}

impl GradeFlags {
    pub fn run(self, application: &kit::Application) -> Result<()> {
        let master =
            if self.collect { Master::find_unchecked()? } else { Master::find(application)? };
        super::note_if_built_in(&master);
        identity::ensure_masters_own(&GradesFolder::at(&self.output), &master)?;
        let gradebook = self.gradebook.map(|path| Request {
            path,
            column: self.column,
            out_of: self.out_of.map(f64::from),
            scales: (self.scale || self.no_scale).then_some(self.scale),
            over_maximum: self.over_maximum,
        });
        let options = Options {
            repos: self.repos,
            output: self.output,
            assignment: self.assignment,
            tag: self.tag,
            only: self.only,
            commit: self.commit,
            accept: self.accept,
            settle: self.settle,
            gradebook,
            pictures: self.pictures,
            trust_code: self.trust_code,
            timeout: Duration::from_secs(self.timeout),
        };
        let master = master.at(&identity::choose(&master.course.term, &options)?.name)?;
        let run = Run::open(&master, &options, &print_progress)?;
        if self.collect { collect(&run, self.strict) } else { grade(&run) }
    }
}

fn collect(run: &Run<'_>, is_strict: bool) -> Result<()> {
    let mut failures = 0;
    for (student, collected) in run.collect(Phase::Collecting)? {
        let (state, why) = match collected {
            Ok(Collected::Tagged(commit)) => {
                say!("{}  {commit}", student.id);
                continue;
            }
            Ok(Collected::NoTag(why)) => (State::NoTag, why),
            Ok(Collected::Unreachable(why)) => {
                if is_strict {
                    failures += 1;
                }
                (State::Unreachable, why)
            }
            Err(error) => {
                failures += 1;
                (State::GraderError, format!("{error:#}"))
            }
        };
        say!("{}  {}: {why}", student.id, state.name());
    }
    run.set_up()?;
    ensure!(
        failures == 0,
        "{failures} could not be recorded. Mend the cause above, and run it again."
    );
    Ok(())
}

fn grade(run: &Run<'_>) -> Result<()> {
    let Summary { before, grades, chosen, later, report, gradebook, fault } =
        run.grade(ask_to_replace)?;
    let changes = print_changes(&before, &grades);
    for (name, changes) in later.iter().filter(|(_, changes)| !changes.is_empty()) {
        say!("These totals of {name} have changed. Grade it again, to record them:");
        for Change { old, new } in changes {
            say!("  {name}  {}  {} -> {}", old.id, old.summary(), new.summary());
        }
    }
    let examined = || grades.iter().filter(|grade| chosen.contains(&grade.id));
    for grade in examined().filter(|grade| grade.state == State::Graded) {
        for flag in &grade.flags {
            notice!("note: {}: {flag}", grade.id);
        }
    }
    print_doubts(examined());
    let count = |holds: fn(&&Grade) -> bool| grades.iter().filter(holds).count();
    say!(
        "{} students: {} final, {} provisional, {} without a score. {changes} changed, and {} need a look.",
        grades.len(),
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
    say!("{}", report.display());

    if let Some(Filled { path, column, count, remarks }) = gradebook.transpose()? {
        say!("{}: {count} filled in under {column}", path.display());
        for remark in remarks {
            say!("  {remark}");
        }
    }
    if let Some(fault) = fault {
        return Err(fault.context("nobody could be examined"));
    }
    let failures = examined().filter(|grade| grade.state == State::GraderError).count();
    ensure!(
        failures == 0,
        "glapp itself failed on {failures}, listed above. Mend the cause, and run it again."
    );
    Ok(())
}

/// Lists the final scores that would change. On a terminal, it asks whether they should.
fn ask_to_replace(changed: &[&Grade]) -> Result<bool> {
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

/// Prints each doubt once, with those who have it and the way to settle it.
fn print_doubts<'a>(grades: impl Iterator<Item = &'a Grade>) {
    for (id, holders) in grouped_doubts(grades) {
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
fn print_changes(before: &BTreeMap<String, Grade>, grades: &[Grade]) -> usize {
    let mut changes = 0;
    for grade in grades {
        let (old, new) = (before.get(&grade.id).map(Grade::summary), grade.summary());
        let has_changed = old.as_ref() != Some(&new);
        let change = match old {
            Some(old) if has_changed => format!("{old} -> {new}"),
            _ => new,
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
