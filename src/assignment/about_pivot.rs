//! Task `about-pivot`: turn about a point other than the origin.

use glam::{Mat4, Vec3};

use super::rotate::rotation;

/// Returns the matrix that turns as `rotation(axis, angle)` does, but about an axis through `pivot`.
///
/// Call your `rotation()`, with this axis and this angle. `check` puts another function in its place, so a slip
/// there costs nothing here. Its matrix keeps the origin in place, but is no rotation.
pub fn turn_about(pivot: Vec3, axis: Vec3, angle: f32) -> Mat4 {
    // BEGIN about-pivot
    Mat4::from_translation(pivot) * rotation(axis, angle) * Mat4::from_translation(-pivot)
    // END about-pivot
}
