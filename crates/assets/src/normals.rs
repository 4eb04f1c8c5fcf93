//! Normal maps: reading a texel, telling how a map is stored, and deriving one from heights.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::image::Channel::{B, G, R};
use super::srgb;
use crate::Image;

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

/// Tells whether x is in alpha, as in DXT5nm. Red is then full or empty, or a mere copy of green.
pub fn has_x_in_alpha(map: &Image) -> bool {
    if !map.has_alpha() {
        return false;
    }
    let is_near = |a: u16, b: u16| a.abs_diff(b) <= map.max / 16;
    let has_no_red = |level: u16| some_pixels(map).all(|[red, ..]| is_near(red, level));
    let is_grey = some_pixels(map).all(|[r, g, b, _]| is_near(r, g) && is_near(b, g));
    let x = mean(map, |[.., alpha]| Vec3::splat(f32::from(alpha) / f32::from(map.max))).x;
    (0.25..0.75).contains(&x) && (has_no_red(0) || has_no_red(map.max) || is_grey)
}

/// Makes a map with x in red, and no z, from one with x in alpha.
pub fn with_x_from_alpha(map: &Image) -> Image {
    let samples = map.pixels().flat_map(|[_, y, _, x]| [x, y, 0]).collect();
    Image { channels: 3, samples, ..*map }
}

/// Multiplies each normal's x and y by `strength`, and gives it unit length again.
pub fn strengthen(map: &mut Image, strength: f32) {
    let max = map.max;
    map.samples.par_chunks_exact_mut(map.channels).for_each(|pixel| {
        let normal =
            (decode(pixel, max) * Vec3::new(strength, strength, 1.0)).normalize_or(Vec3::Z);
        let levels = ((0.5 + 0.5 * normal) * f32::from(max)).round();
        pixel[..3].copy_from_slice(&levels.to_array().map(|level| level as u16));
    });
}

/// Derives normals by central differences from a height map of one channel, whose black lies `depth`
/// of its width down. Along an axis on which it `tiles`, the two borders are neighbours.
pub fn from_heights(heights: &Image, depth: f32, tiles: [bool; 2]) -> Image {
    let Image { width, height, max, .. } = *heights;
    let scale = Vec2::new(width as f32, height as f32) * depth / f32::from(max);
    let mut samples = vec![0; 3 * width * height];
    samples.par_chunks_mut(3 * width).enumerate().for_each(|(y, pixels)| {
        let ([above, below], rows_apart) = neighbours(y, height, tiles[1]);
        let [above, row, below] = [above, y, below].map(|y| heights.row(y));
        for (x, pixel) in pixels.chunks_exact_mut(3).enumerate() {
            let ([left, right], columns_apart) = neighbours(x, width, tiles[0]);
            let fall = Vec2::new(
                (f32::from(row[left]) - f32::from(row[right])) / columns_apart,
                (f32::from(below[x]) - f32::from(above[x])) / rows_apart,
            );
            let encoded = (fall * scale).extend(1.0).normalize() * 127.5 + 128.0;
            pixel.copy_from_slice(&encoded.to_array().map(|level| level as u16));
        }
    });
    Image { width, height, channels: 3, max: 255, samples }
}

/// Returns the texels before and after one of `count`, and how far they are apart.
fn neighbours(at: usize, count: usize, tiles: bool) -> ([usize; 2], f32) {
    let last = count - 1;
    if tiles {
        return ([at.checked_sub(1).unwrap_or(last), if at == last { 0 } else { at + 1 }], 2.0);
    }
    let (before, after) = (at.saturating_sub(1), last.min(at + 1));
    ([before, after], (after - before).max(1) as f32)
}

/// Tells whether the image is a tangent-space normal map, as far as its pixels can show.
pub fn looks_like_normals(image: &Image) -> bool {
    let average = mean(image, |pixel| decode(&pixel, image.max));
    let lean = average.truncate().length();
    let faces_outward = average.z > lean.max(0.2) && !faces_inward(image);
    let has_two_channels = lean < 0.3 && lacks_z(image);
    has_x_in_alpha(image) || !image.is_grey() && (faces_outward || has_two_channels)
}

/// Tells whether many of the vectors point into the surface, as none can in tangent space.
pub fn faces_inward(map: &Image) -> bool {
    mean(map, |pixel| Vec3::Z * f32::from(decode(&pixel, map.max).z < -0.1)).z > 0.05
}

/// Tells whether the normals lean as a whole, and would stand upright and have unit length if they
/// went back through the sRGB curve, one way or the other.
pub fn is_bent_by_srgb(map: &Image) -> bool {
    // The mean x and y, and the mean error in length.
    let faults = |curve: fn(f32) -> f32| {
        mean(map, |pixel| {
            let normal = 2.0 * (0.5 + 0.5 * decode(&pixel, map.max)).map(curve) - 1.0;
            normal.truncate().extend((normal.length() - 1.0).abs())
        })
    };
    let stored = faults(|value| value);
    let lean = stored.truncate().length();
    let is_better = |mended: Vec3| mended.truncate().length() < 0.5 * lean && mended.z < stored.z;
    lean > 0.25 && (is_better(faults(srgb::decode)) || is_better(faults(srgb::encode)))
}

/// Returns about ten thousand pixels, from all over the image.
fn some_pixels(image: &Image) -> impl Iterator<Item = [u16; 4]> {
    image.pixels().step_by((image.width * image.height / 10_007) | 1)
}

fn mean(image: &Image, value: impl Fn([u16; 4]) -> Vec3) -> Vec3 {
    let values: Vec<Vec3> = some_pixels(image).map(value).collect();
    values.iter().sum::<Vec3>() / values.len() as f32
}
