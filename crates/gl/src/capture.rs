//! Getting back what a draw's vertices hold, before they become pixels. OpenGL calls this transform
//! feedback. The program must have the outputs that [`glsl::notes::CAPTURED`] names.

use anyhow::{Error, Result, bail};
use bytemuck::Pod;
use glow::{HasContext, RASTERIZER_DISCARD, TRANSFORM_FEEDBACK_BUFFER};

use crate::Draw;
use crate::buffer::Buffer;

/// Each kind of primitive, and how many vertices it has.
const PRIMITIVES: [(u32, usize); 3] = [(glow::TRIANGLES, 3), (glow::LINES, 2), (glow::POINTS, 1)];

/// The triangles, lines or points of one draw.
pub struct Captured<T> {
    pub vertices: Vec<T>,
    /// How many of them make one primitive.
    pub corners: usize,
}

impl Draw<'_> {
    /// Makes the call with no pixel drawn, and returns its first primitives: no more than `most`.
    /// `T` is one vertex's captured outputs.
    pub fn capture<T: Pod>(&self, most: usize) -> Result<Captured<T>> {
        let buffer = Buffer::new(self.gpu)?;
        // OpenGL must be told the kind of primitive, and it refuses the draw for a wrong one. So try each.
        for (kind, corners) in PRIMITIVES {
            let mut vertices = vec![T::zeroed(); most * corners];
            buffer.fill(TRANSFORM_FEEDBACK_BUFFER, &vertices);
            let count = self.run_into(&buffer, kind)?;
            if self.gpu.check().is_err() && count == 0 {
                continue;
            }
            vertices.truncate(count * corners);
            let room = bytemuck::cast_slice_mut(&mut vertices);
            // SAFETY: the buffer is still bound, and it is no shorter than `room`.
            unsafe { self.gpu.gl.get_buffer_sub_data(TRANSFORM_FEEDBACK_BUFFER, 0, room) };
            return Ok(Captured { vertices, corners });
        }
        bail!("this driver would not give back the draw's vertices.")
    }

    /// Returns how many primitives it has written in the buffer.
    fn run_into(&self, buffer: &Buffer, kind: u32) -> Result<usize> {
        let gl = &self.gpu.gl;
        // SAFETY: the handles are live, and OpenGL stops writing at the end of the buffer.
        unsafe {
            let query = gl.create_query().map_err(Error::msg)?;
            gl.bind_buffer_base(TRANSFORM_FEEDBACK_BUFFER, 0, Some(buffer.handle));
            let was_discarding = self.has(RASTERIZER_DISCARD);
            gl.enable(RASTERIZER_DISCARD);
            gl.begin_query(glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
            gl.begin_transform_feedback(kind);
            self.run();
            gl.end_transform_feedback();
            gl.end_query(glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
            if !was_discarding {
                gl.disable(RASTERIZER_DISCARD);
            }
            let count = gl.get_query_parameter_u32(query, glow::QUERY_RESULT);
            gl.delete_query(query);
            Ok(count as usize)
        }
    }
}
