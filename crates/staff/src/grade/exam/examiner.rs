//! Running a commit through the probes, on secret inputs, with the exam cached.

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Error, Result};
use check::child::this_program;
use check::log::Log;
use check::provenance::as_handed_out;
use check::{Git, Launcher, Provenance, Runner, Submission, Verdict, build_files};
use grader::judgement::Judgement;
use grader::{Grader, Keys, sandbox};
use project::{FORMAT, Language, Manifest, files, layout};
use serde::{Deserialize, Serialize};

use super::copied::MastersComments;
use super::{Exam, Exhibits, Facts, Findings, timeline};
use crate::digest::digest;
use crate::grade::collect::Repository;
use crate::grade::mirror::is_shallow;
use crate::grade::whole::{Builder, Original, WholeProject};
use crate::grade::{Doubt, GradesFolder, Kind, Options};
use crate::starter::Editor;
use crate::{Master, answers};

/// How long a probe may run. It is twice what `glapp check` allows, because this machine may be
/// slower than the student's.
const PATIENCE: Duration = Duration::from_secs(4);

/// How many other copies of the project in one commit are judged.
const MOST_RIVALS: usize = 3;

const ANSWERS_FILE: &str = "cache/answers.json";

pub struct Examiner<'a> {
    master: &'a Master,
    folder: &'a GradesFolder,
    grader: Grader,
    /// Only a whole project needs one.
    builder: Option<Builder<'a>>,
    editor: Editor,
    masters_comments: MastersComments,
    /// A hash of all that decides an exam, apart from the commit.
    hash: String,
    pub facts: Facts,
    skips_cache: bool,
    /// Why the solution fails here, if it does. The first exam finds that out.
    solution_fault: OnceLock<Option<String>>,
}

/// The answers for the secret seed, which are worked out once for a class.
#[derive(Serialize, Deserialize)]
struct Answers {
    format: u32,
    examiner: String,
    keys: Keys,
}

impl<'a> Examiner<'a> {
    /// Sets up this machine. It will `tell` the person who runs it of a missing sandbox, or a long wait.
    pub fn new(
        master: &'a Master,
        folder: &'a GradesFolder,
        options: &Options,
        tell: fn(&str),
    ) -> Result<Examiner<'a>> {
        let seed = folder.seed()?;
        let (launcher, sandbox) = choose_launcher(master, options.trust_code, tell)?;
        let new_builder =
            || Builder::new(master, folder, launcher.clone(), options.trust_code, tell);
        let builder = master.course.assignment.whole_project.then(new_builder).transpose()?;
        let runner = Runner::new(seed, PATIENCE, launcher);
        let renderer = runner.workers.renderer()?;
        let hash = hash(master, &format!("{seed} {renderer} {sandbox}"))?;

