//! Task `textures`: which file in `data/` feeds which sampler in the shaders.

use super::{Kind, Texture};

/// The shaders read colour from `colorTexture`, normals from `normalTexture` and heights from
/// `heightTexture`. The files for the last two are pebbles-norm.ppm and pebbles-bump.ppm, and
/// their kinds are `Kind::Normal` and `Kind::Height`.
#[rustfmt::skip]
pub const TEXTURES: &[Texture] = &[
    Texture { sampler: "colorTexture", file: "pebbles.ppm", kind: Kind::Color },
    // BEGIN textures
    Texture { sampler: "normalTexture", file: "pebbles-norm.ppm", kind: Kind::Normal },
    Texture { sampler: "heightTexture", file: "pebbles-bump.ppm", kind: Kind::Height },
    // END textures
];
