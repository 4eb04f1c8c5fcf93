//! The child's side of [`super::worker`]: it draws what it is sent.

use std::io::{self, BufRead, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use gl::{DriverError, Gpu, build};
use glsl::diagnostic::Severity;
use glsl::{Diagnostic, Diagnostics, Reader};
use project::{Folder, start_of};

use super::inputs::Maps;
use super::rust::host::Host;
use super::shader_probe::ShaderProbe;
use super::trial::{CompileErrors, Outcome, Output};
use super::worker::{Job, Programs, Reply};
use crate::{Cases, Trial};

/// Runs a child. Its `arguments` are a Rust probe's library and its job, or else none.
pub fn run(arguments: &[String]) -> Result<()> {
    match arguments {
        [library, job] => Host::new(Gpu::without_window()?, job)?.run(Path::new(library)),
        _ => serve(io::stdin().lock(), io::stdout()),
    }
}

/// Does jobs until there are no more.
fn serve(jobs: impl BufRead, mut replies: impl Write) -> Result<()> {
    let gpu = match Gpu::without_window() {
        Ok(gpu) => gpu,
        Err(error) => return send(&mut replies, Err(error)),
    };
    send(&mut replies, Ok(Reply::Ready { renderer: gpu.driver.to_string() }))?;
    let mut maps = Maps::default();
    for line in jobs.lines() {
        let outcome = match serde_json::from_str(&line?)? {
            Job::Probe { trial, seed } => draw_probe(&gpu, &mut maps, &trial, seed),
            Job::Compile(programs) => outcome_of(compile(&gpu, &programs)),
        };
        send(&mut replies, outcome.map(Reply::Done))?;
    }
    Ok(())
}

fn send(replies: &mut impl Write, reply: Result<Reply>) -> Result<()> {
    let reply = reply.unwrap_or_else(|error| Reply::Failed(format!("{error:#}")));
    // Start a new line, in case the driver has printed half of one.
    Ok(writeln!(replies, "\n{}", serde_json::to_string(&reply)?)?)
}

/// Turns the shaders' own faults into an outcome, and passes any other error on.
fn outcome_of(drawn: Result<impl Into<Output>>) -> Result<Outcome> {
    let Diagnostics(mut errors) = match drawn {
        Ok(output) => return Ok(Outcome::Ran(output.into())),
        Err(error) if error.is::<DriverError>() => return Ok(Outcome::Stopped(error.to_string())),
        Err(error) => error.downcast()?,
    };
    errors.retain(Diagnostic::is_error);
    errors.truncate(2);
    let is_endless = errors.iter().any(|error| error.severity == Severity::EndlessLoop);
    let first_place = errors.first().and_then(|error| error.place.as_ref());
    let is_in_caller = first_place.is_some_and(|(origin, _)| origin.is_framework);
    let text = start_of(&Diagnostics(errors).to_string(), 2000).to_owned();
    if is_endless {
        Ok(Outcome::Stopped(text))
    } else {
        Ok(Outcome::NotCompiled(CompileErrors { text, is_in_caller }))
    }
}

fn draw_probe(gpu: &Gpu, maps: &mut Maps, trial: &Trial, seed: u32) -> Result<Outcome> {
    let mut probe = ShaderProbe::new(gpu, maps, trial, seed)?;
    let mut outcome = outcome_of(probe.run())?;
    if let Outcome::NotCompiled(errors) = &mut outcome {
        errors.text = probe.mangler.unmangled(&errors.text);
    }
    Ok(outcome)
}

fn compile(gpu: &Gpu, programs: &Programs) -> Result<Cases> {
    let folder = Folder::of_texts(&programs.texts);
    for files in &programs.stages {
        let shaders = Reader::new(&folder, &programs.switches).program(files)?;
        // A stage that was left out could hide an error.
        ensure!(
            gpu.driver.has_tessellation || !shaders.has_tessellation(),
            "tessellation needs OpenGL 4.1, and this driver is older."
        );
        let mut constants = Vec::new();
        for switch in shaders.switches.iter().map(|(switch, _)| switch).chain(&programs.switches) {
            let is_on = programs.on.contains(&switch.name);
            constants.push((switch.constant.clone(), is_on.to_string()));
        }
        match &shaders.with_constants(&constants)[..] {
            [(stage, source)] => _ = build::review(gpu, *stage, source, &mut Vec::new())?,
            stages => build::ensure_builds(gpu, stages)?,
        }
    }
    Ok(Cases::default())
}
