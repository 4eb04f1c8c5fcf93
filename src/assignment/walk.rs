//! Task `walk`: where the keys W, A, S and D take the eye.

use glam::{Vec2, Vec3};

/// Returns the new place of the `eye`, after some `seconds` of walking. Z is up.
///
/// `forward` is the unit direction of the gaze, which is never straight up or down. `keys.y` is 1 for
/// forward, -1 for back, or 0. `keys.x` is the same for right and left.
///
/// The walker stays at the same height, and covers `speed` units in a second: whether they look up or
/// down, and whether they hold one key or two. Two keys lead halfway between their two directions.
/// With no key they stand still.
pub fn walk(eye: Vec3, forward: Vec3, keys: Vec2, speed: f32, seconds: f32) -> Vec3 {
    // BEGIN walk
    let ahead = forward.with_z(0.0).normalize();
    let to_the_right = ahead.cross(Vec3::Z);
    let heading = (keys.y * ahead + keys.x * to_the_right).normalize_or_zero();
    eye + speed * seconds * heading
    // END walk
}
