//! The two tools that evidence.rs weighs maps with.

use std::iter::Sum;
use std::ops::Div;

use glam::Vec2;
use rayon::prelude::*;

use crate::image::Image;

/// Averages over a coarse grid. An image's fine detail is mostly noise and compression.
pub struct Grid<T> {
    /// The width and the height.
    pub size: [usize; 2],
    /// Row by row from the top.
    cells: Vec<T>,
}

/// A cell and its four neighbours.
pub struct Cross<T> {
    pub centre: T,
    pub left: T,
    pub right: T,
    pub below: T,
    pub above: T,
}

impl<T: Copy + Send + Sum + Div<f32, Output = T>> Grid<T> {
    /// Averages `value` over 4 by 4 evenly spread pixels in each cell.
    pub fn of(image: &Image, size: [usize; 2], value: impl Fn(&[u16]) -> T + Sync) -> Grid<T> {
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
        let cells = cells.collect();
        Grid { size, cells }
    }

    /// Returns each cell that is not on the border, with its neighbours.
    pub fn crosses(&self) -> Vec<Cross<T>> {
        let [width, height] = self.size;
        let cell = |column: usize, row: usize| self.cells[row * width + column];
        let mut crosses = Vec::new();
        for row in 1..height - 1 {
            for column in 1..width - 1 {
                crosses.push(Cross {
                    centre: cell(column, row),
                    left: cell(column - 1, row),
                    right: cell(column + 1, row),
                    below: cell(column, row + 1),
                    above: cell(column, row - 1),
                });
            }
        }
        crosses
    }
}

/// How the second of each pair of numbers goes with the first.
#[derive(Clone, Copy)]
pub struct Correlation {
    /// Pearson's r, from -1 to 1.
    pub r: f32,
    /// The slope of the least-squares line.
    pub slope: f32,
}

impl Correlation {
    /// Returns zeros for a correlation that could be chance, or mere rounding.
    pub fn of(pairs: &[(f32, f32)]) -> Correlation {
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
