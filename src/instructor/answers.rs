//! Working out what each probe gives for the solution and for the known mistakes, and proving that
//! the checks are fair.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use super::master::Master;
use super::variations::{self, Variation, Variations};
use super::{digest, json_file};
use crate::asset::files;
use crate::console::{notice, say};
use crate::course::check::answers::{self, Answers, Key, Mistake};
use crate::course::check::output::Output;
use crate::course::check::runner::{PUBLIC_SEED, Runner};
use crate::course::check::rust::Launcher;
use crate::course::check::trial::{Outcome, Trial};
use crate::course::check::{Checker, Status};
use crate::course::submission::Work;
use crate::course::{Course, FORMAT, Part, Task};
use crate::shader::text::bare_code;

/// Every task has this mistake, whose output is the stub's.
const NO_EFFECT: (&str, &str) = (
    "no-effect",
    "Your code has changed, but its result is still the stub's. Is the stub's line still there?",
);

/// For the master's own code, which is trusted, and may be running on a busy machine.
pub fn runner(seed: u32) -> Runner {
    Runner::new(seed, std::time::Duration::from_secs(20), Launcher::find())
}

/// `glapp answers`.
pub fn run(master: &Master, only_verify: bool) -> Result<()> {
    let runner = runner(PUBLIC_SEED);
    let key = if only_verify {
        answers::load(&master.course)?
    } else {
        work_out(master, &runner, &Key::new())?
    };
    let checker = Checker { course: Course::load(&master.folder)?, key, runner };
    prove(master, &checker)?;
    let stubs = stubs(master)?;
    for (task, part) in parts(master) {
        let (name, answers) = (answers::path(part), &checker.key[&part.probe]);
        if only_verify {
            ensure!(
                answers.inputs == inputs(master, &stubs, task, part)?,
                "{name} is out of date. Run `glapp answers`."
            );
        } else {
            let path = master
                .folder
                .on_disk(&name)
                .context("there is no master here to write to. Run it in the master's folder.")?;
            files::write(&path, &json_file(answers)?)?;
        }
    }
    Ok(())
}

fn parts(master: &Master) -> Vec<(&Task, &Part)> {
    master.course.tasks.iter().flat_map(|task| task.parts().map(move |part| (task, part))).collect()
}

/// A key with stubs and nothing else, which is enough to set up a trial.
fn stubs(master: &Master) -> Result<Key> {
    let stub = |(task, part): (&Task, &Part)| {
        Ok((
            part.probe.clone(),
            Answers { format: FORMAT, stub: master.stub(task, part)?, ..Answers::default() },
        ))
    };
    parts(master).into_iter().map(stub).collect()
}

/// A hash of what a part's answers depend on. The framework is left out, since it must give the
/// probes the same numbers however it is tuned.
fn inputs(master: &Master, stubs: &Key, task: &Task, part: &Part) -> Result<String> {
    let trial = Trial::new(&master.course, stubs, part, &master.solution);
    let is_input = |path: &str| {
        path == part.file
            || path.starts_with("checks/")
            || master.course.files.contains_key(&path.replace("shaders/", "checks/stand-ins/"))
                && path.starts_with("shaders/")
    };
    let mut texts: Vec<String> = trial
        .files
        .iter()
        .filter(|(path, _)| is_input(path))
        .map(|(_, text)| bare_code(text))
        .collect();
    texts.extend(
        master
            .folder
            .tree(&[&variations::path(task)])?
            .values()
            .map(|file| crate::asset::text::decode(file)),
    );
    texts.extend([serde_json::to_string(part)?, stubs[&part.probe].stub.clone()]);
    Ok(digest(texts))
}

