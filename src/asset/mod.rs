//! From files to pixels and materials, and back. No GL.

pub mod animation;
pub mod codecs;
pub mod compression;
#[cfg_attr(not(feature = "master"), path = "../absent/dds.rs")]
pub mod dds;
pub mod formats;
pub mod image;
pub mod material;
pub mod mipmap;
#[cfg_attr(not(feature = "master"), path = "../absent/more_codecs.rs")]
pub mod more_codecs;
pub mod netpbm;
pub mod normals;
pub mod pebbles;
pub mod pyramid;
pub mod srgb;
pub mod wrap;
