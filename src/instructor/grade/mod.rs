//! `glapp grade`: from a class's repositories to grades, feedback and a report.
//!
//! Each student goes through three steps. `collect` fetches the tag and records when it was seen.
//! `exam` runs the commit; that is slow, so it is cached. `marks` lays the policy and the TAs'
//! overrides over the exam; that is instant, so every run does it again.

mod collect;
mod exam;
mod examiner;
mod lateness;
mod marks;
mod out;
mod overrides;
mod policy;
mod record;
mod report;
pub mod sandbox;
pub mod sheet;

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use rayon::prelude::*;

use super::master::Master;
use crate::console::{notice, printable, say};
use collect::{Collected, Repository};
use examiner::Examiner;
use marks::{Grade, Marker, State};
use out::Out;
use overrides::Overrides;
use policy::Policy;
use sheet::gradebook::Gradebook;
use sheet::roster::{self, Student};

#[derive(clap::Args)]
pub struct Options {
    /// A folder of repositories, each named by a student's id, or a roster CSV of ids and git URLs
    repos: PathBuf,
    /// Where the grades and the records go. Use the same folder for every run
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The tag to grade [default: course.toml's]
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
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    accept: Vec<String>,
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
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u64).range(1..100_000))]
    timeout: u64,
}

/// What every student's grading shares.
struct Run<'a> {
    options: &'a Options,
    master: &'a Master,
    out: &'a Out,
    tag: &'a str,
}

pub fn run(master: &Master, options: &Options) -> Result<()> {
    let class = roster::read(&options.repos, &options.output)?;
    for id in options.only.iter().chain(options.accept.iter().filter(|id| *id != "all")) {
        ensure!(
            class.iter().any(|student| student.id == *id),
            "{} has no student {id}. Check the spelling.",
            options.repos.display()
        );
    }
    let tag = options.tag.as_ref().unwrap_or(&master.course.tag);
    collect::check_tag_name(tag)?;
    let run = Run { options, master, out: &Out::open(&options.output)?, tag };
    let chosen: Vec<&Student> = class
        .iter()
        .filter(|student| options.only.as_ref().is_none_or(|id| student.id == *id))
        .collect();
    if options.collect { run.collect(&chosen) } else { run.grade(&class, &chosen) }
}

