//! MikkTSpace, the tangents that nearly every tool bakes its normal maps for.

use bevy_mikktspace::TangentSpace;
use glam::{Vec3, Vec4};

use crate::{Mesh, Vertex};

struct Corners<'a> {
    mesh: &'a Mesh,
    /// For each corner of each triangle, with the handedness in w.
    tangents: Vec<[Vec4; 3]>,
}

impl Corners<'_> {
    fn vertex(&self, face: usize, corner: usize) -> &Vertex {
        &self.mesh.vertices[self.mesh.triangles[face][corner] as usize]
    }
}

impl bevy_mikktspace::Geometry for Corners<'_> {
    fn num_faces(&self) -> usize {
        self.mesh.triangles.len()
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).normal.into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.vertex(face, corner).uv.into()
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        self.tangents[face][corner] = space.unwrap_or_default().tangent_encoded().into();
    }
}

/// Gives the mesh tangents. A vertex whose triangles disagree, as along a mirror's line, is split.
pub fn mikktspace(mut mesh: Mesh) -> Mesh {
    let mut corners = Corners { mesh: &mesh, tangents: vec![[Vec4::X; 3]; mesh.triangles.len()] };
    let _ = bevy_mikktspace::generate_tangents(&mut corners);
    let tangents = corners.tangents;

    let mut copies = std::collections::HashMap::new();
    let Mesh { vertices, triangles } = &mut mesh;
    for (index, tangent) in triangles.iter_mut().flatten().zip(tangents.into_iter().flatten()) {
        let old = vertices[*index as usize];
        let new = old.with_tangent(tangent.truncate(), tangent.w);
        if old.tangent == Vec3::ZERO {
            vertices[*index as usize] = new;
        } else if (old.tangent, old.handedness) != (new.tangent, new.handedness) {
            let key = (*index, tangent.to_array().map(f32::to_bits));
            *index = *copies.entry(key).or_insert_with(|| {
                vertices.push(new);
                vertices.len() as u32 - 1
            });
        }
    }
    mesh
}
