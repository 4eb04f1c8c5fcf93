//! A failed probe as three pictures.

use assets::Image;
use glam::Vec3;

use super::cases::Mismatch;
use crate::Cases;

pub const NAMES: [&str; 3] = ["expected", "yours", "difference"];

/// Pixels on a side of one case.
const ZOOM: usize = 10;

/// Draws the pictures of [`NAMES`]. Each panel's colours span the values expected in it.
pub fn draw(mismatch: &Mismatch) -> Option<[Image; 3]> {
    let (Cases::Numbers(expected), Cases::Numbers(found)) = (&mismatch.expected, &mismatch.found)
    else {
        return None;
    };
    if expected.len() != found.len() {
        return None;
    }
    let size = (expected.len() / mismatch.panels).max(1);
    let (mut expected_colors, mut found_colors, mut differences) = (vec![], vec![], vec![]);
    for (expected, found) in expected.chunks(size).zip(found.chunks(size)) {
        let low = expected.iter().map(|case| case.min_element()).fold(0.0, f32::min);
        let high = expected.iter().map(|case| case.max_element()).fold(low + 0.1, f32::max);
        for (expected, found) in expected.iter().zip(found) {
            expected_colors.push((expected - low) / (high - low));
            found_colors.push((found - low) / (high - low));
            differences.push(4.0 * (found - expected).abs() / (high - low));
        }
    }
    Some([expected_colors, found_colors, differences].map(|colors| picture(&colors, size.isqrt())))
}

/// Lays one colour for each case out as a row of panels. NaN is magenta.
fn picture(colors: &[Vec3], side: usize) -> Image {
    let (width, height) = (colors.len() / side * ZOOM, side * ZOOM);
    let mut pixels = Vec::new();
    for y in 0..height {
        for x in 0..width {
            let (panel, column, row) = (x / ZOOM / side, x / ZOOM % side, side - 1 - y / ZOOM);
            let color = colors[panel * side * side + row * side + column];
            pixels.push(if color.is_finite() { color.to_array() } else { [1.0, 0.0, 1.0] });
        }
    }
    Image::from_values(width, pixels.into_iter())
}
