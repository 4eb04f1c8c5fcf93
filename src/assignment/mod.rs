//! The Rust that students edit, one file a task, and the types that those files are handed.
//!
//! The scenes call them. The folder uses no crate but glow and glam, so that `check` can compile each task alone,
//! with bare rustc.

pub mod ground_height;

mod feature;
pub mod keys;
pub mod pam;
pub mod textures;

pub mod face_tangent;

pub mod light_matrix;

// Every OpenGL call is unsafe.
#[allow(unsafe_code)]
pub mod bind_textures;
#[allow(unsafe_code)]
pub mod depth_pass;
#[allow(unsafe_code)]
pub mod depth_target;
#[allow(unsafe_code)]
pub mod upload_texture;
#[allow(unsafe_code)]
pub mod vertex_layout;

pub use feature::Feature;

/// An image in `data/`, and the GLSL sampler that reads it.
pub struct Texture {
    pub sampler: &'static str,
    pub file: &'static str,
    pub kind: Kind,
}

/// What an image's numbers mean, which decides how the GPU stores them.
#[allow(dead_code)] // until the task `textures` uses each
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

/// One vertex of the cube, as it lies in the buffer: twelve floats of four bytes, with no gaps.
#[repr(C)]
#[allow(dead_code)] // only OpenGL reads it
pub struct CubeVertex {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    /// x, y and z, then the handedness.
    pub tangent: [f32; 4],
}

/// An image for OpenGL to copy.
#[allow(dead_code)] // a stub reads none of it
pub struct Pixels<'a> {
    pub width: i32,
    pub height: i32,
    pub layout: Layout,
    /// Row by row from the bottom, with no gap between rows.
    pub bytes: &'a [u8],
}

/// What the bytes of one pixel are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// Red, green and blue, in sRGB.
    SrgbColor,
    /// The x and the y of a normal.
    TwoChannels,
}

#[allow(dead_code)] // a stub reads none of it
#[derive(Clone, Copy)]
pub struct CubeTextures {
    pub color: glow::Texture,
    pub normal: glow::Texture,
}
