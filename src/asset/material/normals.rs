//! Normal maps: reading a texel, rebuilding a missing z, and deriving a map from heights.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use crate::asset::image::Channel::{B, G, R};
use crate::asset::image::Image;

/// The vector that a pixel stands for. It need not have unit length.
pub fn decode(pixel: &[u16], max: u16) -> Vec3 {
    Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) * (2.0 / f32::from(max)) - 1.0
}

/// Whether blue holds nothing: BC5 has none, and some tools clear it. Compression leaves a little.
pub fn lacks_z(map: &Image) -> bool {
    let blues = || map.pixels().map(|[_, _, blue, _]| blue);
    // Signed BC5 decodes with blue in the middle.
    blues().all(|blue| blue <= map.max / 16) || blues().all(|blue| blue.abs_diff(map.max / 2) <= 1)
}

/// The unit normal with the pixel's x and y, facing outward.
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

/// The normals of a repeating map of one channel, whose black lies `depth` of its width down.
pub fn from_heights(heights: &Image, depth: f32) -> Image {
    let Image { width, height, max, .. } = *heights;
    // A difference spans two texels.
    let scale = Vec2::new(width as f32, height as f32) * depth / (2.0 * f32::from(max));
    let mut samples = vec![0; 3 * width * height];
    samples.par_chunks_mut(3 * width).enumerate().for_each(|(y, pixels)| {
        let [above, row, below] =
            [y + height - 1, y, y + 1].map(|y| &heights.samples[y % height * width..][..width]);
        for (x, pixel) in pixels.chunks_exact_mut(3).enumerate() {
            let (left, right) =
                (x.checked_sub(1).unwrap_or(width - 1), if x + 1 == width { 0 } else { x + 1 });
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

/// Whether the image's vectors mostly face outward, and lean no way on the whole.
pub fn looks_like_normals(image: &Image) -> bool {
    let some = image.pixels().step_by(1 + image.width * image.height / 10_007);
    let (sum, count) = some.fold((Vec3::ZERO, 0.0), |(sum, count), pixel| {
        (sum + decode(&pixel, image.max), count + 1.0)
    });
    let mean = sum / count;
    !image.is_grey()
        && (mean.z > mean.truncate().length().max(0.2)
            || mean.truncate().length() < 0.3 && lacks_z(image))
}
