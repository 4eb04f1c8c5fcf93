//! From files to pixels and materials, and back. No GL.

#[cfg(feature = "master")]
pub mod dds;
#[cfg(feature = "master")]
pub mod embedded;
pub mod files;
pub mod folder;
pub mod formats;
pub mod image;
pub mod material;
pub mod mipmap;
pub mod netpbm;
pub mod pebbles;
pub mod pyramid;
pub mod srgb;
pub mod text;