impl Run<'_> {
    fn repository<'a>(&'a self, student: &'a Student) -> Repository<'a> {
        Repository::new(self.out, student, self.tag, Duration::from_secs(self.options.timeout))
    }

    /// Waits for nothing else, not even a valid policy: a missed collection cannot be made up.
    fn collect(&self, students: &[&Student]) -> Result<()> {
        let found = each("collected", students, |student| self.repository(student).collect())?;
        let mut failures = 0;
        for (student, found) in students.iter().zip(found) {
            failures += usize::from(found.is_err());
            let words = match found {
                Ok(Collected::Tagged(commit)) => commit,
                Ok(Collected::NoTag(why)) => format!("no-tag: {why}"),
                Ok(Collected::Unreachable(why)) => format!("unreachable: {why}"),
                Err(error) => format!("grader-error: {error:#}"),
            };
            say!("{}", printable(&format!("{}  {words}", student.id)));
        }
        Policy::write_template(self.out, self.master)?;
        ensure!(
            failures == 0,
            "{failures} could not be recorded. Mend the cause above, and run it again."
        );
        Ok(())
    }

    fn grade(&self, class: &[Student], chosen: &[&Student]) -> Result<()> {
        // All that people wrote is read first, so that a slip in it costs no wait.
        let (options, course) = (self.options, &self.master.course);
        Policy::write_template(self.out, self.master)?;
        let policy = Policy::load(self.out, self.master, class)?;
        Overrides::validate_all(self.out, course, class)?;
        let gradebook = options
            .gradebook
            .as_ref()
            .map(|path| Gradebook::read(path, options.column.as_deref(), self.tag, class))
            .transpose()?;
        let before = report::previous_grades(self.out)?;
        if let (Some(commit), [student]) = (&options.commit, chosen) {
            self.repository(student).pin(commit)?;
        }

        let collected = each("fetched", chosen, |student| self.repository(student).collect())?;
        let examiner = Examiner::new(self.master, self.out, options.trust_code)?;
        let marker = Marker { course, policy: &policy, tag: self.tag };
        let students: Vec<(&Student, Result<Collected>)> =
            chosen.iter().copied().zip(collected).collect();
        let graded = each("graded", &students, |(student, collected)| {
            let attempt = || {
                self.grade_one(
                    student,
                    collected.as_ref().map_err(|error| anyhow!("{error:#}"))?,
                    &examiner,
                    &marker,
                )
            };
            let outcome = catch_unwind(AssertUnwindSafe(attempt))
                .unwrap_or_else(|_| Err(anyhow!("glapp panicked")));
            outcome
                .or_else(|error| self.ungraded(student, State::GraderError, &format!("{error:#}")))
        })?;

        let mut grades: Vec<Grade> = graded.into_iter().collect::<Result<_>>()?;
        for grade in grades.iter_mut().filter(|grade| grade.score.is_none()) {
            let old = before.iter().find(|old| old.id == grade.id && old.score.is_some());
            grade.notes.extend(old.map(|old| {
                format!(
                    "Their files are still those of the last run, which gave {}.",
                    old.outcome()
                )
            }));
        }
        let kept =
            before.iter().filter(|old| options.only.as_ref().is_some_and(|only| *only != old.id));
        grades.extend(kept.cloned());
        grades.sort_by(|a, b| a.id.cmp(&b.id));
        report::write_class(self.out, course, self.tag, &examiner.facts, &grades)?;
        report::summarise(self.out, &before, &grades);
        report::remove_dropped(self.out, &before, &grades);
        if let Some(gradebook) = gradebook {
            let required = course.assigned().filter(|task| !task.extra).map(|task| task.points);
            gradebook.fill(
                &grades,
                required.chain(course.process.values().copied()).sum(),
                self.out,
            )?;
        }
        let failures = grades.iter().filter(|grade| grade.state == State::GraderError).count();
        ensure!(
            failures == 0,
            "glapp itself failed on {failures}, listed above. Mend the cause, and run it again."
        );
        Ok(())
    }

    fn grade_one(
        &self,
        student: &Student,
        collected: &Collected,
        examiner: &Examiner<'_>,
        marker: &Marker<'_>,
    ) -> Result<Grade> {
        let repository = self.repository(student);
        let history = repository.record.history()?;
        let commit = match (&history.pinned, collected) {
            (Some(commit), _) | (None, Collected::Tagged(commit)) => commit,
            (None, Collected::NoTag(why)) => return self.ungraded(student, State::NoTag, why),
            (None, Collected::Unreachable(why)) => {
                return self.ungraded(student, State::Unreachable, why);
            }
        };
        let mark = |commit: &str, overrides: &Overrides| -> Result<_> {
            let exam = examiner.exam(&repository, commit, self.options.only.is_some())?;
            Ok((marker.grade(&student.id, &exam, &history, overrides), exam))
        };

        let mut overrides = Overrides::load(self.out, marker.course, &student.id)?;
        let (mut grade, exam) = mark(commit, &overrides)?;
        let is_accepted = self.options.accept.iter().any(|id| id == "all" || *id == student.id);
        if let Some(points) = grade.suggestion().filter(|_| is_accepted) {
            Overrides::accept(self.out, &student.id, points, commit)?;
            overrides = Overrides::load(self.out, marker.course, &student.id)?;
            grade = marker.grade(&student.id, &exam, &history, &overrides);
        }
        for other in history.rivals_of(commit) {
            let score =
                mark(other, &overrides.only_for(other)).ok().and_then(|(grade, _)| grade.score);
            grade.note_other_commit(other, score, &history);
        }
        report::write_student(self.out, &grade, Some((&exam, &examiner.expected)))
            .context("cannot write the report")?;
        Ok(grade)
    }

    fn ungraded(&self, student: &Student, state: State, why: &str) -> Result<Grade> {
        let grade = Grade::without_score(&student.id, state, why);
        report::write_ungraded(self.out, &grade)?;
        Ok(grade)
    }
}

/// `job` for each item, on all cores, with a count on standard error.
fn each<T: Sync, R: Send>(verb: &str, items: &[T], job: impl Fn(&T) -> R + Sync) -> Result<Vec<R>> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // Fetching mostly waits.
    let threads = if verb == "graded" { cores } else { cores.max(8) };
    let (done, is_terminal) = (AtomicUsize::new(0), std::io::stderr().is_terminal());
    let counted = |item: &T| {
        let result = job(item);
        let (done, all) = (done.fetch_add(1, Ordering::Relaxed) + 1, items.len());
        if is_terminal {
            notice!("{}{verb} {done} of {all}", if done > 1 { "\x1b[A" } else { "" });
        } else if done == all || done.is_multiple_of(10) {
            notice!("{verb} {done} of {all}");
        }
        result
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(counted).collect()))
}
