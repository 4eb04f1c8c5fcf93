//! Working out what each probe gives for the solution and for the known mistakes.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use check::checker::answers::{self, Key, Mistake, NO_EFFECT};
use check::checker::property::Panel;
use check::checker::runner::PUBLIC_SEED;
use check::checker::trial::{Outcome, Output};
use check::{Answers, Cases, Diagnosis, Launcher, Runner, Trial, Work};
use glam::Vec3;
use glsl::bare_code;
use grader::Keys;
use project::layout::{CHECKS, INSTRUCTOR};
use project::{FORMAT, Task, TaskFile, files, layout, text, to_json};
use rayon::prelude::*;

use crate::digest::digest;
use crate::master::{Master, files_of};
use crate::probes::Writer;
use crate::probes::properties::Listed;
use crate::variations::{self, Variation, Variations};

/// Makes a runner for the master's own code, which is trusted, and may be on a busy machine.
pub fn runner(seed: u32) -> Runner {
    Runner::new(seed, Duration::from_secs(20), Launcher::find())
}

/// Returns the answers of `tasks` for the public seed. The stored ones serve as far as they are up to date,
/// and the second value names any that are not.
pub fn public<'a>(
    master: &Master,
    tasks: impl IntoIterator<Item = &'a Task>,
) -> Result<(Key, Option<String>)> {
    let tasks: Vec<&Task> = tasks.into_iter().collect();
    let stored = stored(master, &tasks);
    let key = work_out(master, tasks.iter().copied(), &runner(PUBLIC_SEED), &stored)?;
    let stale = stale_in_words(&tasks, &stored, |_, file| Ok(key[&file.probe].inputs.clone()))?;
    Ok((key, stale))
}

/// Loads the stored answers, less any that cannot be read.
fn stored(master: &Master, tasks: &[&Task]) -> Key {
    let mut stored = Key::new();
    for (_, file) in files_of(tasks.iter().copied()) {
        if let Ok(answers) = Answers::load(&master.course, file) {
            stored.insert(file.probe.clone(), answers);
        }
    }
    stored
}

/// Works out what a grader needs, for the present assignment and this secret seed.
pub fn keys(master: &Master, seed: u32) -> Result<Keys> {
    let tasks = || master.course.assigned();
    let secret = work_out(master, tasks(), &runner(seed), &Key::new())?;
    Ok(Keys { seed, secret, public: public(master, tasks())?.0 })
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
    let writer = Writer::new(master)?;
    let of_file = |(task, file): (&Task, &TaskFile)| {
        let probe = Probe::new(master, &writer, task, file)?;
        let answers = match known.get(&file.probe) {
            Some(answers) if answers.inputs == probe.hash()? => answers.clone(),
            _ => probe.answer(runner)?,
        };
        Ok((file.probe.clone(), answers))
    };
    let answered: Key = files_of(tasks).into_par_iter().map(of_file).collect::<Result<Key>>()?;
    Ok(stubs(&writer).into_iter().chain(answered).collect())
}

/// Names those of the `tasks` whose stored answers were worked out from something that has changed since.
pub fn stale(master: &Master, tasks: &[&Task]) -> Result<Option<String>> {
    let writer = Writer::new(master)?;
    let hash_of = |task: &Task, file: &TaskFile| Probe::new(master, &writer, task, file)?.hash();
    stale_in_words(tasks, &stored(master, tasks), hash_of)
}

fn stale_in_words(
    tasks: &[&Task],
    stored: &Key,
    hash_of: impl Fn(&Task, &TaskFile) -> Result<String>,
) -> Result<Option<String>> {
    let mut ids = Vec::new();
    for (task, file) in files_of(tasks.iter().copied()) {
        if stored.get(&file.probe).map(|answers| &answers.inputs) != Some(&hash_of(task, file)?) {
            ids.push(task.id.as_str());
        }
    }
    ids.dedup();
    let words = format!(
        "the stored answers of {} are out of date: a solution, a probe or a file in {INSTRUCTOR}/ has \
         changed since. Run `glapp answers`.",
        ids.join(", ")
    );
    Ok((!ids.is_empty()).then_some(words))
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

/// Makes a key that has only the stubs, which is all that a trial needs of the other tasks.
fn stubs(writer: &Writer<'_>) -> Key {
    let mut key = Key::new();
    for (_, file, stub) in &writer.stubs {
        key.insert(file.probe.clone(), Answers { stub: stub.clone(), ..Answers::default() });
    }
    key
}

/// The probe of one task's file, with all that is needed to work out its answers.
struct Probe<'a> {
    master: &'a Master,
    writer: &'a Writer<'a>,
    task: &'a Task,
    file: &'a TaskFile,
    variations: Variations,
    /// The stubs, and this file's answers but for their cases.
    key: Key,
}

