//! What the scenes with a mapped surface share. Their passes are in scenes/terrain.rs.

mod diagram;
pub mod maps;
pub mod model;
pub mod parameters;
pub mod patches;
mod pyramid;
pub mod readout;
pub mod shadow_map;
pub mod sun;
pub mod uniforms;
