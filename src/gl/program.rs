//! Compiling and linking shaders, and setting their uniforms.

use std::collections::BTreeMap;

use anyhow::{Error, Result};
use glow::HasContext;

use super::{Attribute, Gpu};
use crate::shader::Stage;

/// One stage after the compiler has seen it, whether or not it succeeded.
pub struct Compiled {
    gpu: Gpu,
    handle: glow::Shader,
    pub failed: bool,
    /// Errors, and also warnings when it succeeded.
    pub log: String,
}

impl Compiled {
    pub fn new(gpu: &Gpu, stage: Stage, text: &str) -> Result<Compiled> {
        let kind = match stage {
            Stage::Vertex => glow::VERTEX_SHADER,
            Stage::TessControl => glow::TESS_CONTROL_SHADER,
            Stage::TessEvaluation => glow::TESS_EVALUATION_SHADER,
            Stage::Fragment => glow::FRAGMENT_SHADER,
        };
        let gl = &gpu.gl;
        // SAFETY: the context is current, and the handle is new.
        unsafe {
            let handle = gl.create_shader(kind).map_err(Error::msg)?;
            gl.shader_source(handle, text);
            gl.compile_shader(handle);
            let failed = !gl.get_shader_compile_status(handle);
            Ok(Compiled { gpu: gpu.clone(), handle, failed, log: gl.get_shader_info_log(handle) })
        }
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_shader(self.handle) }
    }
}

/// A uniform that the linked program really reads.
pub struct Uniform {
    location: glow::UniformLocation,
    kind: u32,
}

impl Uniform {
    pub fn is_sampler(&self) -> bool {
        use glow::{
            SAMPLER_1D, SAMPLER_2D, SAMPLER_2D_ARRAY, SAMPLER_2D_SHADOW, SAMPLER_3D, SAMPLER_CUBE,
        };
        [SAMPLER_1D, SAMPLER_2D, SAMPLER_3D, SAMPLER_CUBE, SAMPLER_2D_ARRAY, SAMPLER_2D_SHADOW]
            .contains(&self.kind)
    }
}

/// Stages after the linker has seen them, whether or not it succeeded.
pub struct Program {
    gpu: Gpu,
    handle: glow::Program,
    pub failed: bool,
    pub log: String,
    pub uniforms: BTreeMap<String, Uniform>,
}

impl Program {
    pub fn link(gpu: &Gpu, stages: &[Compiled], attributes: &[Attribute]) -> Result<Program> {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and all the handles are live.
        unsafe {
            let handle = gl.create_program().map_err(Error::msg)?;
            for (location, attribute) in (0..).zip(attributes) {
                gl.bind_attrib_location(handle, location, attribute.name);
            }
            gl.bind_frag_data_location(handle, 0, "fragColor");
            stages.iter().for_each(|stage| gl.attach_shader(handle, stage.handle));
            gl.link_program(handle);
            stages.iter().for_each(|stage| gl.detach_shader(handle, stage.handle));

            let failed = !gl.get_program_link_status(handle);
            let count = if failed { 0 } else { gl.get_active_uniforms(handle) };
            let uniform = |index: u32| {
                let active = gl.get_active_uniform(handle, index)?;
                let location = gl.get_uniform_location(handle, &active.name)?;
                Some((active.name, Uniform { location, kind: active.utype }))
            };
            let uniforms = (0..count).filter_map(uniform).collect();
            let log = gl.get_program_info_log(handle);
            Ok(Program { gpu: gpu.clone(), handle, failed, log, uniforms })
        }
    }

    /// Makes this the program that draws, and that [`Program::set`] sets.
    pub fn activate(&self) {
        // SAFETY: the handle is live.
        unsafe { self.gpu.gl.use_program(Some(self.handle)) }
    }

    /// Sets a number, a vector, a matrix or a sampler's unit. A uniform that the program lacks, or
    /// that has another type, is left alone: the shaders are the user's to change.
    pub fn set(&self, name: &str, value: &[f32]) {
        let Some(uniform) = self.uniforms.get(name) else { return };
        let (gl, at) = (&self.gpu.gl, Some(&uniform.location));
        // SAFETY: the location is this program's, and the value has the uniform's size.
        unsafe {
            match (uniform.kind, value) {
                (glow::FLOAT, &[x]) => gl.uniform_1_f32(at, x),
                (glow::FLOAT_VEC2, &[x, y]) => gl.uniform_2_f32(at, x, y),
                (glow::FLOAT_VEC3, &[x, y, z]) => gl.uniform_3_f32(at, x, y, z),
                (glow::FLOAT_VEC4, &[x, y, z, w]) => gl.uniform_4_f32(at, x, y, z, w),
                (glow::FLOAT_MAT4, _) if value.len() == 16 => {
                    gl.uniform_matrix_4_f32_slice(at, false, value)
                }
                (glow::INT | glow::BOOL, &[x]) => gl.uniform_1_i32(at, x.round() as i32),
                (_, &[unit]) if uniform.is_sampler() => gl.uniform_1_i32(at, unit as i32),
                _ => {}
            }
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_program(self.handle) }
    }
}
