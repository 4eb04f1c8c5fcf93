//! Running a commit through the probes, on secret inputs, with the outcome cached.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use super::collect::Repository;
use super::exam::{self, Exam, Picture};
use super::out::{Out, file_name};
use super::sandbox;
use crate::asset::image::Image;
use crate::asset::{files, pebbles, text};
use crate::assignment::Feature::{self, Normal, Relief, Shadow, Texture};
use crate::console::notice;
use crate::course::check::answers::Key;
use crate::course::check::output::Output;
use crate::course::check::runner::{PUBLIC_SEED, Runner};
use crate::course::check::rust::Launcher;
use crate::course::check::trial::Outcome;
use crate::course::check::worker::{Job, this_program};
use crate::course::check::{Checker, Status, pictures};
use crate::course::submission::{Submission, Work};
use crate::course::{COURSE_FILE, Course, FORMAT};
use crate::instructor::master::Master;
use crate::instructor::{answers, digest};
use crate::scene::settings::Features;

/// Twice that of `glapp check`, because every core is busy.
const PATIENCE: Duration = Duration::from_secs(4);

const SCENES: [(&str, &[Feature]); 3] = [
    ("normal map", &[Texture, Normal]),
    ("relief", &[Texture, Normal, Relief]),
    ("self-shadow", &[Texture, Normal, Relief, Shadow]),
];
const SCENE_WIDTH: usize = 240;

/// What the grades were made with.
#[derive(Serialize)]
pub struct Facts {
    pub renderer: String,
    pub sandbox: String,
}

pub struct Examiner<'a> {
    master: &'a Master,
    out: &'a Out,
    secret: Checker,
    public: Checker,
    hash: String,
    pub facts: Facts,
    /// The solution's scenes.
    pub expected: Vec<Picture>,
}

/// cache/answers.json.
#[derive(Serialize, Deserialize)]
struct Prepared {
    format: u32,
    examiner: String,
    secret: Key,
    public: Key,
    expected: Vec<Picture>,
}

impl<'a> Examiner<'a> {
    pub fn new(master: &'a Master, out: &'a Out, trust_code: bool) -> Result<Examiner<'a>> {
        let (seed, rustc) = (out.seed()?, Launcher::find().map_err(anyhow::Error::msg)?);
        let (launcher, sandbox) = match sandbox::around(&rustc) {
            Ok(launcher) => (Ok(launcher), sandbox::NAME.to_owned()),
            Err(_) if trust_code => (Ok(rustc), "none: the code was trusted".into()),
            Err(why) => {
                notice!(
                    "note: there is no sandbox here ({why:#}), so the Rust tasks are left for marking by hand. --trust-code runs them without one."
                );
                (
                    Err("It was not run, as the grader has no sandbox. It will be marked by hand."
                        .into()),
                    "none: Rust was not run".into(),
                )
            }
        };
        let runner = |seed: u32| Runner::new(seed, PATIENCE, launcher.clone());
        let facts = Facts { renderer: runner(seed).worker().renderer()?, sandbox };

        let sources = master.folder.tree(&[
            COURSE_FILE,
            "checks",
            "data",
            "instructor",
            "shaders",
            "src/assignment",
        ])?;
        let (program, setting) =
            (files::read(&this_program())?, format!("{seed} {} {}", facts.renderer, facts.sandbox));
        let hash =
            digest(sources.values().map(|file| &**file).chain([&*program, setting.as_bytes()]));

        let cached = out.read_json::<Prepared>("cache/answers.json").ok().flatten();
        let prepared = match cached.filter(|cached| cached.examiner == hash) {
            Some(cached) => cached,
            None => prepare(master, out, seed, &hash)?,
        };
        let checker = |key: Key, seed: u32| -> Result<Checker> {
            Ok(Checker { course: Course::load(&master.folder)?, key, runner: runner(seed) })
        };
        let (secret, public) =
            (checker(prepared.secret, seed)?, checker(prepared.public, PUBLIC_SEED)?);

