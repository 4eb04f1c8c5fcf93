//! Telling green-up from green-down, and height from depth, by the data.
//!
//! A normal leans downhill. Red always points to the right, so its correlation with the height's
//! slope across tells what white means, and green's with the slope up the picture then tells which
//! way green points. Without heights, green can still be told: the slopes of a real surface have
//! no curl, and with green read the wrong way they do.

use std::iter::Sum;
use std::ops::{Div, Sub};

use glam::Vec2;
use rayon::prelude::*;

use super::choices::{Green, White};
use crate::{Channel, Image, normals};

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
        let pairs: Vec<_> =
            grid.differences().iter().map(|cell| (cell.up.x, cell.across.y)).collect();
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
        for (height, slope) in grid.differences().into_iter().zip(slopes.differences()) {
            let measured = Vec2::new(height.across, height.up) * width as f32 / 2.0;
            across.push((measured.x, slope.value.x));
            up.push((measured.y, slope.value.y));
        }
        Fit { channel, across: Correlation::of(&across), up: Correlation::of(&up) }
    }

    fn strength(&self) -> f32 {
        self.across.r.abs() + self.up.r.abs()
    }
}

/// Averages over a coarse grid. An image's fine detail is mostly noise and compression.
struct Grid<T> {
    /// The width and the height.
    size: [usize; 2],
    /// Row by row from the top.
    cells: Vec<T>,
}

/// A cell's value, and the central differences there, which span two cells.
struct Differences<T> {
    value: T,
    across: T,
    up: T,
}

impl<T: Copy + Send + Sum + Sub<Output = T> + Div<f32, Output = T>> Grid<T> {
    /// Averages `value` over 4 by 4 evenly spread pixels in each cell.
    fn of(image: &Image, size: [usize; 2], value: impl Fn(&[u16]) -> T + Sync) -> Grid<T> {
        let [width, height] = size;
        // The pixels lie 1, 3, 5 and 7 eighths of the way across and down.
        let places = |cells: usize, pixels: usize| -> Vec<[usize; 4]> {
            let of_cell =
                |cell: usize| [1, 3, 5, 7].map(|part| (8 * cell + part) * pixels / (8 * cells));
            (0..cells).map(of_cell).collect()
        };
        let (columns, rows) = (places(width, image.width), places(height, image.height));
        let average = |xs: [usize; 4], ys: [usize; 4]| {
            (0..16).map(|at| value(image.pixel(xs[at % 4], ys[at / 4]))).sum::<T>() / 16.0
        };
        let cells =
            rows.par_iter().flat_map_iter(|&ys| columns.iter().map(move |&xs| average(xs, ys)));
        Grid { size, cells: cells.collect() }
    }

    /// Returns the differences at each cell that is not on the border.
    fn differences(&self) -> Vec<Differences<T>> {
        let [width, height] = self.size;
        let cell = |column: usize, row: usize| self.cells[row * width + column];
        let mut all = Vec::new();
        for row in 1..height - 1 {
            for column in 1..width - 1 {
                let across = cell(column + 1, row) - cell(column - 1, row);
                let up = cell(column, row - 1) - cell(column, row + 1);
                all.push(Differences { value: cell(column, row), across, up });
            }
        }
        all
    }
}

/// How the second of each pair of numbers goes with the first.
#[derive(Clone, Copy)]
struct Correlation {
    /// Pearson's r, from -1 to 1.
    r: f32,
    /// The slope of the least-squares line.
    slope: f32,
}

impl Correlation {
    /// Returns zeros for a correlation that could be chance, or mere rounding.
    fn of(pairs: &[(f32, f32)]) -> Correlation {
        let count = pairs.len() as f32;
        let mean = pairs.iter().map(|&pair| Vec2::from(pair)).sum::<Vec2>() / count;
        let (mut squares, mut products) = (Vec2::ZERO, 0.0);
        for &pair in pairs {
            let deviation = Vec2::from(pair) - mean;
            squares += deviation * deviation;
            products += deviation.x * deviation.y;
        }
        let r = products / (squares.x * squares.y).sqrt();

        // By chance alone, r has a standard deviation of 1 / sqrt(count).
        let is_significant = r.abs() * count.sqrt() > 4.0;
        let both_vary = squares.min_element() > 1e-6 * count;
        if is_significant && both_vary {
            Correlation { r, slope: products / squares.x }
        } else {
            Correlation { r: 0.0, slope: 0.0 }
        }
    }
}