impl<'a> Probe<'a> {
    fn new(
        master: &'a Master,
        writer: &'a Writer<'a>,
        task: &'a Task,
        file: &'a TaskFile,
    ) -> Result<Probe<'a>> {
        let variations = Variations::load(master, task, file)?;
        let mut key = stubs(writer);
        let own = key.entry(file.probe.clone()).or_default();
        own.properties = variations.properties.iter().map(Listed::property).collect();
        own.textures = variations.textures.clone();
        own.files = writer.files(task, file, &variations)?;
        Ok(Probe { master, writer, task, file, variations, key })
    }

    fn answer(&self, runner: &Runner) -> Result<Answers> {
        let Probe { master, task, file, .. } = *self;
        let mut answers =
            Answers { format: FORMAT, inputs: self.hash()?, ..self.key[&file.probe].clone() };
        for reference in &self.variations.references {
            let trial = self.trial(&reference.apply(master, task, file)?);
            let with_real_callees = self.with_real_callees(&trial);
            for trial in [trial].into_iter().chain(with_real_callees) {
                answers.references.push(self.run_reference(runner, &reference.id, &trial)?);
            }
        }
        for Panel { property, cases, .. } in answers.nearest_panels(file, &answers.references[0]) {
            let (probe, id) = (&file.probe, &property.id);
            ensure!(!cases.is_empty(), "{probe} has no case for the property `{id}`.");
            let is_black = |&case: &usize| answers.references[0].numbers(case) == Some(Vec3::ZERO);
            ensure!(
                !(file.calls_gl && cases.iter().all(is_black)),
                "{probe} leaves the panel of `{id}` black for the solution, so it cannot tell whether \
                 anything was drawn. Fill one panel for each property, and ask so that the answer is yes."
            );
        }

        let mut untouched = master.solution.clone();
        untouched.set_text(&file.path, &answers.stub);
        let mistakes = if runner.seed == PUBLIC_SEED { &self.variations.mistakes[..] } else { &[] };
        let mut trials = vec![self.trial(&untouched)];
        for mistake in mistakes {
            trials.push(self.trial(&mistake.apply(master, task, file)?));
        }
        let mut outcomes = runner.run(&trials)?;
        let cases = self.output_of("stub", outcomes.remove(0))?.cases;
        ensure!(
            Diagnosis::of(&cases, &answers, file).is_some(),
            "the stub of task `{}` passes its probe. Give the probe inputs that tell them apart.",
            task.id
        );
        for (Variation { id, hint, share, .. }, outcome) in mistakes.iter().cloned().zip(outcomes) {
            let cases = self.output_of(&id, outcome)?.cases;
            answers.mistakes.push(Mistake { id, hint, share, cases });
        }
        let stub = Mistake { id: NO_EFFECT.into(), hint: String::new(), share: None, cases };
        answers.mistakes.push(stub);
        Ok(answers)
    }

    fn is_written_by_glapp(&self) -> bool {
        self.key[&self.file.probe].files.contains_key(&self.file.probe)
    }

    /// Puts the solutions in place of the stand-ins. What that gives is right too, since a student may write
    /// out the other task's work, and not call it. A probe from checks/ may need its stand-ins.
    fn with_real_callees(&self, trial: &Trial) -> Option<Trial> {
        let mut waiting = self.writer.callees(self.file);
        if waiting.is_empty() || !self.is_written_by_glapp() {
            return None;
        }
        let mut real = trial.clone();
        while let Some(callee) = waiting.pop() {
            let solution = self.master.solution.text(&callee.path);
            if callee.path != self.file.path && real.texts[&callee.path] != solution {
                real.texts.insert(callee.path.clone(), solution);
                waiting.extend(self.writer.callees(callee));
            }
        }
        Some(real)
    }

    /// Fails if glapp has chosen inputs for which there is no right result.
    fn run_reference(&self, runner: &Runner, name: &str, trial: &Trial) -> Result<Cases> {
        let Output { cases, undefined_calls, .. } = self.output_of(name, runner.run_one(trial)?)?;
        // A secret seed meets a rare bad input only at grading, when it is too late to refuse it.
        if !self.is_written_by_glapp() || runner.seed != PUBLIC_SEED {
            return Ok(cases);
        }
        let is_undefined = |case: usize| {
            let value = cases.value(case).to_string();
            ["NaN", "inf", "a panic"].iter().any(|word| value.contains(word))
        };
        let bad_case = (0..cases.len()).find(|&case| is_undefined(case));
        let inputs = bad_case
            .and_then(|case| cases.line(case))
            .map(|line| format!("One is {}.", line.inputs));
        ensure!(
            undefined_calls.is_empty() && bad_case.is_none(),
            "the {name} of task `{}` panics, or has no finite result, for some of its inputs. Narrow \
             them in {}: the property `edges` tries the ends of each range, 0, and the axes. {}{}",
            self.task.id,
            variations::path(self.task),
            inputs.unwrap_or_default(),
            undefined_calls.concat()
        );
        Ok(cases)
    }

    fn output_of(&self, name: &str, outcome: Outcome) -> Result<Output> {
        let (id, probe, list) = (&self.task.id, &self.file.probe, variations::path(self.task));
        outcome.into_output().map_err(|why| {
            if self.is_written_by_glapp() && why.contains(probe) {
                anyhow!("an input or a `measure` in {list} does not compile. glapp writes {probe} from those: {why}")
            } else {
                anyhow!("the {name} of task `{id}` gives no output: {why}")
            }
        })
    }

    /// Hashes what the answers depend on. The framework is left out, since it must give the probes
    /// the same numbers however it is tuned.
    fn hash(&self) -> Result<String> {
        let master = self.master;
        let trial = self.trial(&master.solution);
        let mut texts = Vec::new();
        for (path, text) in &trial.texts {
            let is_stand_in = trial.behind_stand_ins.contains_key(path);
            if *path == self.file.path || layout::is_under(path, CHECKS) || is_stand_in {
                texts.push(bare_code(text));
            }
        }
        if let Some(real) = self.with_real_callees(&trial) {
            let changed = real.texts.iter().filter(|(path, text)| trial.texts[*path] != **text);
            texts.extend(changed.map(|(_, text)| bare_code(text)));
        }
        for variations in master.folder.tree(&[&variations::path(self.task)])?.values() {
            texts.push(text::decode(variations));
        }
        texts.extend([serde_json::to_string(self.file)?, self.key[&self.file.probe].stub.clone()]);
        Ok(digest(texts))
    }

    fn trial(&self, work: &Work) -> Trial {
        Trial::new(&self.master.course, &self.key, self.file, work)
    }
}
