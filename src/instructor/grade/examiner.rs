//! Running a commit through the probes, on secret inputs, with the exam cached.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Error, Result, bail};
use serde::{Deserialize, Serialize};

use super::collect::Repository;
use super::exam::{self, Exam, Picture};
use super::folder::{GradesFolder, file_name};
use super::progress::{Listener, Progress};
use super::sandbox;
use super::scenes::{self, Scenes};
use crate::course::check::answers::Key;
use crate::course::check::runner::{PUBLIC_SEED, Runner};
use crate::course::check::rust::Launcher;
use crate::course::check::{Checker, packed, pictures};
use crate::course::child::this_program;
use crate::course::provenance::Provenance;
use crate::course::submission::Submission;
use crate::course::verdict::{Status, Verdict};
use crate::course::work::Work;
use crate::instructor::answers;
use crate::instructor::digest::digest;
use crate::instructor::master::Master;
use crate::project::files;
use crate::project::layout;
use crate::project::stored::FORMAT;

/// Twice that of `glapp check`, because every core is busy.
const PATIENCE: Duration = Duration::from_secs(4);

const PREPARED_FILE: &str = "cache/answers.json";

/// What the grades were made with.
pub struct Facts {
    pub renderer: String,
    pub sandbox: &'static str,
}

pub struct Examiner<'a> {
    master: &'a Master,
    folder: &'a GradesFolder,
    secret: Checker,
    public: Checker,
    /// A hash of all that decides an exam, apart from the commit.
    hash: String,
    pub facts: Facts,
    /// The solution's scenes.
    pub expected: Vec<Picture>,
}

/// What is worked out once for a class.
#[derive(Serialize, Deserialize)]
struct Prepared {
    format: u32,
    examiner: String,
    secret: Key,
    public: Key,
    expected: Vec<Picture>,
}

impl<'a> Examiner<'a> {
    pub fn new(
        master: &'a Master,
        folder: &'a GradesFolder,
        trust_code: bool,
        listener: Listener<'_>,
    ) -> Result<Examiner<'a>> {
        let seed = folder.seed()?;
        let (launcher, sandbox) = choose_launcher(trust_code, listener)?;
        let runner = |seed: u32| Runner::new(seed, PATIENCE, launcher.clone());
        let facts = Facts { renderer: runner(seed).worker().renderer()?, sandbox };
        let hash = hash(master, seed, &facts)?;

        let prepared = match folder.read_json::<Prepared>(PREPARED_FILE) {
            Ok(Some(cached)) if cached.examiner == hash => cached,
            _ => {
                listener(Progress::WorkingOutAnswers);
                let prepared = prepare(master, seed, &hash)?;
                folder.write_json(PREPARED_FILE, &prepared)?;
                prepared
            }
        };
        let checker = |key: Key, seed: u32| Checker {
            course: master.course.clone(),
            key,
            runner: runner(seed),
        };
        let secret = checker(prepared.secret, seed);
        let public = checker(prepared.public, PUBLIC_SEED);

