//! Task `gradient-noise`: smooth random hills, by Ken Perlin's method.

use glam::{IVec2, Vec2};

/// Returns the noise at a `place`, which may be negative.
///
/// Each point with whole coordinates has a ramp. It is 0 at that point, and rises along that point's `gradient()`.
/// Take the heights at `place` of the ramps of the four corners around it, and blend them: along x, and then along y.
/// The share of each blend is 6t⁵ - 15t⁴ + 10t³, where t is how far `place` is across the cell.
pub fn noise(place: Vec2) -> f32 {
    // BEGIN gradient-noise
    let cell = place.floor();
    let inside = place - cell;
    let ramp = |x: i32, y: i32| {
        let corner = IVec2::new(x, y);
        gradient(cell.as_ivec2() + corner).dot(inside - corner.as_vec2())
    };
    let share = inside * inside * inside * (10.0 + inside * (6.0 * inside - 15.0));
    let bottom = ramp(0, 0) + share.x * (ramp(1, 0) - ramp(0, 0));
    let top = ramp(0, 1) + share.x * (ramp(1, 1) - ramp(0, 1));
    bottom + share.y * (top - bottom)
    // END gradient-noise
}

/// Returns a unit vector that looks random, but is always the same for the same `corner`. Leave it as it is.
#[allow(dead_code)] // until you call it
fn gradient(corner: IVec2) -> Vec2 {
    let mut bits =
        (corner.x as u32).wrapping_mul(0x9e37_79b1) ^ (corner.y as u32).wrapping_mul(0x85eb_ca77);
    bits = (bits ^ (bits >> 15) ^ 0x5bd1).wrapping_mul(0x2c1b_3c6d);
    Vec2::from_angle((bits >> 16) as f32 / 65536.0 * std::f32::consts::TAU)
}
