//! glTF 2.0, as text or as GLB.

mod materials;
mod primitives;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DAffine3, DVec3, Mat4};
use gltf::{Document, Glb, Node, Primitive, buffer};
use project::{files, text};
use serde_json::Value;

use super::contents::{Contents, check_size};
use super::find_named_file;
use crate::material::recipe::Location;

const DAMAGED: &str = "it is cut short or damaged. Export it again.";
const VERSION_1: &str =
    "it is glTF 1.0, and glapp reads 2.0. Convert it with `gltf-pipeline`, or export it again.";
/// A file whose nodes form a ring, or repeat one another, would be endless.
const MOST_NODES: usize = 1_000_000;

/// The extensions that are read. Any other is named as left out.
const EXTENSIONS: [&str; 4] = [
    "EXT_texture_webp",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

/// A glTF with its binary data.
struct File<'a> {
    document: Document,
    buffers: Vec<Vec<u8>>,
    /// Each node's translation. The crate would round these to `f32`.
    translations: Vec<DVec3>,
    path: &'a Path,
}

pub fn read(file: &[u8], path: &Path, notes: &mut Vec<String>) -> Result<Contents> {
    // The crate panics on some damaged files, such as one whose indices are floats.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let contents = catch_unwind(AssertUnwindSafe(|| File::open(file, path)?.contents(notes)));
    std::panic::set_hook(usual_hook);
    contents.map_err(|_| anyhow!(DAMAGED))?
}

impl<'a> File<'a> {
    fn open(file: &[u8], path: &'a Path) -> Result<File<'a>> {
        let (text, mut blob) = if file.starts_with(b"glTF") {
            ensure!(file.get(4) != Some(&1), VERSION_1);
            let Glb { json, bin, .. } = Glb::from_slice(file).map_err(damaged)?;
            (text::decode(&json), bin.map(Vec::from))
        } else {
            (text::decode(file), None)
        };
        let mut json: Value = serde_json::from_str(&text).map_err(damaged)?;
        ensure!(!json["meshes"].is_object(), VERSION_1);
        // A scene may leave out its list of nodes, but the crate wants one.
        let scenes = json.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten();
        for scene in scenes.filter_map(Value::as_object_mut) {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
        let nodes = json["nodes"].as_array().into_iter().flatten();
        let translations = nodes.map(translation_of).collect();
        let mut root: gltf::json::Root = serde_json::from_value(json).map_err(damaged)?;

        // The crate would refuse every required extension. Only compression leaves nothing to draw.
        for extension in std::mem::take(&mut root.extensions_required) {
            let is_named = |method: &&str| extension.contains(&method.to_lowercase());
            if let Some(method) = ["Draco", "meshopt"].into_iter().find(is_named) {
                bail!(
                    "its geometry is compressed with {method}, which glapp does not read. Import it into \
                     Blender and export it with no compression, or run `gltf-transform copy` on it."
                );
            }
        }
        let document = Document::from_json(root).map_err(damaged)?;

        let mut buffers = Vec::new();
        for buffer in document.buffers() {
            buffers.push(match buffer.source() {
                buffer::Source::Bin => blob.take().context(DAMAGED)?,
                buffer::Source::Uri(uri) => read_buffer(&locate(uri, path)?)?,
            });
        }
        Ok(File { document, buffers, translations, path })
    }

    fn contents(&self, notes: &mut Vec<String>) -> Result<Contents> {
        let mut contents = Contents::default();
        let unread = self.document.extensions_used().filter(|name| !EXTENSIONS.contains(name));
        contents.left_out.extend(unread.map(String::from));
        for (name, is_there) in [
            ("animation", self.document.animations().next().is_some()),
            ("skinning", self.document.skins().next().is_some()),
            ("other scenes", self.document.scenes().len() > 1),
        ] {
            if is_there {
                contents.left_out.insert(name.into());
            }
        }

        let mut parts = BTreeMap::new();
        for (primitive, transform) in self.placed_primitives()? {
            let material = primitive.material();
            let (part, uv_sets) = match parts.get(&material.index()) {
                Some(&known) => known,
                None => {
                    let (recipe, uv_sets) =
                        self.material(&material, &mut contents.left_out, notes)?;
                    (contents.add_material(recipe), uv_sets)
                }
            };
            parts.insert(material.index(), (part, uv_sets));
            let piece = self.piece(&primitive, uv_sets, &mut contents.left_out)?;
            contents.add(piece, part, transform)?;
        }
        Ok(contents)
    }

    /// Lists what the scene draws, and where. This reads no vertex, and so refuses a huge scene at once.
    fn placed_primitives(&self) -> Result<Vec<(Primitive<'_>, DAffine3)>> {
        let scene = self.document.default_scene().or(self.document.scenes().next());
        let scene = scene.context("it has no scene. Export it again.")?;
        let mut waiting: Vec<(Node<'_>, DAffine3)> =
            scene.nodes().map(|node| (node, DAffine3::IDENTITY)).collect();
        let (mut placed, mut vertices, mut triangles) = (Vec::new(), 0_usize, 0_usize);
        let mut node_count = waiting.len();
        while let Some((node, parent)) = waiting.pop() {
            let transform = parent * self.transform_of(&node);
            for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
                let [more_vertices, more_triangles] = primitives::size_of(&primitive);
                vertices = vertices.saturating_add(more_vertices);
                triangles = triangles.saturating_add(more_triangles);
                check_size(vertices, triangles)?;
                placed.push((primitive, transform));
            }
            ensure!(node.children().all(|child| child.index() != node.index()), DAMAGED);
            waiting.extend(node.children().map(|child| (child, transform)));
            node_count += node.children().len();
            ensure!(
                node_count.max(placed.len()) <= MOST_NODES,
                "its nodes contain themselves, or pass the limit of {MOST_NODES}. Export it again."
            );
        }
        Ok(placed)
    }

    fn transform_of(&self, node: &Node<'_>) -> DAffine3 {
        let matrix = Mat4::from_cols_array_2d(&node.transform().matrix()).as_dmat4();
        DAffine3 { translation: self.translations[node.index()], ..DAffine3::from_mat4(matrix) }
    }
}

/// A node has either a matrix, whose last column is the translation, or the three parts of one.
fn translation_of(node: &Value) -> DVec3 {
    let along =
        |axis: usize| node["matrix"][12 + axis].as_f64().or(node["translation"][axis].as_f64());
    DVec3::from([0, 1, 2].map(|axis| along(axis).unwrap_or(0.0)))
}

fn damaged(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("it is damaged ({error}). Export it again.")
}

fn read_buffer(location: &Location) -> Result<Vec<u8>> {
    let bytes = location.read()?;
    files::refuse_lfs_pointer(&bytes)
        .with_context(|| format!("cannot read {}", location.path().display()))?;
    Ok(bytes)
}

/// Finds what a URI in the file at `path` stands for: data of its own, or a file, which may be missing.
fn locate(uri: &str, path: &Path) -> Result<Location> {
    if uri.starts_with("data:")
        && let Some((_, data)) = uri.split_once(";base64,")
    {
        let bytes = BASE64_STANDARD.decode(data).context(DAMAGED)?;
        return Ok(Location::Inside(path.into(), bytes.into()));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    if let Some(found) = find_named_file(files::folder_of(path), &name) {
        return Ok(Location::File(found));
    }
    let missing = path.with_file_name(&*name);
    ensure!(!missing.exists(), "{name} is not a plain file.");
    Ok(Location::File(missing))
}
