//! Working out what each probe gives for the solution and for the known mistakes.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use check::checker::answers::{self, Key, Mistake, NO_EFFECT};
use check::checker::property::Panel;
use check::checker::runner::PUBLIC_SEED;
use check::{Answers, Cases, Diagnosis, Launcher, Runner, Trial, Work};
use glsl::bare_code;
use grader::Keys;
use project::layout::{CHECKS, SHADERS, STAND_INS};
use project::{FORMAT, Task, TaskFile, files, layout, text, to_json};
use rayon::prelude::*;

use crate::digest::digest;
use crate::master::{Master, files_of};
use crate::variations::{self, Variation, Variations};

/// Makes a runner for the master's own code, which is trusted, and may be on a busy machine.
pub fn runner(seed: u32) -> Runner {
    Runner::new(seed, Duration::from_secs(20), Launcher::find())
}

/// Returns the answers of `tasks` for the public seed: the stored ones, as far as they are up to date.
pub fn public<'a>(master: &Master, tasks: impl IntoIterator<Item = &'a Task>) -> Result<Key> {
    let mut stored = Key::new();
    for file in master.course.checkable_files() {
        // One that cannot be read is worked out again.
        if let Ok(answers) = Answers::load(&master.course, file) {
            stored.insert(file.probe.clone(), answers);
        }
    }
    work_out(master, tasks, &runner(PUBLIC_SEED), &stored)
}

/// Works out what a grader needs, for the present assignment and this secret seed.
pub fn keys(master: &Master, seed: u32) -> Result<Keys> {
    let tasks = || master.course.assigned();
    let secret = work_out(master, tasks(), &runner(seed), &Key::new())?;
    Ok(Keys { seed, secret, public: public(master, tasks())? })
}

/// Works out the answers of `tasks` for `runner`'s seed. Those in `known` are reused if they are up to
/// date. For any other task, the key has only the stub. The known mistakes are run only for the
/// public seed, since hints come from that alone.
pub fn work_out<'a>(
    master: &Master,
    tasks: impl IntoIterator<Item = &'a Task>,
    runner: &Runner,
    known: &Key,
) -> Result<Key> {
    let stubs = stubs(master)?;
    let of_file = |(task, file): (&Task, &TaskFile)| {
        let probe = Probe { master, stubs: &stubs, task, file };
        let answers = match known.get(&file.probe) {
            Some(answers) if answers.inputs == probe.hash()? => answers.clone(),
            _ => probe.answer(runner)?,
        };
        Ok((file.probe.clone(), answers))
    };
    let answered: Key = files_of(tasks).into_par_iter().map(of_file).collect::<Result<Key>>()?;
    Ok(stubs.into_iter().chain(answered).collect())
}

/// Fails if anything that the answers of `tasks` were worked out from has changed since.
pub fn ensure_up_to_date(master: &Master, tasks: &[&Task], key: &Key) -> Result<()> {
    let stubs = stubs(master)?;
    for (task, file) in files_of(tasks.iter().copied()) {
        let hash = Probe { master, stubs: &stubs, task, file }.hash()?;
        let name = answers::path(file);
        ensure!(key[&file.probe].inputs == hash, "{name} is out of date. Run `glapp answers`.");
    }
    Ok(())
}

pub fn store(master: &Master, tasks: &[&Task], key: &Key) -> Result<()> {
    for (_, file) in files_of(tasks.iter().copied()) {
        let path = master.folder.on_disk(&answers::path(file));
        let path =
            path.context("there is no master here to write to. Run it in the master's folder.")?;
        files::write(&path, &to_json(&key[&file.probe])?)?;
    }
    Ok(())
}

/// Makes a key with stubs and properties alone, which is enough to set up a trial.
fn stubs(master: &Master) -> Result<Key> {
    let mut key = Key::new();
    for (task, file) in files_of(master.course.term.tasks()) {
        let properties = Variations::load(master, task, file)?.properties;
        let answers = Answers { stub: master.stub(task, file)?, properties, ..Answers::default() };
        key.insert(file.probe.clone(), answers);
    }
    Ok(key)
}