        // If the machine is at fault, that must stop the run, and not fail the whole class.
        let solution = secret.check(&master.solution, master.course.assigned())?;
        if let Some(task) =
            solution.iter().find(|task| ![Status::Pass, Status::NotRun].contains(&task.status))
        {
            bail!(
                "the master's own solution fails `{}` here, so nothing was graded: {}",
                task.id,
                task.message
            );
        }
        Ok(Examiner { master, out, secret, public, hash, facts, expected: prepared.expected })
    }

    /// The exam of a commit, from the cache unless it must be `fresh`.
    pub fn exam(&self, repository: &Repository<'_>, commit: &str, fresh: bool) -> Result<Exam> {
        let name = format!("cache/exams/{}-{commit}.json", file_name(&repository.student.id));
        let cached = self.out.read_json::<Exam>(&name).ok().flatten();
        if let Some(exam) = cached.filter(|exam| exam.examiner == self.hash && !fresh) {
            return Ok(exam);
        }
        repository.obtain(commit)?;
        let exam = self.examine(repository, commit)?;
        self.out.write_json(&name, &exam)?;
        Ok(exam)
    }

    fn examine(&self, repository: &Repository<'_>, commit: &str) -> Result<Exam> {
        let (git, course) = (&repository.git, &self.master.course);
        let mut submission = Submission::read(git, commit, course)?;
        // A packed map is judged by the maps beside it, which a student need not have committed.
        for name in [pebbles::NORMAL_FILE, pebbles::HEIGHT_FILE].map(|name| format!("data/{name}"))
        {
            let ours = self.master.solution.files.get(&name).cloned().unwrap_or_default();
            submission.work.files.entry(name).or_insert(ours);
        }
        let work = &submission.work;
        let verdicts = self.secret.check(work, course.assigned())?;

        let mut flags = exam::flags(&submission, course);
        let wrong =
            course.assigned().zip(&verdicts).filter(|(_, verdict)| verdict.outputs.is_some());
        for public in self.public.check(work, wrong.map(|(task, _)| task))? {
            if public.status == Status::Pass {
                flags.push(format!(
                    "{} passes on the public inputs, but not on the secret ones.",
                    public.id
                ));
            }
        }
        let stopped = verdicts.iter().filter(|verdict| verdict.stopped);
        flags.extend(stopped.map(|task| {
            format!(
                "{} hung or crashed. If the machine was at fault, --only tries it again.",
                task.id
            )
        }));
        let mut probes = BTreeMap::new();
        for verdict in &verdicts {
            let images = verdict.outputs.as_ref().and_then(pictures::draw).into_iter().flatten();
            let pictures = pictures::NAMES
                .iter()
                .zip(images)
                .map(|(name, image)| Picture::new(name, &image, "png"));
            probes.insert(verdict.id.clone(), pictures.collect::<Result<_>>()?);
        }
        let (scenes, shader_errors) = scenes(self.master, &self.secret.runner, work)?;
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
            code: exam::code(work, course, &self.master.solution),
            files: course
                .assigned()
                .map(|task| (task.id.clone(), task.parts().map(|part| part.file.clone()).collect()))
                .collect(),
            verdicts,
            shader_errors,
            write_up,
            flags,
            scenes,
            probes,
        })
    }
}

fn prepare(master: &Master, out: &Out, seed: u32, hash: &str) -> Result<Prepared> {
    notice!("working out the answers for the secret seed");
    let runner = answers::runner(seed);
    let prepared = Prepared {
        format: FORMAT,
        examiner: hash.into(),
        secret: answers::work_out(master, &runner, &Key::new())?,
        public: answers::work_out(
            master,
            &answers::runner(PUBLIC_SEED),
            &answers::stored(&master.course),
        )?,
        expected: match scenes(master, &runner, &master.solution)? {
            (scenes, None) => scenes,
            (_, Some(errors)) => bail!("the master's own shaders do not compile: {errors}"),
        },
    };
    out.write_json("cache/answers.json", &prepared)?;
    Ok(prepared)
}

/// The scenes that `work`'s shaders draw in the master's framework, and any compiler's errors.
fn scenes(master: &Master, runner: &Runner, work: &Work) -> Result<(Vec<Picture>, Option<String>)> {
    let is_assigned = |path: &str| {
        master.course.assigned().flat_map(|task| task.parts()).any(|part| part.file == path)
    };
    let framework = master.solution.files.iter().filter(|(path, _)| !is_assigned(path));
    let own = work.files.iter().filter(|(path, _)| !path.starts_with("shaders/framework/"));
    let shaders: BTreeMap<String, String> = own
        .chain(framework)
        .filter_map(|(path, file)| {
            Some((path.strip_prefix("shaders/")?.into(), text::decode(file)))
        })
        .collect();

    let (mut worker, mut pictures) = (runner.worker(), Vec::new());
    for (name, features) in SCENES {
        let job = Job::Picture {
            shaders: shaders.clone(),
            features: Features::of(features),
            width: SCENE_WIDTH as u32,
        };
        match worker.run(&job)? {
            Outcome::Ran { output: Output::Numbers(pixels), .. } => {
                let colors =
                    pixels.rchunks(SCENE_WIDTH).flatten().map(|color| (color / 255.0).to_array());
                pictures.push(Picture::new(
                    name,
                    &Image::from_values(SCENE_WIDTH, colors),
                    "jpeg",
                )?);
            }
            Outcome::NotCompiled(errors) => return Ok((pictures, Some(errors))),
            _ => break,
        }
    }
    Ok((pictures, None))
}
