//! From sources to a program, with all that the driver and our own lints have to say.

use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use anyhow::Result;
use glsl::guard::Loops;
use glsl::token::Code;
use glsl::{
    Diagnostic, Diagnostics, Shaders, Source, Stage, guard, lint, log, portable, preprocess,
};

use crate::{Compiled, Gpu, Program};

/// Some drivers let GLSL 3.30 do what only later versions allow, such as `return 1;` for a float. So
/// code that fails is tried again under each of these, and then works wherever it can.
const LATER_RULES: [&str; 2] = [
    "#version 330 core\n#extension GL_ARB_shading_language_420pack : require",
    "#version 420 core",
];

pub struct Built {
    pub program: Rc<Program>,
    /// The loops that `program` guards.
    pub loops: Loops,
    pub warnings: Vec<Diagnostic>,
}

impl Built {
    /// Builds a program whose loops cannot run for ever. If the shaders are at fault, the error is
    /// their `Diagnostics`. Code that `is_reviewed` already is spared a second [`review`].
    pub fn guarded(
        gpu: &Gpu,
        stages: &[(Stage, Source)],
        outputs: &[(&str, u32)],
        is_reviewed: bool,
    ) -> Result<Built> {
        let (mut codes, mut warnings) = (Vec::new(), Vec::new());
        for (stage, source) in stages {
            let code = if is_reviewed || source.is_all_frameworks() {
                expand(gpu, source)?
            } else {
                review(gpu, *stage, source, &mut warnings)?
            };
            codes.push((*stage, code));
        }
        let guarded = guard::guard(&codes);
        let to_build = if guarded.loops.is_empty() { stages } else { &guarded.stages };
        let built = match Built::as_written(gpu, to_build, outputs) {
            Ok(built) => Built { loops: guarded.loops, ..built },
            // Either the user's own text fails to link, or its colour goes out in some rare form.
            Err(_) => {
                warnings.push(Diagnostic::warning(
                    "glapp cannot guard these loops, so an endless one would freeze it. Write the \
                     colour to an `out vec4`.",
                ));
                Built::as_written(gpu, stages, outputs)?
            }
        };
        warnings.extend(built.warnings);
        Ok(Built { warnings, ..built })
    }

    fn as_written(gpu: &Gpu, stages: &[(Stage, Source)], outputs: &[(&str, u32)]) -> Result<Built> {
        let mut all = Vec::new();
        for (stage, source) in stages {
            let mut compiled = Compiled::new(gpu, *stage, &source.text())?;
            if compiled.failed {
                compiled = under_later_rules(gpu, *stage, source)?.unwrap_or(compiled);
            }
            all.push(compiled);
        }
        let program = Program::link(gpu, &all, outputs)?;
        let said = log::parse_link(&program.log, stages, program.failed);
        if program.failed {
            return Err(Diagnostics(said).into());
        }
        Ok(Built { program: program.into(), loops: Loops::default(), warnings: said })
    }

    /// Warns of each uniform that the program has drawn with, though nothing gave it a value.
    pub fn unfed_uniforms(&self, shaders: &Shaders, sampler_advice: &str) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for name in self.program.never_set() {
            let whole_name = name.split(['[', '.']).next();
            let own = shaders.uniforms.iter().find(|own| Some(own.name.as_str()) == whole_name);
            // A uniform whose mark cannot work has a warning already.
            let mut warned = shaders.warnings.iter().flat_map(|warning| &warning.place);
            if own.is_some_and(|own| warned.any(|(origin, _)| *origin == own.origin)) {
                continue;
            }
            if self.program.samplers().any(|sampler| sampler == name) {
                warnings.push(lint::unfed_sampler(name, &shaders.stages, sampler_advice));
            } else if let Some(own) = own.filter(|own| own.declared.is_none() && own.is_read) {
                warnings.push(lint::unfed_uniform(own));
            }
        }
        warnings.dedup();
        warnings
    }
}

/// Compiles one stage as the user wrote it, only to get the driver's errors and warnings. Returns its tokens.
pub fn review(
    gpu: &Gpu,
    stage: Stage,
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Code> {
    let code = expand(gpu, source)?;

    // A driver that finds the text in its cache skips the compile, and the warnings with it.
    let unique = RandomState::new().hash_one(());
    let compiled = Compiled::new(gpu, stage, &format!("{}// {unique}\n", source.text()))?;
    let mut said = log::parse(&compiled.log, source, compiled.failed);
    if compiled.failed {
        if under_later_rules(gpu, stage, source)?.is_none() {
            if let Some(error) = glsl::tools::misplaced_show(stage, &code) {
                said = vec![error];
            }
            lint::explain_failure(source, &code, &mut said);
            said.extend(portable::outdated_names(source));
            return Err(Diagnostics(said).into());
        }
        said = lint::as_warnings(said, &code);
    }
    warnings.extend(portable::warnings(source, &code));
    warnings.extend(said);
    warnings.extend(lint::texture_in_loops(&code));
    Ok(code)
}

/// Runs glapp's own preprocessor. This comes before any compile, because a driver would go on expanding a
/// macro until memory ran out.
pub fn expand(gpu: &Gpu, source: &Source) -> Result<Code, Diagnostics> {
    Ok(preprocess::run(source, &gpu.driver.extensions)?)
}

/// Fails if the stages do not build. It compiles each only once, unless it has an error to explain.
pub fn ensure_builds(gpu: &Gpu, stages: &[(Stage, Source)]) -> Result<()> {
    for (_, source) in stages {
        expand(gpu, source)?;
    }
    Built::as_written(gpu, stages, &[])
        .or_else(|_| Built::guarded(gpu, stages, &[], false))
        .map(drop)
}

/// Returns the stage compiled under the first of the [`LATER_RULES`] that lets it pass.
fn under_later_rules(gpu: &Gpu, stage: Stage, source: &Source) -> Result<Option<Compiled>> {
    let text = source.text();
    let versioned = text.trim_start().strip_prefix("#version");
    let Some((_, rest)) = versioned.and_then(|text| text.split_once('\n')) else { return Ok(None) };
    for heading in LATER_RULES {
        let compiled = Compiled::new(gpu, stage, &format!("{heading}\n{rest}"))?;
        if !compiled.failed {
            return Ok(Some(compiled));
        }
    }
    Ok(None)
}
