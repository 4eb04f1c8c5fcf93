//! A failed probe as three pictures.

use glam::Vec3;

use super::output::{Output, SIDE};
use crate::asset::image::Image;

pub const NAMES: [&str; 3] = ["expected", "yours", "difference"];

/// Pixels on a side of one case.
const ZOOM: usize = 10;

/// The pictures of [`NAMES`]. Each panel's colours span the values expected in it. NaN is magenta.
pub fn draw([expected, yours]: &[Output; 2]) -> Option<[Image; 3]> {
    let (Output::Numbers(expected), Output::Numbers(yours)) = (expected, yours) else {
        return None;
    };
    let span = |panel: &[Vec3]| {
        let low = panel.iter().map(|case| case.min_element()).fold(0.0, f32::min);
        (low, panel.iter().map(|case| case.max_element()).fold(low + 0.1, f32::max) - low)
    };
    let spans: Vec<(f32, f32)> = expected.chunks(SIDE * SIDE).map(span).collect();
    let picture = |color: &dyn Fn(usize, f32, f32) -> Vec3| {
        let width = spans.len() * SIDE * ZOOM;
        let pixel = |index: usize| {
            let (column, row) = (index % width / ZOOM, SIDE - 1 - index / width / ZOOM);
            let (low, range) = spans[column / SIDE];
            let color = color((column / SIDE * SIDE + row) * SIDE + column % SIDE, low, range);
            if color.is_finite() { color.to_array() } else { [1.0, 0.0, 1.0] }
        };
        Image::from_values(width, (0..width * SIDE * ZOOM).map(pixel))
    };
    (expected.len() == yours.len()).then(|| {
        [
            picture(&|case, low, range| (expected[case] - low) / range),
            picture(&|case, low, range| (yours[case] - low) / range),
            picture(&|case, _, range| 4.0 * (yours[case] - expected[case]).abs() / range),
        ]
    })
}