        // If the machine is at fault, that must stop the run, and not fail the whole class.
        for Verdict { id, status, message, .. } in
            secret.check(&master.solution, master.course.assigned())?
        {
            if !matches!(status, Status::Pass | Status::NotRun) {
                bail!(
                    "the master's own solution fails `{id}` here, so nothing was graded: {message}"
                );
            }
        }
        Ok(Examiner { master, folder, secret, public, hash, facts, expected: prepared.expected })
    }

    /// Returns the exam of a commit, from the cache unless it `is_fresh`.
    pub fn exam(&self, repository: &Repository<'_>, commit: &str, is_fresh: bool) -> Result<Exam> {
        let name = format!("cache/exams/{}-{commit}.json", file_name(&repository.student.id));
        if !is_fresh
            && let Ok(Some(cached)) = self.folder.read_json::<Exam>(&name)
            && cached.examiner == self.hash
        {
            return Ok(cached);
        }
        repository.obtain(commit)?;
        let exam = self.examine(repository, commit)?;
        self.folder.write_json(&name, &exam)?;
        Ok(exam)
    }

    fn examine(&self, repository: &Repository<'_>, commit: &str) -> Result<Exam> {
        let (git, course) = (&repository.git, &self.master.course);
        let mut submission = Submission::read(git, commit, course)?;
        // A packed map is judged by the maps beside it, which a student need not have committed.
        for path in packed::ingredients() {
            let ours = self.master.solution.files.get(&path).cloned().unwrap_or_default();
            submission.work.files.entry(path).or_insert(ours);
        }
        let work = &submission.work;
        let mut verdicts = self.secret.check(work, course.assigned())?;
        let provenance = Provenance::of(git, commit, course, work)?;
        provenance.void_unset(&mut verdicts, course);

        let mut flags = provenance.concerns(course);
        flags.extend(exam::flags(&submission, course));
        flags.extend(self.flags_on(work, &verdicts)?);
        let Scenes { pictures: scenes, errors: shader_errors } =
            scenes::draw(self.master, &self.secret.runner, work)?;
        let mut write_up = submission.write_up(course);
        if let Ok(write_up) = &mut write_up {
            write_up.text = exam::shortened(&write_up.text);
        }
        Ok(Exam {
            format: FORMAT,
            examiner: self.hash.clone(),
            commit: commit.into(),
            date: exam::commit_date(git, commit)?,
            build_files: submission.build_files().into_iter().take(100).collect(),
            timeline: exam::timeline(git, commit, course)?,
            code: exam::code(work, course),
            probes: probe_pictures(&verdicts)?,
            verdicts,
            given: provenance.given,
            shader_errors,
            write_up,
            flags,
            scenes,
        })
    }

    /// Lists what is odd about the verdicts.
    fn flags_on(&self, work: &Work, verdicts: &[Verdict]) -> Result<Vec<String>> {
        let mut flags = Vec::new();
        let mut wrong = Vec::new();
        for (task, verdict) in self.master.course.assigned().zip(verdicts) {
            if verdict.mismatch.is_some() {
                wrong.push(task);
            }
        }
        for Verdict { id, status, .. } in self.public.check(work, wrong.into_iter())? {
            if status == Status::Pass {
                flags
                    .push(format!("{id} passes on the public inputs, but not on the secret ones."));
            }
        }
        for Verdict { id, .. } in verdicts.iter().filter(|verdict| verdict.is_stopped()) {
            flags.push(format!(
                "{id} hung or crashed. If the machine was at fault, --only tries it again."
            ));
        }
        Ok(flags)
    }
}

/// Decides how students' Rust is started, if at all, and names the sandbox.
fn choose_launcher(
    trust_code: bool,
    listener: Listener<'_>,
) -> Result<(Result<Launcher, String>, &'static str)> {
    let rustc = Launcher::find().map_err(Error::msg)?;
    Ok(match sandbox::around(&rustc) {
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

fn hash(master: &Master, seed: u32, facts: &Facts) -> Result<String> {
    let mut inputs: Vec<_> = master.folder.tree(layout::CONTENTS)?.into_values().collect();
    inputs.push(files::read(&this_program())?.into());
    let name = &master.course.assignment.name;
    inputs.push(format!("{name} {seed} {} {}", facts.renderer, facts.sandbox).as_bytes().into());
    Ok(digest(inputs))
}

fn prepare(master: &Master, seed: u32, hash: &str) -> Result<Prepared> {
    let runner = answers::runner(seed);
    let secret = answers::work_out(master, master.course.assigned(), &runner, &Key::new())?;
    let public = answers::public(master, master.course.assigned())?;
    let Scenes { pictures: expected, errors } = scenes::draw(master, &runner, &master.solution)?;
    if let Some(errors) = errors {
        bail!("the master's own shaders do not compile: {errors}");
    }
    Ok(Prepared { format: FORMAT, examiner: hash.into(), secret, public, expected })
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
