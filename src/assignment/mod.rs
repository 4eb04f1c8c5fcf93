//! The Rust that students edit: `textures.rs`, `keys.rs` and `pam.rs`.
//!
//! This file declares the types that they fill in. The whole folder uses the standard library
//! only, so that each file can be compiled and checked alone.

mod feature;
pub mod keys;
pub mod pam;
pub mod textures;

pub use feature::Feature;

/// An image in `data/`, and the GLSL sampler that reads it.
pub struct Texture {
    pub sampler: &'static str,
    pub file: &'static str,
    pub kind: Kind,
}

/// What an image's numbers mean, which decides how the GPU stores them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// sRGB colour. The GPU turns it into linear light as it reads.
    Color,
    /// Tangent-space normals, read exactly as stored.
    Normal,
    /// Heights, white high, in one 16-bit channel.
    Height,
}

/// A letter key, and the feature that it switches on and off.
pub struct Toggle {
    pub key: char,
    pub feature: Feature,
}

/// The contents of an RGB_ALPHA PAM file.
#[derive(Debug, PartialEq)]
pub struct Pam {
    pub width: usize,
    pub height: usize,
    /// The sample value that means 1.0.
    pub maxval: u16,
    /// Red, green, blue and alpha of each pixel, in the file's order.
    pub samples: Vec<u16>,
}
