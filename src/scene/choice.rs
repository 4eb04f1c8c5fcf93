//! Which scene the user asked for.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::terrain;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Terrain,
    Plane,
    Cube,
    Sphere,
    Cylinder,
    Gallery,
    File(PathBuf),
}

const NAMED: [(&str, Shape); 6] = [
    ("terrain", Shape::Terrain),
    ("plane", Shape::Plane),
    ("cube", Shape::Cube),
    ("sphere", Shape::Sphere),
    ("cylinder", Shape::Cylinder),
    ("gallery", Shape::Gallery),
];

/// The endings of the mesh files that can be read.
pub const MESH_ENDINGS: [&str; 3] = ["obj", "gltf", "glb"];

impl Shape {
    /// Whether it brings its own tangents. On the others, U and V run along X and Y.
    pub fn is_mesh(&self) -> bool {
        !matches!(self, Shape::Terrain | Shape::Plane)
    }
}

impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> Result<Shape, String> {
        let named = NAMED.into_iter().find(|(name, _)| *name == text).map(|(_, shape)| shape);
        let file =
            Some(PathBuf::from(text)).filter(|path| path.extension().is_some() || path.is_file());
        named.or(file.map(Shape::File)).ok_or(format!(
            "give a mesh file, or one of {}",
            NAMED.map(|(name, _)| name).join(", ")
        ))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::File(path) => path.display().fmt(out),
            _ => out.write_str(
                NAMED.iter().find(|(_, shape)| shape == self).map_or("", |(name, _)| name),
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Up {
    Y,
    Z,
}

#[derive(Clone, Debug, PartialEq, clap::Args)]
pub struct SceneChoice {
    /// terrain, plane, cube, sphere, cylinder, gallery, or an OBJ, glTF or GLB file
    #[arg(long = "scene", value_name = "NAME or FILE", default_value_t)]
    pub shape: Shape,
    /// The mesh file's axis that points up [default: y, but z for an OBJ from no known program]
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    pub up: Option<Up>,
    /// An image of the terrain's elevations, white high, in place of the seeded hills
    #[arg(long, value_name = "FILE")]
    pub terrain: Option<PathBuf>,
    /// Seed of the terrain's hills
    #[arg(long, value_name = "N", default_value_t = terrain::SEED)]
    pub seed: u64,
}

impl Default for SceneChoice {
    fn default() -> SceneChoice {
        SceneChoice::of(Shape::default())
    }
}

impl SceneChoice {
    pub fn of(shape: Shape) -> SceneChoice {
        SceneChoice { shape, up: None, terrain: None, seed: terrain::SEED }
    }

    pub fn plane() -> SceneChoice {
        SceneChoice::of(Shape::Plane)
    }
}
