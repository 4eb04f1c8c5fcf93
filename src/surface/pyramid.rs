//! The maximum mipmap that exact relief walks. shaders/framework/exact.glsl explains it.

use assets::Image;

/// Builds the levels for a map of one channel. Each is padded to powers of two, so that GL halves it just
/// as the walk does.
pub fn build(heights: &Image) -> Vec<Image> {
    let base = corners(heights, heights.size().map(usize::next_power_of_two));
    let mut levels = vec![base];
    while let Some(last) = levels.last().filter(|last| last.size() != [1, 1]) {
        levels.push(lids(last));
    }
    levels
}

/// Makes an image of this size in which each texel has four heights: its own, the next in u, the next in v,
/// and the next in both. Those are the corners of a cell.
pub fn corners(heights: &Image, [width, height]: [usize; 2]) -> Image {
    let mut cells = vec![[0; 4]; width * height];
    // An image's rows run from the top, and v from the bottom.
    let row = |v: usize| heights.row(heights.height - 1 - v % heights.height);
    for (v, cells) in cells.rchunks_mut(width).take(heights.height).enumerate() {
        let (lower, upper) = (row(v), row(v + 1));
        for (u, cell) in cells[..heights.width].iter_mut().enumerate() {
            let next = if u + 1 == heights.width { 0 } else { u + 1 };
            *cell = [lower[u], lower[next], upper[u], upper[next]];
        }
    }
    Image { width, height, channels: 4, max: heights.max, samples: cells.into_flattened() }
}

/// Makes the next level: the highest of each two by two cells, in all four channels.
fn lids(level: &Image) -> Image {
    let (width, height) = (level.width.div_ceil(2), level.height.div_ceil(2));
    let mut cells = vec![[0; 4]; width * height];
    for y in 0..level.height {
        let lids = &mut cells[y / 2 * width..];
        for (lid, two_cells) in lids.iter_mut().zip(level.row(y).chunks(8)) {
            let highest = two_cells.iter().copied().fold(lid[0], u16::max);
            *lid = [highest; 4];
        }
    }
    Image { width, height, samples: cells.into_flattened(), ..*level }
}
