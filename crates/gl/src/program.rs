//! Compiling and linking shaders.

use std::cell::Cell;
use std::collections::BTreeMap;

use anyhow::{Error, Result};
use assets::Vertex;
use glow::HasContext;
use glsl::Stage;
use glsl::notes::CAPTURED;

use super::block::{Block, Member};
use super::context::Gpu;
use super::uniform::Value;

/// One stage after the compiler has seen it, whether or not it succeeded.
pub struct Compiled {
    gpu: Gpu,
    pub(crate) handle: glow::Shader,
    pub failed: bool,
    /// Errors, and also warnings when it succeeded.
    pub log: String,
    /// Whether it has the outputs that capture.rs gets back.
    is_captured: bool,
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
            let log = gl.get_shader_info_log(handle);
            let is_captured = CAPTURED.iter().all(|name| text.contains(name));
            Ok(Compiled { gpu: gpu.clone(), handle, failed, log, is_captured })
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
    pub place: Place,
    /// Its GLSL type, such as `glow::FLOAT_VEC3`.
    pub kind: u32,
    pub setter: Cell<Option<Setter>>,
}

/// Who gave a uniform its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setter {
    Scene,
    /// By a flag or in the panel.
    User,
}

pub(super) enum Place {
    Alone(glow::UniformLocation),
    InBlock(Member),
}

impl ActiveUniform {
    /// Tells whether the value has this uniform's type.
    pub fn takes(&self, value: Value) -> bool {
        let kind = match value {
            Value::Bool(_) => glow::BOOL,
            Value::Int(_) => glow::INT,
            Value::Uint(_) => glow::UNSIGNED_INT,
            Value::Float(_) => glow::FLOAT,
            Value::Vec2(_) => glow::FLOAT_VEC2,
            Value::Vec3(_) => glow::FLOAT_VEC3,
            Value::Vec4(_) => glow::FLOAT_VEC4,
            Value::Mat3(_) => glow::FLOAT_MAT3,
            Value::Mat4(_) => glow::FLOAT_MAT4,
            Value::Sampler(_) => return self.is_sampler(),
        };
        kind == self.kind
    }

    pub fn is_sampler(&self) -> bool {
        is_sampler(self.kind)
    }
}

/// Tells whether a GLSL type, as OpenGL numbers them, is a sampler's.
pub(crate) fn is_sampler(kind: u32) -> bool {
    use glow::*;
    matches!(kind, SAMPLER_1D..=SAMPLER_2D_RECT_SHADOW | SAMPLER_1D_ARRAY..=SAMPLER_CUBE_SHADOW | INT_SAMPLER_1D..=UNSIGNED_INT_SAMPLER_BUFFER | SAMPLER_2D_MULTISAMPLE..=UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY | SAMPLER_CUBE_MAP_ARRAY..=UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY)
}

/// Stages after the linker has seen them, whether or not it succeeded.
pub struct Program {
    pub(super) gpu: Gpu,
    pub handle: glow::Program,
    pub failed: bool,
    pub log: String,
    pub(super) uniforms: BTreeMap<String, ActiveUniform>,
    /// In the order of their binding points.
    pub(super) blocks: Vec<Block>,
}

