//! The ground that stones fall on: a height and a colour at each texel. It wraps at its edges, so
//! the maps have no seam.

use std::f32::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use glam::{Mat2, Vec2, Vec3};

use super::stone::Stone;

/// Damp sand, in linear light.
const GROUND: Vec3 = Vec3::new(0.155, 0.125, 0.085);

/// The steepest slope at which a stone stays put.
const MAX_TILT: f32 = 0.4;

/// Stones of one range of sizes, which are dropped before those of the next layer.
pub struct Layer {
    pub count: usize,
    pub radius: Range<f32>,
    /// How many places each stone tries before it takes the lowest. More tries fill more gaps.
    pub tries: usize,
    /// How much of its lower half a stone presses into what is under it; over 1 buries it deeper.
    pub sink: f32,
    /// How much the ground's colour dulls the stone's own.
    pub dust: f32,
}

pub struct Bed {
    size: i32,
    /// Colour and height, row by row from the top.
    texels: Vec<(Vec3, f32)>,
}

/// Where a stone comes to rest: the plane through its middle.
struct Rest {
    centre: Vec2,
    height: f32,
    tilt: Vec2,
}

impl Bed {
    pub fn new(size: usize) -> Bed {
        Bed { size: size as i32, texels: vec![(GROUND, 0.0); size * size] }
    }

    fn index(&self, x: i32, y: i32) -> usize {
        (y.rem_euclid(self.size) * self.size + x.rem_euclid(self.size)) as usize
    }

    pub fn color(&self, x: i32, y: i32) -> Vec3 {
        self.texels[self.index(x, y)].0
    }

    pub fn height(&self, x: i32, y: i32) -> f32 {
        self.texels[self.index(x, y)].1
    }

    fn height_under(&self, point: Vec2) -> f32 {
        let texel = (point * self.size as f32).floor().as_ivec2();
        self.height(texel.x, texel.y)
    }

    /// Tries the stone in several places, and leaves it where it lies lowest.
    pub fn drop_stone(&mut self, stone: &Stone, layer: &Layer, random: &mut Rng) {
        let footprint = stone.footprint();
        let rest = (0..layer.tries)
            .map(|_| self.settle(&footprint, Vec2::new(random.f32(), random.f32()), layer.sink))
            .min_by(|a, b| a.height.total_cmp(&b.height));
        if let Some(rest) = rest {
            self.paint(stone, &rest, layer.dust);
        }
    }

    /// Leans the stone on what is under it, then lowers it until it touches.
    fn settle(&self, footprint: &[(Vec2, f32)], centre: Vec2, sink: f32) -> Rest {
        let ground = |offset: Vec2| self.height_under(centre + offset);
        let mean = footprint.iter().map(|&(offset, _)| ground(offset)).sum::<f32>()
            / footprint.len() as f32;

        // The slope of the plane that fits the ground best, by least squares.
        let (mut spread, mut trend) = (Mat2::ZERO, Vec2::ZERO);
        for &(offset, _) in footprint {
            spread += Mat2::from_cols(offset * offset.x, offset * offset.y);
            trend += offset * (ground(offset) - mean);
        }
        let tilt = (spread.inverse_or_zero() * trend).clamp_length_max(MAX_TILT);

        let touching = |&(offset, half_thickness): &(Vec2, f32)| {
            ground(offset) - tilt.dot(offset) + (1.0 - sink) * half_thickness
        };
        Rest { centre, height: footprint.iter().map(touching).fold(0.0, f32::max), tilt }
    }

    fn paint(&mut self, stone: &Stone, rest: &Rest, dust: f32) {
        let size = self.size as f32;
        let first = ((rest.centre - stone.reach) * size).floor().as_ivec2();
        let last = ((rest.centre + stone.reach) * size).ceil().as_ivec2();
        for y in first.y..=last.y {
            for x in first.x..=last.x {
                let offset = (Vec2::new(x as f32, y as f32) + 0.5) / size - rest.centre;
                let Some(rise) = stone.half_thickness_at(offset) else {
                    continue;
                };
                let top =
                    rest.height + rest.tilt.dot(offset) + rise + stone.rock.roughness_at(offset);
                let index = self.index(x, y);
                if top > self.texels[index].1 {
                    let color = stone.rock.color_at(offset.extend(rise));
                    self.texels[index] = (color.lerp(GROUND, dust), top);
                }
            }
        }
    }

    /// Returns the bed at half the size, each texel the mean of four.
    pub fn halved(&self) -> Bed {
        let size = self.size / 2;
        let mean = |index: i32| {
            let (x, y) = (index % size * 2, index / size * 2);
            let four = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
            let color: Vec3 = four.iter().map(|&(x, y)| self.color(x, y)).sum();
            let height: f32 = four.iter().map(|&(x, y)| self.height(x, y)).sum();
            (color / 4.0, height / 4.0)
        };
        let texels = (0..size * size).map(mean).collect();
        Bed { size, texels }
    }

    /// Stretches the heights to run from 0 to `depth`.
    pub fn fitted_to(mut self, depth: f32) -> Bed {
        let heights = || self.texels.iter().map(|texel| texel.1);
        let (low, high) = (heights().fold(f32::MAX, f32::min), heights().fold(0.0, f32::max));
        for (_, height) in &mut self.texels {
            *height = (*height - low) / (high - low) * depth;
        }
        self
    }

    /// Estimates how much of the sky a texel sees, by horizon-based ambient occlusion. Crevices
    /// stay damp, and so they are painted darker.
    pub fn openness(&self, x: i32, y: i32) -> f32 {
        const DIRECTIONS: usize = 12;
        let horizon_sine = |direction: usize| {
            let step = Vec2::from_angle(TAU * direction as f32 / DIRECTIONS as f32);
            let slope = |distance: f32| {
                let there = (step * distance).round().as_ivec2();
                let rise = self.height(x + there.x, y + there.y) - self.height(x, y);
                rise * self.size as f32 / distance
            };
            let steepest = [2.0, 4.0, 7.0, 12.0, 20.0].map(slope).into_iter().fold(0.0, f32::max);
            steepest / steepest.hypot(1.0)
        };
        1.0 - 0.9 * (0..DIRECTIONS).map(horizon_sine).sum::<f32>() / DIRECTIONS as f32
    }
}
