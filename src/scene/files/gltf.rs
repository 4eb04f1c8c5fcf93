//! glTF 2.0, as text or as GLB.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{Affine2, Affine3A, Mat4, Vec2, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::mesh::Mode;
use gltf::{Gltf, Node, Primitive, Semantic, buffer, image};

use super::contents::{Contents, Piece};
use crate::asset::material::choices::Green;
use crate::asset::material::recipe::{Location, Recipe};
use crate::asset::srgb;
use crate::project::files;
use crate::scene::choice::Up;

const DAMAGED: &str = "it is cut short or damaged. Export it again.";
/// A file whose nodes form a ring, or repeat one another, would be endless.
const MOST_NODES: usize = 1_000_000;

pub fn read(file: &[u8], path: &Path) -> Result<Contents> {
    // The crate panics on some damaged files, such as one whose indices are floats.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let contents = std::panic::catch_unwind(|| read_contents(file, path));
    std::panic::set_hook(usual_hook);
    contents.map_err(|_| anyhow!(DAMAGED))?
}

fn read_contents(file: &[u8], path: &Path) -> Result<Contents> {
    let file = file.strip_prefix(b"\xef\xbb\xbf").unwrap_or(file);
    let Gltf { document, mut blob } = Gltf::from_slice(file).map_err(|error| {
        anyhow!("it is damaged, or needs an extension ({error}). Export it as plain glTF 2.0, with no compression.")
    })?;
    let buffer = |buffer: gltf::Buffer<'_>| match buffer.source() {
        buffer::Source::Bin => blob.take().context(DAMAGED),
        buffer::Source::Uri(uri) => locate(uri, path)?.read(),
    };
    let buffers: Vec<Vec<u8>> = document.buffers().map(buffer).collect::<Result<_>>()?;

    let recipes = document.materials().map(|material| recipe(&material, &buffers, path));
    let recipes = recipes
        .chain([Ok(Recipe { is_whole: true, ..Recipe::default() })])
        .collect::<Result<_>>()?;
    let mut contents = Contents::new(recipes, Up::Y);
    let scene = document
        .default_scene()
        .or(document.scenes().next())
        .context("it has no scene. Export it again.")?;
    let mut waiting: Vec<(Node<'_>, Mat4)> =
        scene.nodes().map(|node| (node, Mat4::IDENTITY)).collect();
    for _ in 0..MOST_NODES {
        let Some((node, parent)) = waiting.pop() else { return Ok(contents) };
        let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            contents.add(
                piece(&primitive, &buffers)?,
                primitive.material().index(),
                Affine3A::from_mat4(transform),
            )?;
        }
        ensure!(node.children().all(|child| child.index() != node.index()), DAMAGED);
        waiting.extend(node.children().map(|child| (child, transform)));
    }
    bail!("its nodes contain themselves. Export it again.")
}

/// Refuses an accessor of the wrong type, whose bytes the crate would read as other numbers.
fn check_types(primitive: &Primitive<'_>) -> Result<()> {
    for (semantic, accessor) in primitive.attributes() {
        let is_float = accessor.data_type() == DataType::F32;
        let is_sound = match semantic {
            Semantic::Positions | Semantic::Normals => {
                is_float && accessor.dimensions() == Dimensions::Vec3
            }
            Semantic::Tangents => is_float && accessor.dimensions() == Dimensions::Vec4,
            Semantic::TexCoords(_) => accessor.dimensions() == Dimensions::Vec2,
            _ => true,
        };
        ensure!(is_sound, DAMAGED);
    }
    let indices = primitive.indices();
    ensure!(indices.is_none_or(|indices| indices.dimensions() == Dimensions::Scalar), DAMAGED);
    Ok(())
}

fn piece(primitive: &Primitive<'_>, buffers: &[Vec<u8>]) -> Result<Piece> {
    check_types(primitive)?;
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let positions: Vec<Vec3> = reader.read_positions().context(DAMAGED)?.map(Vec3::from).collect();
    let indices: Vec<u32> = match primitive.indices() {
        Some(_) => reader.read_indices().context(DAMAGED)?.into_u32().collect(),
        None => (0..positions.len() as u32).collect(),
    };
    let threes = indices.windows(3);
    let triangles = match primitive.mode() {
        Mode::Triangles => indices.as_chunks().0.to_vec(),
        Mode::TriangleStrip => threes
            .enumerate()
            .map(|(at, three)| [three[0], three[1 + at % 2], three[2 - at % 2]])
            .collect(),
        Mode::TriangleFan => threes.map(|three| [indices[0], three[1], three[2]]).collect(),
        _ => Vec::new(),
    };

    let material = primitive.material();
    let color = material.pbr_metallic_roughness().base_color_texture();
    let set = material
        .normal_texture()
        .map(|map| map.tex_coord())
        .or(color.as_ref().map(|map| map.tex_coord()))
        .unwrap_or(0);
    let moved = color.and_then(|map| map.texture_transform()).map_or(Affine2::IDENTITY, |moved| {
        Affine2::from_scale_angle_translation(
            moved.scale().into(),
            -moved.rotation(),
            moved.offset().into(),
        )
    });
    let uvs = reader.read_tex_coords(set);
    ensure!(uvs.is_some() == primitive.get(&Semantic::TexCoords(set)).is_some(), DAMAGED);
    // glTF's v runs down the picture. Its bitangent already points up it, as ours does.
    let uvs =
        uvs.into_iter().flat_map(|uvs| uvs.into_f32()).map(|uv| moved.transform_point2(uv.into()));
    let piece = Piece {
        positions,
        normals: reader.read_normals().into_iter().flatten().map(Vec3::from).collect(),
        uvs: uvs.map(|uv| Vec2::new(uv.x, 1.0 - uv.y)).collect(),
        tangents: reader.read_tangents().into_iter().flatten().map(Vec4::from).collect(),
        triangles,
    };
    Ok(piece)
}

fn recipe(material: &gltf::Material<'_>, buffers: &[Vec<u8>], path: &Path) -> Result<Recipe> {
    let map = |texture: gltf::Texture<'_>| match texture.source().source() {
        image::Source::Uri { uri, .. } => locate(uri, path),
        image::Source::View { view, .. } => {
            let bytes =
                buffers[view.buffer().index()].get(view.offset()..view.offset() + view.length());
            Ok(Location::Inside(path.into(), Arc::from(bytes.context(DAMAGED)?)))
        }
    };
    let surface = material.pbr_metallic_roughness();
    let [red, green, blue, _] = surface.base_color_factor().map(srgb::encode);
    let color = surface.base_color_texture().map(|color| map(color.texture()));
    Ok(Recipe {
        color: Some(color.unwrap_or(Ok(Location::flat([red, green, blue])))?),
        normal: material.normal_texture().map(|normal| map(normal.texture())).transpose()?,
        is_whole: true,
        green: Some(Green::Up),
        ..Recipe::default()
    })
}

/// Finds what a URI in the file at `path` stands for: data of its own, or a file beside it.
fn locate(uri: &str, path: &Path) -> Result<Location> {
    if let Some((_, data)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,"))
    {
        return Ok(Location::Inside(
            path.into(),
            BASE64_STANDARD.decode(data).context(DAMAGED)?.into(),
        ));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let beside = path.with_file_name(&*name);
    beside.metadata().map_err(|error| files::explain("read", &beside, &error))?;
    Ok(Location::File(beside))
}
