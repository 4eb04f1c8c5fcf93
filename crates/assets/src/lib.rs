//! From files to pixels, materials and meshes, and back. Nothing here calls OpenGL.

pub mod animation;
pub mod codecs;
pub mod dds;
pub mod formats;
pub mod image;
pub mod material;
mod mean;
pub mod mesh;
pub mod mipmap;
#[cfg(feature = "more-images")]
mod more_codecs;
pub mod netpbm;
pub mod normals;
mod orientation;
pub mod pebbles;
pub mod srgb;
pub mod wrap;

pub use image::{Channel, Image};
pub use material::choices::MapChoices;
pub use material::recipe::Recipe;
pub use mean::Mean;
pub use mesh::{Bounds, Mesh, Up, Vertex};
pub use mipmap::Average;
pub use wrap::Wrap;

/// What an image's numbers mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// sRGB colour.
    Color,
    /// Tangent-space normals.
    Normal,
    /// Heights, white high.
    Height,
}
