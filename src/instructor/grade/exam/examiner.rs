//! Running a commit through the probes, on secret inputs, with the exam cached.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{Exam, Exhibits, Facts, Findings, Picture, tampering, timeline};
use crate::course::build_files;
use crate::course::check::pictures;
use crate::course::check::runner::Runner;
use crate::course::check::rust::Launcher;
use crate::course::child::this_program;
use crate::course::git::Git;
use crate::course::log::Log;
use crate::course::provenance::Provenance;
use crate::course::submission::Submission;
use crate::course::verdict::Verdict;
use crate::grader::judgement::Judgement;
use crate::grader::{Grader, Keys, sandbox};
use crate::instructor::answers;
use crate::instructor::digest::digest;
use crate::instructor::grade::Options;
use crate::instructor::grade::collect::Repository;
use crate::instructor::grade::folder::GradesFolder;
use crate::instructor::grade::marks::release_1;
use crate::instructor::master::Master;
use crate::instructor::progress::{Listener, Progress};
use crate::project::files;
use crate::project::layout;
use crate::project::stored::FORMAT;
use crate::term::task::Language;

/// Twice that of `glapp check`, because every core is busy.
const PATIENCE: Duration = Duration::from_secs(4);

const PREPARED_FILE: &str = "cache/answers.json";

pub struct Examiner<'a> {
    master: &'a Master,
    folder: &'a GradesFolder,
    grader: Grader,
    /// A hash of all that decides an exam, apart from the commit.
    hash: String,
    pub facts: Facts,
    /// Whether to pass over the cache.
    is_fresh: bool,
    /// Why the solution fails here, if it does. The first exam finds that out.
    solution_fault: OnceLock<Option<String>>,
}

/// What is worked out once for a class.
#[derive(Serialize, Deserialize)]
struct Prepared {
    format: u32,
    examiner: String,
    keys: Keys,
}

impl<'a> Examiner<'a> {
    pub fn new(
        master: &'a Master,
        folder: &'a GradesFolder,
        options: &Options,
        listener: Listener<'_>,
    ) -> Result<Examiner<'a>> {
        let seed = folder.seed()?;
        let (launcher, sandbox) = choose_launcher(master, options.trust_code, listener)?;
        let runner = Runner::new(seed, PATIENCE, launcher);
        let renderer = runner.workers.renderer()?;
        let hash = hash(master, &format!("{seed} {renderer} {sandbox}"))?;

