//! Vertices, indices and uniform blocks in the GPU's memory.

use anyhow::{Error, Result};
use assets::{Mesh, Vertex};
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
    #[track_caller]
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

/// Vertices, and the triangles to draw from them.
pub struct Geometry {
    pub(super) gpu: Gpu,
    /// The vertex array object, which remembers the two buffers and the layout of a vertex.
    pub array: glow::VertexArray,
    vertices: Buffer,
    indices: Buffer,
    vertex_count: usize,
    pub triangle_count: usize,
}

impl Geometry {
    /// Uploads a mesh. A shader reads its vertices by the names in [`Vertex::ATTRIBUTES`].
    #[track_caller]
    pub fn of_mesh(gpu: &Gpu, mesh: &Mesh) -> Result<Geometry> {
        let sizes: Vec<usize> = Vertex::ATTRIBUTES.iter().map(|&(_, floats)| floats).collect();
        let mut geometry = Geometry::new(gpu, &sizes, &mesh.vertices)?;
        geometry.set_triangles(&mesh.triangles);
        Ok(geometry)
    }

    /// Uploads vertices of any layout. `sizes` has the floats in each field of `V`, from location 0 on.
    #[track_caller]
    pub fn new<V: Pod>(gpu: &Gpu, sizes: &[usize], vertices: &[V]) -> Result<Geometry> {
        let floats: usize = sizes.iter().sum();
        assert_eq!(4 * floats, size_of::<V>(), "the sizes must describe the whole vertex");
        let (gl, geometry) = (&gpu.gl, Geometry::undescribed(gpu, vertices)?);
        let (stride, mut offset) = (size_of::<V>() as i32, 0);
        for (location, &floats) in (0..).zip(sizes) {
            let floats = floats as i32;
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
    #[track_caller]
    pub fn undescribed<V: Pod>(gpu: &Gpu, vertices: &[V]) -> Result<Geometry> {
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
    #[track_caller]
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
