//! Normal maps: reading a texel, rebuilding a missing z, and deriving a map from heights.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::image::Channel::{B, G, R};
use super::image::Image;

/// Returns the vector that a pixel stands for. It need not have unit length.
pub fn decode(pixel: &[u16], max: u16) -> Vec3 {
    Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) * (2.0 / f32::from(max)) - 1.0
}

/// Tells whether blue holds nothing, or only the little that compression leaves. BC5 has no blue,
/// and some tools clear it.
pub fn lacks_z(map: &Image) -> bool {
    let blues = || map.pixels().map(|[_, _, blue, _]| blue);
    // Signed BC5 decodes with blue in the middle.
    blues().all(|blue| blue <= map.max / 16) || blues().all(|blue| blue.abs_diff(map.max / 2) <= 1)
}

/// Returns the unit normal with the pixel's x and y, facing outward.
pub fn with_rebuilt_z(pixel: &[u16], max: u16) -> Vec3 {
    let sideways = decode(pixel, max).truncate();
    sideways.extend((1.0 - sideways.length_squared()).max(0.0).sqrt())
}

/// Gives the map three colours, and a z if it has none.
pub fn complete(map: &mut Image) {
    if map.channels < 3 {
        *map = map.select([R, G, B]);
    }
    if lacks_z(map) {
        let max = map.max;
        map.samples.par_chunks_exact_mut(map.channels).for_each(|pixel| {
            pixel[2] = ((0.5 + 0.5 * with_rebuilt_z(pixel, max).z) * f32::from(max)).round() as u16;
        });
    }
}

/// Derives normals by central differences from a repeating height map of one channel, whose black
/// lies `depth` of its width down.
pub fn from_heights(heights: &Image, depth: f32) -> Image {
    let Image { width, height, max, .. } = *heights;
    // A difference spans two texels.
    let scale = Vec2::new(width as f32, height as f32) * depth / (2.0 * f32::from(max));
    let mut samples = vec![0; 3 * width * height];
    samples.par_chunks_mut(3 * width).enumerate().for_each(|(y, pixels)| {
        let above = heights.row((y + height - 1) % height);
        let row = heights.row(y);
        let below = heights.row((y + 1) % height);
        for (x, pixel) in pixels.chunks_exact_mut(3).enumerate() {
            let left = if x == 0 { width - 1 } else { x - 1 };
            let right = if x + 1 == width { 0 } else { x + 1 };
            let fall = Vec2::new(
                f32::from(row[left]) - f32::from(row[right]),
                f32::from(below[x]) - f32::from(above[x]),
            );
            let encoded = (fall * scale).extend(1.0).normalize() * 127.5 + 128.0;
            pixel.copy_from_slice(&encoded.to_array().map(|level| level as u16));
        }
    });
    Image { width, height, channels: 3, max: 255, samples }
}

/// Tells whether the image's vectors mostly face outward, and lean no way on the whole.
pub fn looks_like_normals(image: &Image) -> bool {
    const MOST_PIXELS: usize = 10_007;
    let (mut sum, mut count) = (Vec3::ZERO, 0.0);
    for pixel in image.pixels().step_by(1 + image.width * image.height / MOST_PIXELS) {
        sum += decode(&pixel, image.max);
        count += 1.0;
    }
    let mean = sum / count;
    let lean = mean.truncate().length();
    let faces_outward = mean.z > lean.max(0.2);
    !image.is_grey() && (faces_outward || (lean < 0.3 && lacks_z(image)))
}
