//! Task `ridges`: mountains with sharp crests and smooth valleys.

use glam::Vec2;

use super::gradient_noise::noise;

/// Returns the sum of `count` octaves, with the widths and the heights that `octaves()` gives them.
///
/// But each is a ridge: (1 - |n|)², where n is that octave's `noise()`. And it is multiplied by the ridges
/// of all the octaves before it. So with three octaves the sum is r₀ + gain r₀ r₁ + gain² r₀ r₁ r₂.
pub fn ridges(place: Vec2, count: u32, gain: f32) -> f32 {
    // BEGIN ridges
    let (mut total, mut ridge) = (0.0, 1.0);
    for octave in 0..count as i32 {
        let folded = 1.0 - noise(2_f32.powi(octave) * place).abs();
        ridge *= folded * folded;
        total += gain.powi(octave) * ridge;
    }
    total
    // END ridges
}