/// The answers for `runner`'s seed. Those in `known` are kept if nothing behind them has changed.
pub fn work_out(master: &Master, runner: &Runner, known: &Key) -> Result<Key> {
    let stubs = stubs(master)?;
    let of_part = |&(task, part): &(&Task, &Part)| -> Result<(String, Answers)> {
        let inputs = inputs(master, &stubs, task, part)?;
        if let Some(answers) = known.get(&part.probe).filter(|answers| answers.inputs == inputs) {
            return Ok((part.probe.clone(), answers.clone()));
        }
        let stub = &stubs[&part.probe];
        let Variations { references, mut mistakes, .. } = Variations::load(master, task, part)?;
        let mut works: Vec<Work> = references
            .iter()
            .chain(&mistakes)
            .map(|one| one.apply(master, task, part))
            .collect::<Result<_>>()?;

        let mut untouched = master.solution.clone();
        untouched.files.insert(part.file.clone(), stub.stub.as_bytes().into());
        works.push(untouched);
        let mut no_effect = Variation::named(NO_EFFECT.0);
        no_effect.hint = NO_EFFECT.1.into();
        mistakes.push(no_effect);

        let trials: Vec<Trial> =
            works.iter().map(|work| Trial::new(&master.course, &stubs, part, work)).collect();
        let named = references.iter().chain(&mistakes).zip(runner.run(&trials)?);
        let mut outputs: Vec<Output> = named
            .map(|(Variation { id, .. }, outcome)| match outcome {
                Outcome::Ran { output, .. } => Ok(output),
                Outcome::NotCompiled(why) | Outcome::Stopped(why) | Outcome::NotRun(why) => {
                    let id = if id == NO_EFFECT.0 { "stub" } else { id };
                    bail!("the {id} of task `{}` gives no output: {why}", task.id)
                }
            })
            .collect::<Result<_>>()?;
        let wrong = mistakes.into_iter().zip(outputs.split_off(references.len()));
        let mistakes = wrong
            .map(|(Variation { id, hint, .. }, output)| Mistake { id, hint, output })
            .collect();
        let answers = Answers { inputs, references: outputs, mistakes, ..stub.clone() };
        let stub_passes = answers
            .mistakes
            .last()
            .is_some_and(|stub| answers.compare(part, &stub.output).is_none());
        ensure!(
            !stub_passes,
            "the stub of task `{}` passes its probe. Give {} inputs that tell them apart.",
            task.id,
            part.probe
        );
        Ok((part.probe.clone(), answers))
    };
    parts(master).par_iter().map(of_part).collect()
}

/// The answers that are stored, as far as they can be read.
pub fn stored(course: &Course) -> Key {
    let stored = |part: &Part| {
        Some((
            part.probe.clone(),
            serde_json::from_slice(course.files.get(&answers::path(part))?).ok()?,
        ))
    };
    course.parts().filter_map(stored).collect()
}

/// Checks the whole assignment with each variation. The solution, the references and the
/// alternatives must pass every task. A mistake must fail its own task alone, with its own hint.
fn prove(master: &Master, checker: &Checker) -> Result<()> {
    let mut cases: Vec<(&Task, Variation, Work, bool)> = Vec::new();
    for (task, part) in parts(master) {
        let Variations { references, alternatives, mistakes, .. } =
            Variations::load(master, task, part)?;
        let legal = references.into_iter().chain(alternatives).map(|one| (one, true));
        for (variation, is_legal) in legal.chain(mistakes.into_iter().map(|one| (one, false))) {
            let work = variation.apply(master, task, part)?;
            cases.push((task, variation, work, is_legal));
        }
    }
    let faults_of = |(task, variation, work, is_legal): &(&Task, Variation, Work, bool)| -> Result<Vec<String>> {
        let verdicts = checker.check(work, master.course.tasks.iter())?;
        let unfair = verdicts.iter().filter(|found| match found.id == task.id && !is_legal {
            true => found.status != Status::Fail || found.mistake.as_ref() != Some(&variation.id),
            false => found.status != Status::Pass,
        });
        Ok(unfair.map(|found| format!("{} {}: {} gets {}. {}", task.id, variation.id, found.id, found.status, found.message)).collect())
    };
    let solution = checker.check(&master.solution, master.course.tasks.iter())?;
    if let Some(failed) = solution.iter().find(|task| task.status != Status::Pass) {
        bail!("the solution does not pass `{}`: {}", failed.id, failed.message);
    }
    let faults = cases.par_iter().map(faults_of).collect::<Result<Vec<_>>>()?.concat();
    faults.iter().for_each(|fault| notice!("{fault}"));
    ensure!(
        faults.is_empty(),
        "the checks are not fair. Mend the probes, or the files in instructor/."
    );

    let legal = cases
        .iter()
        .filter(|(_, variation, _, is_legal)| *is_legal && variation.id != "solution")
        .count();
    let mistakes = cases.iter().filter(|(.., is_legal)| !is_legal).count();
    say!(
        "{legal} legal alternatives pass, and {mistakes} known mistakes each fail their own task with their own hint."
    );
    say!("Renderer: {}", checker.runner.worker().renderer()?);
    Ok(())
}