/// The probe of one task's file, with all that is needed to work out its answers.
struct Probe<'a> {
    master: &'a Master,
    stubs: &'a Key,
    task: &'a Task,
    file: &'a TaskFile,
}

impl Probe<'_> {
    fn answer(&self, runner: &Runner) -> Result<Answers> {
        let Probe { master, task, file, .. } = *self;
        master.course.ensure_probe(file)?;
        let Variations { references, mut mistakes, .. } = Variations::load(master, task, file)?;
        if runner.seed != PUBLIC_SEED {
            mistakes.clear();
        }
        let mut works: Vec<(&str, Work)> = Vec::new();
        for variation in references.iter().chain(&mistakes) {
            works.push((&variation.id, variation.apply(master, task, file)?));
        }
        let mut untouched = master.solution.clone();
        untouched.set_text(&file.path, self.stub());
        works.push(("stub", untouched));

        // The results come in the order of `works`.
        let mut results = self.run(runner, &works)?.into_iter();
        let mut answers = Answers {
            format: FORMAT,
            inputs: self.hash()?,
            stub: self.stub().to_owned(),
            properties: self.stubs[&file.probe].properties.clone(),
            references: results.by_ref().take(references.len()).collect(),
            mistakes: Vec::new(),
        };
        for (Variation { id, hint, share, .. }, cases) in mistakes.into_iter().zip(&mut results) {
            answers.mistakes.push(Mistake { id, hint, share, cases });
        }
        for Panel { property, cases, .. } in answers.nearest_panels(file, &answers.references[0]) {
            let (probe, id) = (&file.probe, &property.id);
            ensure!(!cases.is_empty(), "{probe} has no case for the property `{id}`.");
        }
        let cases = results.next().context("the stub was not run")?;
        ensure!(
            Diagnosis::of(&cases, &answers, file).is_some(),
            "the stub of task `{}` passes its probe. Give {} inputs that tell them apart.",
            task.id,
            file.probe
        );
        let stub = Mistake { id: NO_EFFECT.into(), hint: String::new(), share: None, cases };
        answers.mistakes.push(stub);
        Ok(answers)
    }

    /// Runs the probe on each of the `works`, which have names for the error.
    fn run(&self, runner: &Runner, works: &[(&str, Work)]) -> Result<Vec<Cases>> {
        let trials: Vec<Trial> = works.iter().map(|(_, work)| self.trial(work)).collect();
        let mut results = Vec::new();
        for ((name, _), outcome) in works.iter().zip(runner.run(&trials)?) {
            match outcome.into_output() {
                Ok(output) => results.push(output.cases),
                Err(why) => bail!("the {name} of task `{}` gives no output: {why}", self.task.id),
            }
        }
        Ok(results)
    }

    /// Hashes what the answers depend on. The framework is left out, since it must give the probes
    /// the same numbers however it is tuned.
    fn hash(&self) -> Result<String> {
        let master = self.master;
        let mut texts = Vec::new();
        for (path, text) in self.trial(&master.solution).texts {
            let stand_in = layout::inside(&path, SHADERS).map(|name| layout::join(STAND_INS, name));
            let is_stand_in =
                stand_in.is_some_and(|path| master.course.framework.contains_key(&path));
            if path == self.file.path || layout::is_under(&path, CHECKS) || is_stand_in {
                texts.push(bare_code(&text));
            }
        }
        for variations in master.folder.tree(&[&variations::path(self.task)])?.values() {
            texts.push(text::decode(variations));
        }
        texts.extend([serde_json::to_string(self.file)?, self.stub().to_owned()]);
        Ok(digest(texts))
    }

    fn trial(&self, work: &Work) -> Trial {
        Trial::new(&self.master.course, self.stubs, self.file, work)
    }

    fn stub(&self) -> &str {
        &self.stubs[&self.file.probe].stub
    }
}
