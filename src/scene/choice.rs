//! Which scene the user asked for.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::{READS_FILES, terrain};
use crate::words::choices;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Terrain,
    Plane,
    Cube,
    Sphere,
    Cylinder,
    Gallery,
    /// The cube that students' own OpenGL calls draw.
    OwnCube,
    File(PathBuf),
}

const NAMED: [(&str, Shape); 7] = [
    ("terrain", Shape::Terrain),
    ("plane", Shape::Plane),
    ("cube", Shape::Cube),
    ("sphere", Shape::Sphere),
    ("cylinder", Shape::Cylinder),
    ("gallery", Shape::Gallery),
    ("own-cube", Shape::OwnCube),
];

/// The endings of the mesh files that can be read.
pub const MESH_ENDINGS: [&str; 3] = ["obj", "gltf", "glb"];

impl Shape {
    /// Lists what the user may ask for.
    pub fn help() -> String {
        let files = if READS_FILES { ", or a mesh file: OBJ, glTF or GLB" } else { "" };
        NAMED.map(|(name, _)| name).join(", ") + files
    }

    /// Tells whether it brings its own tangents. On the others, U and V run along X and Y.
    pub fn is_mesh(&self) -> bool {
        !matches!(self, Shape::Terrain | Shape::Plane)
    }
}

impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> Result<Shape, String> {
        if let Some((_, shape)) = NAMED.into_iter().find(|(name, _)| *name == text) {
            return Ok(shape);
        }
        let path = PathBuf::from(text);
        if path.extension().is_some() || path.is_file() {
            return Ok(Shape::File(path));
        }
        Err(format!("give one of {}", Shape::help()))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Shape::File(path) = self {
            return path.display().fmt(out);
        }
        let named = NAMED.into_iter().find(|(_, shape)| shape == self);
        out.write_str(named.map_or("", |(name, _)| name))
    }
}

choices! {
    /// The axis of a mesh file that points up.
    pub enum Up {
        Y = "y", "";
        Z = "z", "";
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SceneChoice {
    pub shape: Shape,
    pub up: Option<Up>,
    /// An image of the terrain's elevations, in place of the seeded hills.
    pub terrain: Option<PathBuf>,
    /// The seed of the hills.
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
}
