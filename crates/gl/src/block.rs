//! Uniform blocks. Their members have no locations: they lie in a buffer, where the driver says.

use std::rc::Rc;

use anyhow::Result;
use glow::{HasContext, UNIFORM_BUFFER};

use super::buffer::Buffer;
use super::context::Gpu;
use super::uniform::Value;

/// One of a program's blocks, with a buffer of its own.
pub(super) struct Block {
    pub name: String,
    pub buffer: Rc<Buffer>,
}

/// Where a uniform lies in its block.
pub(super) struct Member {
    buffer: Rc<Buffer>,
    /// In bytes.
    pub offset: i32,
    is_row_major: bool,
}

impl Block {
    /// Gives each block of a linked program a buffer of zeros, and the binding point of its own index.
    pub fn all_of(gpu: &Gpu, program: glow::Program) -> Result<Vec<Block>> {
        let (gl, mut blocks) = (&gpu.gl, Vec::new());
        // SAFETY: the program is live, and each index is under the count that it gave.
        unsafe {
            let count = gl.get_program_parameter_i32(program, glow::ACTIVE_UNIFORM_BLOCKS);
            for index in 0..count as u32 {
                let name = gl.get_active_uniform_block_name(program, index);
                let size = glow::UNIFORM_BLOCK_DATA_SIZE;
                let size = gl.get_active_uniform_block_parameter_i32(program, index, size);
                let buffer = Rc::new(Buffer::new(gpu)?);
                buffer.fill(UNIFORM_BUFFER, &vec![0_u8; size as usize]);
                gl.uniform_block_binding(program, index, index);
                blocks.push(Block { name, buffer });
            }
        }
        Ok(blocks)
    }

    /// Finds the program's active uniform of that `index`, which is one of this block's members.
    pub fn member(&self, program: glow::Program, index: u32) -> Member {
        let gl = &self.buffer.gpu.gl;
        // SAFETY: the program is live. GL checks the index.
        let ask =
            |what: u32| unsafe { gl.get_active_uniforms_parameter(program, &[index], what)[0] };
        Member {
            buffer: self.buffer.clone(),
            offset: ask(glow::UNIFORM_OFFSET),
            is_row_major: ask(glow::UNIFORM_IS_ROW_MAJOR) != 0,
        }
    }
}

impl Member {
    /// Writes a value of the member's own type into the buffer.
    pub fn write(&self, value: Value) {
        let words: Vec<u32> = match value {
            Value::Bool(is_so) => vec![is_so.into()],
            Value::Int(number) => vec![number.cast_unsigned()],
            Value::Uint(number) | Value::Sampler(number) => vec![number],
            Value::Float(number) => bits(&[number]),
            Value::Vec2(v) => bits(v.as_ref()),
            Value::Vec3(v) => bits(v.as_ref()),
            Value::Vec4(v) => bits(v.as_ref()),
            Value::Mat3(matrix) => {
                // In a block, each column of three takes the room of four.
                let matrix = if self.is_row_major { matrix.transpose() } else { matrix };
                bits(glam::Mat4::from_mat3(matrix).as_ref())[..11].to_vec()
            }
            Value::Mat4(matrix) if self.is_row_major => bits(matrix.transpose().as_ref()),
            Value::Mat4(matrix) => bits(matrix.as_ref()),
        };
        let gl = &self.buffer.gpu.gl;
        // SAFETY: the handle is live, and GL refuses a range that leaves the buffer.
        unsafe {
            gl.bind_buffer(UNIFORM_BUFFER, Some(self.buffer.handle));
            gl.buffer_sub_data_u8_slice(UNIFORM_BUFFER, self.offset, bytemuck::cast_slice(&words));
        }
    }
}

fn bits<const N: usize>(numbers: &[f32; N]) -> Vec<u32> {
    numbers.map(f32::to_bits).to_vec()
}
