//! How the framework reaches the Rust tasks of assn6, which draw the scene `own-cube`.

pub use super::face_tangent::face_tangent as tangent_of;

#[cfg(not(without_gl))]
pub use super::{
    bind_textures::bind_textures as bind, upload_texture::upload_texture as upload,
    vertex_layout::describe_vertex as describe,
};

/// The ids of those last three, for messages.
pub const BIND_TASK: &str = "bind-textures";
pub const UPLOAD_TASK: &str = "upload-texture";
pub const DESCRIBE_TASK: &str = "vertex-layout";
