//! How finely displacement cuts the triangles.

/// Tessellation factors fall from `max` at the distance `near` to `min` at `far`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tess {
    pub min: f32,
    pub max: f32,
    pub near: f32,
    pub far: f32,
}

impl Tess {
    /// The highest factor that every GL 4 driver has.
    pub const HIGHEST: f32 = 64.0;
}