        let keys = match folder.read_json::<Answers>(ANSWERS_FILE) {
            Ok(Some(cached)) if cached.examiner == hash => cached.keys,
            _ => {
                tell("working out the answers for the secret seed");
                let keys = answers::keys(master, seed)?;
                let answers = Answers { format: FORMAT, examiner: hash.clone(), keys };
                folder.write_json(ANSWERS_FILE, &answers)?;
                answers.keys
            }
        };
        Ok(Examiner {
            master,
            folder,
            grader: Grader::new(&master.course, keys, master.solution.clone(), &runner),
            builder,
            editor: Editor::new(master),
            masters_comments: MastersComments::of(master)?,
            hash,
            facts: Facts { renderer, sandbox: sandbox.into() },
            skips_cache: options.only.is_some(),
            solution_fault: OnceLock::new(),
        })
    }

    /// Examines a commit, unless the cache has an exam of it that would come out the same.
    pub fn findings(&self, repository: &Repository<'_>, commit: &str) -> Result<Findings> {
        let ids = repository.team.ids();
        let is_trusted = self.builder.as_ref().is_some_and(|builder| builder.is_trusted);
        let is_current =
            |exam: &Exam| exam.examiner == self.hash && !exam.findings.may_change(is_trusted);
        let cached = |id: &&str| Exam::cached(self.folder, id, commit).filter(is_current);
        if !self.skips_cache
            && let Some(mut exams) = ids.iter().map(cached).collect::<Option<Vec<Exam>>>()
            && let Some(exam) = exams.pop()
        {
            return Ok(exam.findings);
        }
        let try_solution = || {
            self.grader.ensure_passes(&self.master.solution).err().map(|error| format!("{error:#}"))
        };
        if let Some(fault) = self.solution_fault.get_or_init(try_solution) {
            return Err(Error::msg(fault.clone()));
        }
        let _lock = repository.lock()?;
        let exam = repository.with_repair(|| {
            repository.obtain(commit)?;
            self.examine(&repository.mirror.git, commit)
        })?;
        // Each member gets a copy, since the team may change.
        ids.iter().try_for_each(|id| exam.keep(self.folder, id))?;
        Ok(exam.findings)
    }

    fn examine(&self, git: &Git, commit: &str) -> Result<Exam> {
        let (master, course) = (self.master, &self.master.course);
        let starters = as_handed_out(git, commit)?;
        let manifests: Vec<Manifest> = starters.iter().map(|one| one.manifest.clone()).collect();
        let (submission, judgement, doubt_on_copies) =
            self.judge_best_copy(git, commit, manifests.last().map(|starter| starter.seed))?;
        let Judgement { mut verdicts, flags: oddities, odd_outputs, together } = judgement;
        let work = &submission.work;
        let provenance = Provenance::of(git, commit, course, work)?;
        provenance.void_unset(&mut verdicts, course);

        let mut flags = [provenance.concerns(course), super::flags_on_files(&submission)].concat();
        flags.extend(submission.note_on_copies().filter(|_| doubt_on_copies.is_none()));
        flags.extend(super::flags_on_framework(work, &manifests, master));
        flags.extend(oddities);
        let doubts =
            [doubt_on_copies, super::doubt_on_lfs(work, course), self.doubt_on_history(git)];

        let write_up = &course.assignment.write_up.file;
        let (mut whole_project, mut build, mut original) = (None, None, None);
        if let Some(builder) = &self.builder {
            let given =
                Original::of(git, work, &starters, &builder.starter, course, self.grader.stubs())?;
            (whole_project, build) =
                Some(WholeProject::examine(builder, work, &given, write_up)?).unzip();
            original = Some(given.files);
        }
        let exhibits = Exhibits {
            write_up: super::shortened(&work.text(write_up)),
            code: super::code_to_show(work, master, whole_project.as_ref()),
            scenes: Vec::new(),
            whole_project,
        };
        flags.extend(self.masters_comments.flag(&exhibits.code, &provenance.given));

        let log = Log::of(git, commit, course)?;
        let mut parts = timeline::parts_of_tasks(master, &self.editor)?;
        if let Some(original) = &original {
            parts.push(timeline::Part::of_application(original, &submission, &log, course)?);
        }
        let built = build_files::find(&log, &submission, &starters, course)?;
        // git lists the commit's own date first, and then its ancestors'.
        let seconds = git.run("log -500 --no-show-signature --format=%ct", &[commit])?;
        let mut dates = seconds.lines().map(|line| timeline::timestamp(line.parse().unwrap_or(0)));
        let first_100 = |paths: Vec<String>| paths.into_iter().take(100).collect();
        let hashed = |(task, cases)| Ok((task, digest([serde_json::to_vec(&cases)?])));
        let findings = Findings {
            commit: commit.into(),
            date: dates.next().unwrap_or_default(),
            date_of_parents: dates.max(),
            start: log.start.map(timeline::timestamp),
            verdicts,
            given: provenance.given,
            together,
            build,
            write_up: submission.write_up(course),
            build_files: first_100(built.by_student),
            others_build_files: first_100(built.by_others),
            timeline: timeline::of(&log, &parts, write_up)?,
            flags,
            doubts: doubts.into_iter().flatten().collect(),
            odd_outputs: odd_outputs.into_iter().map(hashed).collect::<Result<_>>()?,
        };
        Ok(Exam { format: FORMAT, examiner: self.hash.clone(), findings, exhibits })
    }

    /// Judges the project. If several copies of it have different work, that is a doubt, and the one
    /// whose tasks earn most is taken.
    fn judge_best_copy(
        &self,
        git: &Git,
        commit: &str,
        starter_seed: Option<u64>,
    ) -> Result<(Submission, Judgement, Option<Doubt>)> {
        let course = &self.master.course;
        let mut best = Submission::read(git, commit, course, self.grader.stubs())?;
        let mut judgement = self.grader.judge(&best.work, starter_seed)?;
        if best.rivals.is_empty() {
            return Ok((best, judgement, None));
        }

        let points = |judgement: &Judgement| Verdict::points(judgement.verdicts.iter()).0;
        let mut scores = vec![format!("{} in ./{}", points(&judgement), best.folder)];
        for folder in best.rivals.clone().iter().take(MOST_RIVALS) {
            let rival = best.read_rival(git, folder, course)?;
            let of_rival = self.grader.judge(&rival.work, starter_seed)?;
            scores.push(format!("{} in ./{folder}", points(&of_rival)));
            if points(&of_rival) > points(&judgement) {
                (best, judgement) = (rival, of_rival);
            }
        }
        let message = format!(
            "Several copies of the project have different work. The tasks earn {}. ./{} was marked.",
            scores.join(", and "),
            best.folder
        );
        let doubt = Doubt::new(Kind::Copies, message, course.assignment.full_marks());
        Ok((best, judgement, Some(doubt)))
    }

    fn doubt_on_history(&self, git: &Git) -> Option<Doubt> {
        let message = "The repository is a shallow clone. Without the whole history, the process marks \
                       may be wrong, and given solutions go unseen. Run `git fetch --unshallow` in it.";
        let points = self.master.course.assignment.full_marks();
        is_shallow(git).then(|| Doubt::new(Kind::Shallow, message.into(), points))
    }
}

