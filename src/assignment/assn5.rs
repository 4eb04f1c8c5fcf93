//! How the framework reaches the Rust tasks of assn5, and names their files.

use super::{Pam, Texture, Toggle, keys, pam, textures};

// Keeping these out of their callers means that an edit to a task recompiles only this folder.

#[inline(never)]
pub fn toggles() -> impl Iterator<Item = &'static Toggle> {
    keys::TOGGLES.iter()
}

#[inline(never)]
pub fn textures() -> impl Iterator<Item = &'static Texture> {
    textures::TEXTURES.iter()
}

#[inline(never)]
pub fn read_packed(file: &[u8]) -> Result<Pam, String> {
    pam::read(file)
}

/// These two are in this folder.
pub const TEXTURE_LIST: &str = "textures.rs";
pub const PACKED_READER: &str = "pam.rs";

/// The shader that chooses the packed map's channels.
pub const PACKED_SHADER: &str = "pam.glsl";
