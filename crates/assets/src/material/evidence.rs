//! Telling green-up from green-down, and height from depth, by the data.
//!
//! A normal leans downhill. Red always points to the right, so its correlation with the height's
//! slope across tells what white means, and green's with the slope up the picture then tells which
//! way green points. Without heights, green can still be told: the slopes of a real surface have
//! no curl, and with green read the wrong way they do.

use glam::Vec2;

use super::choices::{Green, White};
use super::statistics::{Correlation, Grid};
use crate::image::{Channel, Image};
use crate::normals;

/// A correlation under this is no evidence.
const WEAKEST: f32 = 0.25;

/// The most cells on a side of the fine grid and of the coarse one. Some maps agree only when blurred.
const GRID_SIDES: [usize; 2] = [256, 96];

/// Each is `None` where the data does not say.
#[derive(Clone, Copy, Default)]
pub struct Evidence {
    pub green: Option<Green>,
    pub white: Option<White>,
    /// Which channel of a height file that is not grey agrees with the normals.
    pub channel: Option<Channel>,
    /// The depth that the normals were made for, as a fraction of the map's width.
    pub depth: Option<f32>,
}

impl Evidence {
    /// Weighs a normal map against `heights`, which are as their file has them, at any size.
    /// `channel` is the user's choice, if there is one.
    pub fn of(normals: &Image, heights: Option<&Image>, channel: Option<Channel>) -> Evidence {
        let slopes = GRID_SIDES.map(|side| slopes_of(normals, grid_size(side, normals, heights)));
        let mut evidence = match heights {
            Some(heights) => from_heights(&slopes, heights, channel),
            None => Evidence::default(),
        };
        if evidence.green.is_none() {
            evidence.green = green_from_curl(&slopes);
        }
        evidence
    }
}

/// Returns a size that is no finer than either map. A map of one pixel does not count.
fn grid_size(side: usize, normals: &Image, heights: Option<&Image>) -> [usize; 2] {
    let (mut width, mut height) = (side, side);
    for map in [Some(normals), heights].into_iter().flatten() {
        if map.width * map.height > 1 {
            width = width.min(map.width);
            height = height.min(map.height);
        }
    }
    [width, height]
}

/// Returns the slopes that the normals stand for: to the right, and up the picture if green is up.
fn slopes_of(map: &Image, size: [usize; 2]) -> Grid<Vec2> {
    Grid::of(map, size, |pixel| {
        let normal = normals::decode(pixel, map.max);
        let outward = normal.z.max(0.1 * normal.length()).max(1e-3);
        -normal.truncate() / outward
    })
}

fn from_heights(slopes: &[Grid<Vec2>; 2], heights: &Image, chosen: Option<Channel>) -> Evidence {
    let channels = match chosen {
        Some(channel) => vec![channel],
        None if heights.is_grey() => vec![Channel::R],
        None => vec![Channel::R, Channel::G, Channel::B],
    };
    let mut fits = Vec::new();
    for &channel in &channels {
        for grid in slopes {
            fits.push(Fit::of(grid, heights, channel));
        }
    }
    let best = fits.into_iter().max_by(|a, b| a.strength().total_cmp(&b.strength()));
    let Some(Fit { channel, across, up }) = best.filter(|fit| fit.across.r.abs() >= WEAKEST) else {
        return Evidence::default();
    };
    let [fine, _] = slopes;
    let depth = (Fit::of(fine, heights, channel).across.slope.abs() * 1e4).round() / 1e4;
    Evidence {
        white: Some(if across.r > 0.0 { White::High } else { White::Deep }),
        // Reading depth as height turns both slopes over, so the sign across corrects the one up.
        green: green_from(up.r * across.r.signum()),
        channel: (channels.len() > 1).then_some(channel),
        depth: Some(depth).filter(|&depth| depth > 0.0),
    }
}

/// Compares the two mixed derivatives, which are equal on a real surface.
fn green_from_curl(slopes: &[Grid<Vec2>; 2]) -> Option<Green> {
    let mut strongest: f32 = 0.0;
    for grid in slopes {
        let mut pairs = Vec::new();
        for cross in grid.crosses() {
            pairs.push((cross.above.x - cross.below.x, cross.right.y - cross.left.y));
        }
        let r = Correlation::of(&pairs).r;
        if r.abs() >= strongest.abs() {
            strongest = r;
        }
    }
    green_from(strongest)
}

/// Judges a correlation that is positive if green is up.
fn green_from(r: f32) -> Option<Green> {
    if r >= WEAKEST {
        Some(Green::Up)
    } else if r <= -WEAKEST {
        Some(Green::Down)
    } else {
        None
    }
}

/// How well the slopes of one channel of the heights agree with those of the normals.
struct Fit {
    channel: Channel,
    across: Correlation,
    up: Correlation,
}

impl Fit {
    fn of(slopes: &Grid<Vec2>, heights: &Image, channel: Channel) -> Fit {
        let index = heights.index_of(channel).min(heights.channels - 1);
        let height = |pixel: &[u16]| f32::from(pixel[index]) / f32::from(heights.max);
        let grid = Grid::of(heights, slopes.size, height);
        let [width, _] = slopes.size;

        let (mut across, mut up) = (Vec::new(), Vec::new());
        for (height, slope) in grid.crosses().into_iter().zip(slopes.crosses()) {
            // Central differences, which span two cells.
            let rise = Vec2::new(height.right - height.left, height.above - height.below);
            let measured = rise * width as f32 / 2.0;
            across.push((measured.x, slope.centre.x));
            up.push((measured.y, slope.centre.y));
        }
        Fit { channel, across: Correlation::of(&across), up: Correlation::of(&up) }
    }

    fn strength(&self) -> f32 {
        self.across.r.abs() + self.up.r.abs()
    }
}