        let prepared = match folder.read_json::<Prepared>(PREPARED_FILE) {
            Ok(Some(cached)) if cached.examiner == hash => cached,
            _ => {
                listener(Progress::WorkingOutAnswers);
                let keys = answers::keys(master, seed)?;
                let prepared = Prepared { format: FORMAT, examiner: hash.clone(), keys };
                folder.write_json(PREPARED_FILE, &prepared)?;
                prepared
            }
        };
        Ok(Examiner {
            master,
            folder,
            grader: Grader::new(&master.course, prepared.keys, master.solution.clone(), &runner),
            hash,
            facts: Facts { renderer, sandbox: sandbox.into() },
            is_fresh: options.only.is_some(),
            solution_fault: OnceLock::new(),
        })
    }

    /// Returns what there is to find in a commit. Only an exam that met no fault is cached.
    pub fn findings(&self, repository: &Repository<'_>, commit: &str) -> Result<Findings> {
        let id = &repository.student.id;
        let cached = Exam::cached(self.folder, id, commit);
        if let Some(exam) = cached.filter(|exam| exam.examiner == self.hash && !self.is_fresh) {
            return Ok(exam.findings);
        }
        let try_solution = || {
            self.grader.ensure_passes(&self.master.solution).err().map(|error| format!("{error:#}"))
        };
        if let Some(fault) = self.solution_fault.get_or_init(try_solution) {
            return Err(Error::msg(fault.clone()));
        }
        let exam = repository.mending(|| {
            repository.obtain(commit)?;
            self.examine(&repository.mirror.git, commit)
        })?;
        exam.keep(self.folder, id)?;
        Ok(exam.findings)
    }

    fn examine(&self, git: &Git, commit: &str) -> Result<Exam> {
        let (master, course) = (self.master, &self.master.course);
        let submission = Submission::read(git, commit, course)?;
        let work = &submission.work;
        let starters = tampering::starters_as_handed_out(git, commit)?;
        let Judgement { mut verdicts, flags: oddities, odd_outputs, shader_errors } =
            self.grader.judge(work, starters.last().map(|starter| starter.seed))?;
        let provenance = Provenance::of(git, commit, course, work)?;
        provenance.void_unset(&mut verdicts, course);
        let tampering = tampering::flags(work, &starters, master);
        let flags =
            [provenance.concerns(course), super::flags(&submission, course), tampering, oddities];

        let exhibits = Exhibits {
            write_up: super::shortened(&work.text(&course.assignment.write_up.file)),
            code: super::code(work, self.master),
            scenes: Vec::new(),
            probes: probe_pictures(&verdicts)?,
        };
        let log = Log::of(git, commit, course)?;
        let seconds = git.run("log -1 --no-show-signature --format=%ct", &[commit])?;
        let first_of = |paths: Vec<String>| paths.into_iter().take(100).collect();
        let hashed = |(task, cases)| Ok((task, digest([serde_json::to_vec(&cases)?])));
        let findings = Findings {
            commit: commit.into(),
            date: timeline::timestamp(seconds.parse().unwrap_or(0)),
            verdicts,
            given: provenance.given,
            shader_errors,
            write_up: submission.write_up(course),
            build_files: first_of(build_files::find(&log, &submission, course)?),
            release_1_build_files: first_of(release_1::build_files(&submission)),
            timeline: timeline::of(&log, master)?,
            flags: flags.concat(),
            odd_outputs: odd_outputs.into_iter().map(hashed).collect::<Result<_>>()?,
        };
        Ok(Exam { format: FORMAT, examiner: self.hash.clone(), findings, exhibits })
    }
}

/// Decides how students' Rust is started, if at all, and names the sandbox.
fn choose_launcher(
    master: &Master,
    trust_code: bool,
    listener: Listener<'_>,
) -> Result<(Result<Launcher, String>, &'static str)> {
    if master.course.assignment.task_files().all(|file| file.language() != Language::Rust) {
        return Ok((Err("This assignment has no Rust.".into()), "none: there is no Rust"));
    }
    let rustc = Launcher::find().map_err(Error::msg)?;
    Ok(match sandbox::blind(&rustc)? {
        Ok(launcher) => (Ok(launcher), sandbox::NAME),
        Err(_) if trust_code => (Ok(rustc), "none: the code was trusted"),
        Err(why) => {
            listener(Progress::Note(format!(
                "there is no sandbox here ({why:#}), so the Rust tasks are left for marking by \
                 hand. --trust-code runs them without one."
            )));
            let message =
                "It was not run, as the grader has no sandbox. It will be marked by hand.";
            (Err(message.into()), "none: Rust was not run")
        }
    })
}

fn hash(master: &Master, setting: &str) -> Result<String> {
    let mut inputs: Vec<_> = master.folder.tree(layout::CONTENTS)?.into_values().collect();
    inputs.push(files::read(&this_program())?.into());
    let name = &master.course.assignment.name;
    inputs.push(format!("{name} {setting}").as_bytes().into());
    Ok(digest(inputs))
}

/// Draws each failed probe, and returns the pictures by task.
fn probe_pictures(verdicts: &[Verdict]) -> Result<BTreeMap<String, Vec<Picture>>> {
    let mut by_task: BTreeMap<String, Vec<Picture>> = BTreeMap::new();
    for verdict in verdicts {
        let Some(images) = verdict.mismatch.as_ref().and_then(pictures::draw) else { continue };
        for (name, image) in pictures::NAMES.iter().zip(images) {
            by_task.entry(verdict.id.clone()).or_default().push(Picture::png(name, &image)?);
        }
    }
    Ok(by_task)
}
