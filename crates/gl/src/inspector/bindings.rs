//! All that is bound when a draw is made.

use glow::HasContext;
use serde::Serialize;

use super::attributes::Vertices;
use super::history::{Deed, History};
use super::samplers::Sampler;
use super::targets::Target;
use super::{Kind, Place, Problem, names};
use crate::program::is_sampler;
use crate::{Draw, Gpu};

#[derive(Clone, Serialize)]
pub struct Bindings {
    /// 0 if none that has linked is in use.
    pub program: u32,
    pub samplers: Vec<Sampler>,
    pub uniforms: Vec<Uniform>,
    #[serde(flatten)]
    pub vertices: Vertices,
    pub target: Target,
}

/// One that is neither a sampler nor in a block. An array gives its first element.
#[derive(Clone, Serialize)]
pub struct Uniform {
    pub name: String,
    pub location: u32,
    /// A matrix goes column by column.
    pub value: Vec<f32>,
    #[serde(skip)]
    length: u32,
}

impl Uniform {
    pub fn value_in_words(&self) -> String {
        self.value.iter().map(|&number| names::decimal(number)).collect::<Vec<String>>().join(" ")
    }
}

impl Bindings {
    pub(super) fn of(draw: &Draw<'_>, history: &History) -> Bindings {
        let (gpu, gl) = (draw.gpu, &draw.gpu.gl);
        // SAFETY: the context has just given the handle.
        let program =
            draw.program().filter(|&program| unsafe { gl.get_program_link_status(program) });
        let mut bindings = Bindings {
            program: program.map_or(0, |program| program.0.get()),
            samplers: Vec::new(),
            uniforms: Vec::new(),
            vertices: Vertices::of(draw, program),
            target: Target::of(gpu, history),
        };
        if let Some(program) = program {
            bindings.add_uniforms(gpu, program, history);
        }
        bindings
    }

    fn add_uniforms(&mut self, gpu: &Gpu, program: glow::Program, history: &History) {
        let gl = &gpu.gl;
        // SAFETY: the program has linked, the location is its own, and no uniform has over 16 numbers.
        unsafe {
            for index in 0..gl.get_active_uniforms(program) {
                let Some(active) = gl.get_active_uniform(program, index) else { continue };
                let Some(location) = gl.get_uniform_location(program, &active.name) else {
                    continue;
                };
                // OpenGL fills as many numbers as the uniform has, and leaves the rest.
                let mut value = [f32::MAX; 16];
                gl.get_uniform_f32(program, &location, &mut value);
                let (name, location) = (active.name, location.0);
                if is_sampler(active.utype) {
                    let (kind, unit) = (active.utype, value[0] as u32);
                    self.samplers.push(Sampler::of(gpu, name, location, kind, unit, history));
                } else {
                    let value =
                        value.into_iter().take_while(|&number| number != f32::MAX).collect();
                    let length = active.size as u32;
                    self.uniforms.push(Uniform { name, location, value, length });
                }
            }
        }
    }

    /// Says what is wrong. Whatever no other line is to blame for is put at the `draw`.
    pub(super) fn problems(&self, draw: &Place, history: &History) -> Vec<Problem> {
        let mut problems = self.target.problems(draw, history);
        if self.program == 0 {
            let message = "This draws with no program in use, or with one that did not link.";
            problems.push(Problem::new(Kind::Failure, draw, message));
        }
        problems.extend(self.vertices.problems(draw, history));

        // A program that a library has built warns of its own unset uniforms, at their lines in the GLSL.
        let is_raw = history.line_of(&[Deed::Linked(self.program)]).is_some();
        let is_set = |location: u32| history.has(Deed::SetUniform(self.program, location));
        let line_of = |location: u32| {
            let deeds =
                [Deed::LookedUp(self.program, location), Deed::SetUniform(self.program, location)];
            history.line_of(&deeds).unwrap_or(draw)
        };
        for Uniform { name, location, value, length } in self.uniforms.iter().filter(|_| is_raw) {
            if !(*location..location + length).any(is_set)
                && value.iter().all(|&number| number == 0.0)
            {
                let message = format!("The uniform {name} is never set, so it is 0.");
                problems.push(Problem::new(Kind::Useless, line_of(*location), message));
            }
        }
        for sampler in &self.samplers {
            let (name, line) = (&sampler.name, line_of(sampler.location));
            let mut others = self.samplers.iter().filter(|other| other.name != *name);
            if is_set(sampler.location) {
                problems.extend(sampler.problem(line, draw, &self.target, history));
            } else if is_raw
                && (sampler.texture.is_none() || others.any(|other| other.unit == sampler.unit))
            {
                let message = format!(
                    "The sampler {name} is never set, so it reads unit {}. Bind its texture to a unit of its \
                     own, and set it to that unit's number.",
                    sampler.unit
                );
                problems.push(Problem::new(Kind::Useless, line, message));
            } else if sampler.texture.is_some() {
                problems.extend(sampler.problem(line, draw, &self.target, history));
            }
        }
        problems
    }
}