impl Program {
    /// An attribute that has a name from [`Vertex::ATTRIBUTES`] gets its place there as its location, and
    /// the output `fragColor` gets 0. `more_outputs` has the locations of others. A `layout` wins over these.
    pub fn link(gpu: &Gpu, stages: &[Compiled], more_outputs: &[(&str, u32)]) -> Result<Program> {
        let gl = &gpu.gl;
        // SAFETY: the context is current, and all the handles are live.
        unsafe {
            let handle = gl.create_program().map_err(Error::msg)?;
            for (location, (name, _)) in (0..).zip(Vertex::ATTRIBUTES) {
                gl.bind_attrib_location(handle, location, name);
            }
            for &(name, location) in more_outputs {
                gl.bind_frag_data_location(handle, location, name);
            }
            gl.bind_frag_data_location(handle, 0, "fragColor");
            if stages.iter().any(|stage| stage.is_captured) {
                gl.transform_feedback_varyings(handle, &CAPTURED, glow::INTERLEAVED_ATTRIBS);
            }
            for stage in stages {
                gl.attach_shader(handle, stage.handle);
            }
            gl.link_program(handle);
            for stage in stages {
                gl.detach_shader(handle, stage.handle);
            }

            let failed = !gl.get_program_link_status(handle);
            let log = gl.get_program_info_log(handle);
            let (uniforms, blocks) = Default::default();
            let mut program = Program { gpu: gpu.clone(), handle, failed, log, uniforms, blocks };
            if !failed {
                program.blocks = Block::all_of(gpu, handle)?;
                let indices = 0..gl.get_active_uniforms(handle);
                program.uniforms = indices.filter_map(|index| program.describe(index)).collect();
            }
            Ok(program)
        }
    }

    /// Asks the driver about one active uniform. A block's member goes by its own name alone.
    fn describe(&self, index: u32) -> Option<(String, ActiveUniform)> {
        let (gl, handle) = (&self.gpu.gl, self.handle);
        // SAFETY: the handle is live. GL checks the index.
        unsafe {
            let glow::ActiveUniform { name, utype, .. } = gl.get_active_uniform(handle, index)?;
            let block =
                gl.get_active_uniforms_parameter(handle, &[index], glow::UNIFORM_BLOCK_INDEX);
            let (name, place) = match usize::try_from(block[0]) {
                Ok(block) => {
                    let block = self.blocks.get(block)?;
                    let own_name = name.strip_prefix(&format!("{}.", block.name)).unwrap_or(&name);
                    (own_name.to_owned(), Place::InBlock(block.member(handle, index)))
                }
                Err(_) => (name.clone(), Place::Alone(gl.get_uniform_location(handle, &name)?)),
            };
            Some((name, ActiveUniform { place, kind: utype, setter: None.into() }))
        }
    }

    /// Lists the members of the program's uniform blocks, each with its offset in bytes.
    pub fn members(&self) -> Vec<(&str, i32)> {
        let mut members = Vec::new();
        for (name, uniform) in &self.uniforms {
            if let Place::InBlock(member) = &uniform.place {
                members.push((name.as_str(), member.offset));
            }
        }
        members
    }

    /// Lists the attributes that a linked program reads, each with its location.
    pub fn attributes(&self) -> Vec<(String, usize)> {
        let (gl, handle) = (&self.gpu.gl, self.handle);
        // SAFETY: the handle is live, and each index is under the count that it gave.
        let describe = |index: u32| unsafe {
            let name = gl.get_active_attribute(handle, index)?.name;
            let location = gl.get_attrib_location(handle, &name)?; // gl_VertexID has none
            Some((name, location as usize))
        };
        // SAFETY: the handle is live.
        (0..unsafe { gl.get_active_attributes(handle) }).filter_map(describe).collect()
    }

    /// Lists the uniforms that the program reads, and that have never been given a value.
    pub fn never_set(&self) -> impl Iterator<Item = &str> {
        let unset = self.uniforms.iter().filter(|(_, uniform)| uniform.setter.get().is_none());
        unset.map(|(name, _)| name.as_str())
    }

    /// Lists the uniforms that the scene sets.
    pub fn set_by_scene(&self) -> impl Iterator<Item = &str> {
        let set = self.uniforms.iter().filter(|(_, one)| one.setter.get() == Some(Setter::Scene));
        set.map(|(name, _)| name.as_str())
    }

    /// Lists the other uniforms that the program really reads.
    pub fn left_to_user(&self) -> impl Iterator<Item = &str> {
        let left = self.uniforms.iter().filter(|(_, one)| one.setter.get() != Some(Setter::Scene));
        left.map(|(name, _)| name.as_str())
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
