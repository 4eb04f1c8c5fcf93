//! A glTF's vertices and triangles.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use glam::{Vec2, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions, Item, Iter};
use gltf::mesh::Mode;
use gltf::{Accessor, Primitive, Semantic};

use super::materials::{UvSet, UvSets};
use super::{DAMAGED, File};
use crate::mesh::files::contents::Piece;

/// Returns the most vertices and triangles that a primitive can make.
pub fn size_of(primitive: &Primitive<'_>) -> [usize; 2] {
    let vertices = primitive.attributes().map(|(_, accessor)| accessor.count()).max().unwrap_or(0);
    let corners = primitive.indices().map_or(vertices, |indices| indices.count());
    [vertices, if primitive.mode() == Mode::Triangles { corners / 3 } else { corners }]
}

impl File<'_> {
    pub(super) fn piece(
        &self,
        primitive: &Primitive<'_>,
        uv_sets: UvSets,
        left_out: &mut BTreeSet<String>,
    ) -> Result<Piece> {
        if primitive.morph_targets().next().is_some() {
            left_out.insert("morph targets".into());
        }
        let attribute = |semantic: Semantic, sizes: &[usize]| match primitive.get(&semantic) {
            Some(accessor) if sizes.contains(&accessor.dimensions().multiplicity()) => {
                self.vectors(accessor)
            }
            Some(_) => bail!(DAMAGED),
            None => Ok(Vec::new()),
        };
        let threes =
            |all: Vec<Vec4>| -> Vec<Vec3> { all.into_iter().map(Vec4::truncate).collect() };
        let uvs_of = |set: UvSet| -> Result<Vec<Vec2>> {
            let uvs = attribute(Semantic::TexCoords(set.number), &[2])?.into_iter();
            let moved = uvs.map(|uv| set.transform.transform_point2(Vec2::new(uv.x, uv.y)));
            // glTF's v runs down the picture. Its bitangent already points up it, as ours does.
            Ok(moved.map(|uv| Vec2::new(uv.x, 1.0 - uv.y)).collect())
        };
        let positions = threes(attribute(Semantic::Positions, &[3])?);
        let Some(triangles) = self.triangles(primitive, positions.len())? else {
            left_out.insert("lines and points".into());
            return Ok(Piece::default());
        };
        Ok(Piece {
            positions,
            normals: threes(attribute(Semantic::Normals, &[3])?),
            uvs: uvs_of(uv_sets.surface)?,
            color_uvs: uvs_of(uv_sets.color)?,
            colors: threes(attribute(Semantic::Colors(0), &[3, 4])?),
            tangents: if uv_sets.surface.keeps_axes() {
                attribute(Semantic::Tangents, &[4])?
            } else {
                Vec::new()
            },
            triangles,
        })
    }

    /// Returns `None` for lines and points.
    fn triangles(
        &self,
        primitive: &Primitive<'_>,
        vertex_count: usize,
    ) -> Result<Option<Vec<[u32; 3]>>> {
        let indices: Vec<u32> = match primitive.indices() {
            Some(accessor) => {
                ensure!(accessor.dimensions() == Dimensions::Scalar, DAMAGED);
                let reader = primitive.reader(|buffer| self.buffer(&buffer));
                reader.read_indices().context(DAMAGED)?.into_u32().collect()
            }
            None => (0..vertex_count as u32).collect(),
        };
        let threes = indices.windows(3);
        Ok(Some(match primitive.mode() {
            Mode::Triangles => indices.as_chunks().0.to_vec(),
            Mode::TriangleStrip => threes
                .enumerate()
                .map(|(at, three)| [three[0], three[1 + at % 2], three[2 - at % 2]])
                .collect(),
            Mode::TriangleFan => threes.map(|three| [indices[0], three[1], three[2]]).collect(),
            _ => return Ok(None),
        }))
    }

    /// Reads vectors of any size and any type of number. Each is filled up with zeros.
    fn vectors(&self, accessor: Accessor<'_>) -> Result<Vec<Vec4>> {
        let is_normalized = accessor.normalized();
        let (vectors, full_scale) = match accessor.data_type() {
            DataType::F32 => return self.vectors_of::<f32>(accessor),
            DataType::I8 => (self.vectors_of::<i8>(accessor)?, 127.0),
            DataType::U8 => (self.vectors_of::<u8>(accessor)?, 255.0),
            DataType::I16 => (self.vectors_of::<i16>(accessor)?, 32767.0),
            DataType::U16 => (self.vectors_of::<u16>(accessor)?, 65535.0),
            DataType::U32 => bail!(DAMAGED),
        };
        let divisor = if is_normalized { full_scale } else { 1.0 };
        Ok(vectors.into_iter().map(|vector| vector / divisor).collect())
    }

    fn vectors_of<T: Item + Copy + Into<f32>>(&self, accessor: Accessor<'_>) -> Result<Vec<Vec4>> {
        match accessor.dimensions() {
            Dimensions::Vec2 => self.items::<T, 2>(accessor),
            Dimensions::Vec3 => self.items::<T, 3>(accessor),
            Dimensions::Vec4 => self.items::<T, 4>(accessor),
            _ => bail!(DAMAGED),
        }
    }

    fn items<T: Copy + Into<f32>, const N: usize>(
        &self,
        accessor: Accessor<'_>,
    ) -> Result<Vec<Vec4>>
    where
        [T; N]: Item,
    {
        let count = accessor.count();
        let items =
            Iter::<[T; N]>::new(accessor, |buffer| self.buffer(&buffer)).context(DAMAGED)?;
        let padded =
            |item: [T; N]| [0, 1, 2, 3].map(|at| item.get(at).map_or(0.0, |&number| number.into()));
        Ok(items.take(count).map(|item| Vec4::from(padded(item))).collect())
    }

    pub(super) fn buffer(&self, buffer: &gltf::Buffer<'_>) -> Option<&[u8]> {
        self.buffers.get(buffer.index()).map(Vec::as_slice)
    }
}
