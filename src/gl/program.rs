//! Compiling and linking shaders.

use std::cell::Cell;
use std::collections::BTreeMap;

use anyhow::{Error, Result};
use glow::HasContext;

use super::buffer::Attribute;
use super::context::Gpu;
use crate::shader::stage::Stage;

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
pub(super) struct ActiveUniform {
    pub location: glow::UniformLocation,
    /// Its GLSL type, such as `glow::FLOAT_VEC3`.
    pub kind: u32,
    pub is_set: Cell<bool>,
}

impl ActiveUniform {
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
    pub(super) gpu: Gpu,
    pub(super) handle: glow::Program,
    pub failed: bool,
    pub log: String,
    pub(super) uniforms: BTreeMap<String, ActiveUniform>,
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
            for stage in stages {
                gl.attach_shader(handle, stage.handle);
            }
            gl.link_program(handle);
            for stage in stages {
                gl.detach_shader(handle, stage.handle);
            }

            let failed = !gl.get_program_link_status(handle);
            let count = if failed { 0 } else { gl.get_active_uniforms(handle) };
            let mut uniforms = BTreeMap::new();
            for index in 0..count {
                // A member of a uniform block has no location.
                if let Some(active) = gl.get_active_uniform(handle, index)
                    && let Some(location) = gl.get_uniform_location(handle, &active.name)
                {
                    uniforms.insert(
                        active.name,
                        ActiveUniform { location, kind: active.utype, is_set: false.into() },
                    );
                }
            }
            let log = gl.get_program_info_log(handle);
            Ok(Program { gpu: gpu.clone(), handle, failed, log, uniforms })
        }
    }

    /// Lists the uniforms that the program reads, and that have never been given a value.
    pub fn never_set(&self) -> impl Iterator<Item = &str> {
        let unset = self.uniforms.iter().filter(|(_, uniform)| !uniform.is_set.get());
        unset.map(|(name, _)| name.as_str())
    }

    /// Lists the samplers that the program really reads.
    pub fn samplers(&self) -> impl Iterator<Item = &str> {
        let samplers = self.uniforms.iter().filter(|(_, uniform)| uniform.is_sampler());
        samplers.map(|(name, _)| name.as_str())
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_program(self.handle) }
    }
}
