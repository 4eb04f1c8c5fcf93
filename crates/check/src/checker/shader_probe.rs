//! Drawing a GLSL probe on a bare square. This runs in the child process.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use gl::build::{self, Built};
use gl::{Geometry, Gpu, Precision, Target};
use glam::{UVec2, Vec3};
use glsl::token::Code;
use glsl::{Diagnostic, Diagnostics, Reader, Shaders, Stage};
use project::layout::{PROBE_FRAGMENT_STAGE, PROBE_UNIFORMS, PROBE_VERTEX_STAGE};
use project::{Folder, parse_toml};

use super::cases::Value;
use super::inputs::{self, Maps, Uniforms};
use super::mangling::Mangler;
use super::real_stage;
use super::rewriting::Rewritten;
use super::trial::Output;
use crate::{Cases, Trial};

/// How many panels are drawn to show one case. Each pixel then holds one number of its variables.
const PANELS_TO_SHOW: usize = 16;

/// One trial of a GLSL probe.
pub struct ShaderProbe<'a> {
    gpu: &'a Gpu,
    maps: &'a mut Maps,
    trial: &'a Trial,
    seed: u32,
    uniforms: Uniforms,
    pub mangler: Mangler<'a>,
}

impl<'a> ShaderProbe<'a> {
    pub fn new(
        gpu: &'a Gpu,
        maps: &'a mut Maps,
        trial: &'a Trial,
        seed: u32,
    ) -> Result<ShaderProbe<'a>> {
        let text = trial.texts.get(PROBE_UNIFORMS);
        let text =
            text.with_context(|| format!("{PROBE_UNIFORMS} is missing. Restore it from git."))?;
        let uniforms = parse_toml(text.as_bytes(), Path::new(PROBE_UNIFORMS))?;
        Ok(ShaderProbe { gpu, maps, trial, seed, uniforms, mangler: Mangler::new(trial) })
    }

    pub fn run(&mut self) -> Result<Output> {
        let properties = &self.trial.properties;
        let panel_size = self.trial.side().pow(2);
        if let Some(case) = self.trial.case_to_show {
            let steps = properties.get(case / panel_size).and_then(|property| property.steps);
            let (numbers, output) = self.run_with(steps, true)?;
            return Ok(Output { shown: shown(&numbers, &self.mangler.labels), ..output });
        }

        // The step counts are constants, so a property that has others needs a program of its own.
        let (mut cases, output) = self.run_with(None, false)?;
        let others: BTreeSet<[u32; 2]> = properties.iter().filter_map(|one| one.steps).collect();
        for steps in others.into_iter().map(Some) {
            let (again, _) = self.run_with(steps, true)?;
            for (case, numbers) in again.into_iter().enumerate() {
                if properties[case / panel_size].steps == steps {
                    cases[case] = numbers;
                }
            }
        }
        Ok(Output { cases: Cases::Numbers(cases), ..output })
    }

    /// Builds and draws the probe. Returns each pixel's numbers, and an output with no cases yet.
    /// `is_reviewed` says that the driver has already compiled this code as it was written.
    fn run_with(
        &mut self,
        steps: Option<[u32; 2]>,
        is_reviewed: bool,
    ) -> Result<(Vec<Vec3>, Output)> {
        let shaders = self.shaders(steps)?;
        let counts = steps.into_iter().flatten().map(|count| count.to_string());
        let constants: Vec<(String, String)> =
            self.uniforms.steps.clone().into_iter().zip(counts).collect();
        let stages = shaders.with_constants(&constants);

        // Get the driver's errors and warnings on the code as it was written, before changing it.
        let mut warnings = Vec::new();
        let mut codes: Vec<(Stage, Code)> = Vec::new();
        for (stage, source) in &stages {
            let code = if is_reviewed || source.is_all_frameworks() {
                build::expand(self.gpu, source)?
            } else {
                build::review(self.gpu, *stage, source, &mut warnings)?
            };
            if !is_reviewed && Stage::of_file(&self.trial.file.probe) == Some(*stage) {
                real_stage::ensure_compiles(self.gpu, self.trial, &code)?;
            }
            codes.push((*stage, code));
        }

        let rewritten = Rewritten::of(codes, self.trial, &self.mangler);
        // Rare code, such as that in double precision, builds only as it was written.
        let built = Built::guarded(self.gpu, &rewritten.stages, &[], true)
            .or_else(|_| Built::guarded(self.gpu, &stages, &[], true))?;
        let pixels = self.draw(&built, &shaders)?;

        warnings.extend(built.warnings.clone());
        warnings.extend(built.unfed_uniforms(&shaders, ""));
        warnings.extend(shaders.warnings);
        let output = Output {
            warnings: students_own(&warnings, self.trial),
            has_unset: rewritten.has_unset,
            undefined_calls: students_own(&rewritten.calls.out_of_range_in(&pixels), self.trial),
            ..Output::default()
        };
        Ok((Cases::numbers_in(&pixels, self.trial.side()), output))
    }

    /// Gathers the two stages, with the probe's constants written in and its names mangled.
    fn shaders(&mut self, steps: Option<[u32; 2]>) -> Result<Shaders> {
        let trial = self.trial;
        let (seed, side) = (self.seed, trial.side());
        let case = trial.case_to_show.map_or(-1, |case| case as i64);
        let mut constants = format!(
            "#define PROBE_SEED {seed}u\n#define PROBE_SIDE {side}\n#define PROBE_CASE {case}\n"
        );
        for (index, property) in trial.properties.iter().enumerate() {
            let name = property.id.to_uppercase().replace('-', "_");
            // The driver then drops the code of the panels that another program draws.
            let test =
                if property.steps == steps { &format!("probePanel() == {index}") } else { "false" };
            constants += &format!("#define PROBE_{name} ({test})\n");
        }

        let probe = trial.file.probe.as_str();
        let files = if self.is_in_vertices() {
            [probe, PROBE_FRAGMENT_STAGE]
        } else {
            [PROBE_VERTEX_STAGE, probe]
        };
        let folder = Folder::of_texts(&trial.texts);
        let mut stages = Vec::new();
        for file in files {
            let (stage, mut source) = Reader::new(&folder, &trial.switches).stage(file)?;
            source.insert(1, &constants);
            self.mangler.apply(&mut source);
            stages.push((stage, source));
        }
        Ok(Shaders::of(stages))
    }

    fn is_in_vertices(&self) -> bool {
        Stage::of_file(&self.trial.file.probe) == Some(Stage::Vertex)
    }

    fn draw(&mut self, built: &Built, shaders: &Shaders) -> Result<Vec<[f32; 4]>> {
        let (gpu, trial, program) = (self.gpu, self.trial, &built.program);
        let panels =
            if trial.case_to_show.is_some() { PANELS_TO_SHOW } else { trial.properties.len() };
        let (panels, side) = (panels as u32, trial.side() as u32);
        let size = UVec2::new(panels * side, side);
        let mesh = if self.is_in_vertices() {
            inputs::cell_for_each_pixel(size)
        } else {
            inputs::square()
        };
        let geometry = Geometry::of_mesh(gpu, &mesh)?;
        let target = Target::new(gpu, size, Precision::Floats)?;

        let mut textures = Vec::new();
        for (sampler, texture) in &trial.textures {
            textures.push((sampler, inputs::draw_texture(gpu, texture, self.seed)?));
        }

        program.activate();
        self.uniforms.feed(program, self.seed, size);
        self.maps.feed(gpu, program, trial.file.heights, self.seed)?;
        for (sampler, texture) in &textures {
            program.set_texture(sampler, &texture.colors[0]);
        }
        program.set(glsl::TIME, 0.0);
        program.set(glsl::RESOLUTION, size.as_vec2());
        program.set(glsl::MOUSE, glam::Vec2::ZERO);
        for uniform in shaders.uniforms.iter().filter(|uniform| uniform.mark.is_some()) {
            program.set_chosen(&uniform.name, &uniform.initial());
        }

        target.framebuffer.begin([0.0; 3]);
        // An endless loop takes long even though the guard stops it. So if there are loops, draw one
        // panel at a time, and give up at the first in which a loop was stopped.
        let width = if built.loops.is_empty() { size.x } else { side };
        for left in (0..size.x).step_by(width as usize) {
            target.framebuffer.draw_only_within(UVec2::new(left, 0), UVec2::new(width, side));
            geometry.draw();
            if let Some(error) = built.loops.stopped_in(&target.bytes()) {
                return Err(Diagnostics::from(error).into());
            }
        }
        gpu.check()?;
        Ok(target.floats())
    }
}

/// Writes each warning that is about one of the student's files on one line.
fn students_own(warnings: &[Diagnostic], trial: &Trial) -> Vec<String> {
    let mut lines = Vec::new();
    for warning in warnings {
        if warning.place.as_ref().is_some_and(|(origin, _)| trial.is_students(&origin.file)) {
            lines.extend(warning.to_string().lines().next().map(String::from));
        }
    }
    lines
}

/// Puts together the variables that a probe has shown. Each pixel has a label, the place of one
/// number within its variable, and that number.
fn shown(pixels: &[Vec3], labels: &[String]) -> Vec<(String, Value)> {
    let mut shown: Vec<(String, Vec<f32>)> = Vec::new();
    for &Vec3 { x: label, y: place, z: number } in pixels {
        let Some(name) = labels.get((label as usize).wrapping_sub(1)) else { break };
        match shown.last_mut() {
            Some((_, numbers)) if place > 0.0 => numbers.push(number),
            _ => shown.push((name.clone(), vec![number])),
        }
    }
    shown.into_iter().map(|(name, numbers)| (name, Value::Numbers(numbers))).collect()
}
