//! Vertices, indices and uniform blocks in the GPU's memory.

use anyhow::{Error, Result};
use bytemuck::Pod;
use glow::HasContext;

use super::context::Gpu;

pub(super) struct Buffer {
    pub gpu: Gpu,
    pub handle: glow::Buffer,
}

impl Buffer {
    pub fn new(gpu: &Gpu) -> Result<Buffer> {
        // SAFETY: the context is current.
        let handle = unsafe { gpu.gl.create_buffer() }.map_err(Error::msg)?;
        Ok(Buffer { gpu: gpu.clone(), handle })
    }

    /// Binds the buffer to `binding`, and replaces its contents.
    pub fn fill(&self, binding: u32, contents: &[impl Pod]) {
        let gl = &self.gpu.gl;
        // SAFETY: the handle is live, and GL copies exactly the slice.
        unsafe {
            gl.bind_buffer(binding, Some(self.handle));
            gl.buffer_data_u8_slice(binding, bytemuck::cast_slice(contents), glow::DYNAMIC_DRAW);
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_buffer(self.handle) }
    }
}

/// One field of a vertex: its name in GLSL, and how many floats it has.
pub struct Attribute {
    pub name: &'static str,
    pub floats: usize,
}

/// Vertices, and the triangles to draw from them.
pub struct Geometry {
    pub(super) gpu: Gpu,
    /// The vertex array object, which remembers the two buffers and the layout of a vertex.
    pub(super) array: glow::VertexArray,
    vertices: Buffer,
    indices: Buffer,
    vertex_count: usize,
    pub(super) triangle_count: usize,
}

impl Geometry {
    /// Uploads the vertices. `attributes` are the fields of `V`, in order.
    pub fn new<V: Pod>(gpu: &Gpu, attributes: &[Attribute], vertices: &[V]) -> Result<Geometry> {
        let floats: usize = attributes.iter().map(|attribute| attribute.floats).sum();
        assert_eq!(4 * floats, size_of::<V>(), "the attributes must describe the whole vertex");
        let (gl, geometry) = (&gpu.gl, Geometry::undescribed(gpu, vertices)?);
        let (stride, mut offset) = (size_of::<V>() as i32, 0);
        for (location, attribute) in (0..).zip(attributes) {
            let floats = attribute.floats as i32;
            // SAFETY: the buffer is bound, and by the assertion each attribute lies inside a vertex.
            unsafe {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_f32(location, floats, glow::FLOAT, false, stride, offset);
            }
            offset += 4 * floats;
        }
        Ok(geometry)
    }

    /// Uploads the vertices, and leaves them bound for their attributes to be described.
    pub(super) fn undescribed<V: Pod>(gpu: &Gpu, vertices: &[V]) -> Result<Geometry> {
        // SAFETY: the context is current, and the handle is new.
        unsafe {
            let geometry = Geometry {
                gpu: gpu.clone(),
                vertices: Buffer::new(gpu)?,
                indices: Buffer::new(gpu)?,
                array: gpu.gl.create_vertex_array().map_err(Error::msg)?,
                vertex_count: vertices.len(),
                triangle_count: 0,
            };
            gpu.gl.bind_vertex_array(Some(geometry.array));
            geometry.vertices.fill(glow::ARRAY_BUFFER, vertices);
            Ok(geometry)
        }
    }

    /// Uploads the index buffer: three vertex numbers for each triangle.
    pub fn set_triangles(&mut self, triangles: &[[u32; 3]]) {
        assert!(triangles.iter().flatten().all(|&index| (index as usize) < self.vertex_count));
        // SAFETY: the handle is live.
        unsafe { self.gpu.gl.bind_vertex_array(Some(self.array)) };
        self.indices.fill(glow::ELEMENT_ARRAY_BUFFER, triangles);
        self.triangle_count = triangles.len();
    }
}

impl Drop for Geometry {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_vertex_array(self.array) }
    }
}