/// Decides how students' Rust is started, if at all, and names the sandbox.
pub fn choose_launcher(
    master: &Master,
    trust_code: bool,
    tell: fn(&str),
) -> Result<(Result<Launcher, String>, &'static str)> {
    let assignment = &master.course.assignment;
    if !assignment.whole_project
        && assignment.task_files().all(|file| file.language() != Language::Rust)
    {
        return Ok((Err("This assignment has no Rust.".into()), "none: there is no Rust"));
    }
    let rustc = Launcher::find().map_err(Error::msg)?;
    Ok(match sandbox::blind(&rustc, &master.course)? {
        Ok(launcher) => (Ok(launcher), sandbox::NAME),
        Err(_) if trust_code => (Ok(rustc), "none: the code was trusted"),
        Err(why) => {
            tell(&format!(
                "note: there is no sandbox here ({why:#}), so students' Rust is left for marking by \
                 hand. --trust-code runs it without one."
            ));
            let message =
                "It was not run, as the grader has no sandbox. It will be marked by hand.";
            (Err(message.into()), "none: Rust was not run")
        }
    })
}

/// Hashes the master's files, this program, and a `setting` that describes the machine and the seed.
fn hash(master: &Master, setting: &str) -> Result<String> {
    let mut files = master.folder.tree(layout::CONTENTS)?;
    files.retain(|path, _| !path.ends_with(".md"));
    let mut inputs: Vec<_> =
        files.into_iter().flat_map(|(path, file)| [path.as_bytes().into(), file]).collect();
    inputs.push(files::read(&this_program())?.into());
    let name = &master.course.assignment.name;
    inputs.push(format!("{name} {setting}").as_bytes().into());
    Ok(digest(inputs))
}
