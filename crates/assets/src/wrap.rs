//! What lies beyond a map's border.

use crate::Image;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wrap {
    Repeat,
    Mirror,
    /// The border's own texels, for ever.
    Clamp,
}

/// Tells whether heights of one channel repeat with no cliff: across, and then up. A cliff is a step
/// from one border to the other that is much higher, on average, than any step inside.
pub fn tiles(heights: &Image) -> [bool; 2] {
    let Image { width, height, max, .. } = *heights;
    let at = |x: usize, y: usize| f32::from(heights.pixel(x, y)[0]) / f32::from(max);
    [has_no_cliff(width, height, at), has_no_cliff(height, width, |y, x| at(x, y))]
}

/// `at` takes a place along a line, and the line's number.
fn has_no_cliff(length: usize, lines: usize, at: impl Fn(usize, usize) -> f32) -> bool {
    let sampled: Vec<usize> = (0..lines).step_by(1 + lines / 128).collect();
    let mean_step = |from: usize, to: usize| {
        let steps = sampled.iter().map(|&line| (at(from, line) - at(to, line)).abs());
        steps.sum::<f32>() / sampled.len() as f32
    };
    let highest_inside = (1..length).map(|to| mean_step(to - 1, to)).fold(0.01, f32::max);
    mean_step(length - 1, 0) <= 2.0 * highest_inside
}
