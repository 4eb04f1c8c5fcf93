//! From sources to a program, with all that the driver and our own lints have to say.

use std::hash::{BuildHasher, RandomState};

use anyhow::Result;

use super::gpu_scene::ATTRIBUTES;
use crate::gl::{Compiled, Gpu, Program, Target};
use crate::shader::diagnostic::{Diagnostic, Diagnostics};
use crate::shader::guard::{self, Loops};
use crate::shader::source::Source;
use crate::shader::stage::Stage;
use crate::shader::{lint, log};

pub struct Built {
    pub program: Program,
    /// The loops that `program` guards.
    pub loops: Loops,
    pub warnings: Vec<Diagnostic>,
}

impl Built {
    /// Builds a program whose loops cannot run for ever. If the shaders are at fault, the error is
    /// their `Diagnostics`.
    pub fn guarded(gpu: &Gpu, stages: &[(Stage, Source)]) -> Result<Built> {
        let mut warnings = Vec::new();
        for (stage, source) in stages {
            warnings.extend(review(gpu, *stage, source)?);
        }
        let guarded = guard::guard(stages);
        let built = match Built::as_written(gpu, &guarded.stages) {
            Ok(built) => Built { loops: guarded.loops, ..built },
            // Either the user's own text fails to link, or it has a loop in some rare form.
            Err(_) => {
                warnings.push(Diagnostic::warning(
                    "glapp cannot guard these loops, so an endless one would freeze it. Keep \
                     declarations out of loop conditions.",
                ));
                Built::as_written(gpu, stages)?
            }
        };
        warnings.extend(built.warnings);
        Ok(Built { warnings, ..built })
    }

    pub fn as_written(gpu: &Gpu, stages: &[(Stage, Source)]) -> Result<Built> {
        let mut compiled = Vec::new();
        for (stage, source) in stages {
            compiled.push(Compiled::new(gpu, *stage, &source.text())?);
        }
        let program = Program::link(gpu, &compiled, ATTRIBUTES)?;
        let said = log::parse(&program.log, &Source::default(), program.failed);
        if program.failed {
            return Err(Diagnostics(said).into());
        }
        Ok(Built { program, loops: Loops::default(), warnings: said })
    }

    /// Reads back what the program drew, and fails if a loop had to be stopped in any pixel.
    pub fn check_loops(&self, target: &Target) -> Result<(), Diagnostics> {
        if self.loops.is_empty() {
            return Ok(());
        }
        match self.loops.endless_one(&target.bytes()) {
            Some(error) => Err(error.into()),
            None => Ok(()),
        }
    }
}

/// Compiles one stage as the user wrote it, only to hear the driver. Returns the warnings.
pub fn review(gpu: &Gpu, stage: Stage, source: &Source) -> Result<Vec<Diagnostic>> {
    // A driver that finds the text in its cache skips the compile, and the warnings with it.
    let unique = RandomState::new().hash_one(());
    let compiled = Compiled::new(gpu, stage, &format!("{}// {unique}\n", source.text()))?;
    let mut said = log::parse(&compiled.log, source, compiled.failed);
    if compiled.failed {
        lint::explain_failure(source, &mut said);
    }
    said.extend(lint::outdated_names(source));
    if compiled.failed { Err(Diagnostics(said).into()) } else { Ok(said) }
}
