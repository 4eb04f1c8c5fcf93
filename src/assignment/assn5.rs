//! How the framework reaches the Rust tasks of assn5, and names their files.

pub use super::keys::TOGGLES;
pub use super::pam::read as read_packed;
pub use super::textures::TEXTURES;

/// These two are in this folder.
pub const TEXTURE_LIST: &str = "textures.rs";
pub const PACKED_READER: &str = "pam.rs";

/// The shader that chooses the packed map's channels.
pub const PACKED_SHADER: &str = "pam.glsl";
