//! Task `octaves`: add finer and finer noise, as a real landscape has.

use glam::Vec2;

use super::gradient_noise::noise;

/// Returns the sum of `count` octaves. The first is `noise(place)`. Each later one has hills half as wide
/// as the one before, and `gain` times as high. With no octaves the sum is 0.
///
/// `check` puts another function in the place of your `noise()`, so a slip there costs nothing here.
pub fn octaves(place: Vec2, count: u32, gain: f32) -> f32 {
    // BEGIN octaves
    let (mut sum, mut frequency, mut amplitude) = (0.0, 1.0, 1.0);
    for _ in 0..count {
        sum += amplitude * noise(frequency * place);
        frequency *= 2.0;
        amplitude *= gain;
    }
    sum
    // END octaves
}
