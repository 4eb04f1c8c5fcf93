//! The shape of one water-worn stone.

use std::f32::consts::TAU;

use fastnoise_lite::FastNoiseLite;
use fastrand::Rng;
use glam::{Mat2, Vec2};

use super::between;
use super::rock::Rock;

pub struct Stone {
    /// No part of the stone is farther than this from its centre.
    pub reach: f32,
    pub rock: Rock,
    /// From an offset in the texture to the stone's own axes, along which it has a radius of 1.
    own_from_offset: Mat2,
    /// The straight sides that wear has rounded off: each one's direction, divided by its distance.
    sides: Vec<Vec2>,
    /// How sharp the corners between those sides still are.
    sharpness: i32,
    half_thickness: f32,
    /// 2 makes an egg, and more a flat top with shoulders.
    flatness: f32,
    lumps: FastNoiseLite,
}

impl Stone {
    pub fn new(radius: f32, random: &mut Rng) -> Stone {
        let stretch = 1.03 + 0.5 * random.f32().powi(2);
        let radii = Vec2::new(radius * stretch, radius / stretch);
        let count = random.u32(5..=7);
        let side = |index: u32| {
            let turn = (index as f32 + between(random, -0.3..0.3)) / count as f32;
            Vec2::from_angle(TAU * turn) / between(random, 0.82..1.1)
        };
        let sides = (0..count).map(side).collect();
        let mut lumps = FastNoiseLite::with_seed(random.i32(..));
        lumps.set_frequency(Some(0.55));
        Stone {
            reach: 1.5 * radii.x,
            rock: Rock::new(random),
            own_from_offset: Mat2::from_diagonal(radii.recip())
                * Mat2::from_angle(TAU * random.f32()),
            sides,
            sharpness: random.i32(3..=6),
            // Large stones are the flatter for their size.
            half_thickness: radii.y * between(random, 0.75..1.05) / (1.0 + 7.0 * radius),
            flatness: between(random, 2.0..2.7),
            lumps,
        }
    }

    /// Returns half the stone's thickness at an offset from its centre, or `None` beyond its outline.
    pub fn half_thickness_at(&self, offset: Vec2) -> Option<f32> {
        let point = self.own_from_offset * offset;
        // Take a p-norm, which is a soft maximum. It is 0 at the centre and 1 on the outline.
        let powers = self.sides.iter().map(|side| side.dot(point).max(0.0).powi(self.sharpness));
        let outward = powers.sum::<f32>().powf(1.0 / self.sharpness as f32);
        (outward < 1.0).then(|| {
            let lumps = 1.0 + 0.13 * self.lumps.get_noise_2d(point.x, point.y);
            self.half_thickness * lumps * (1.0 - outward.powf(self.flatness)).powf(0.6)
        })
    }

    /// Returns points spread over the stone, each with the half thickness there.
    pub fn footprint(&self) -> Vec<(Vec2, f32)> {
        const STEPS: i32 = 8;
        let offsets = (-STEPS..=STEPS).flat_map(|y| (-STEPS..=STEPS).map(move |x| (x, y)));
        offsets
            .map(|(x, y)| Vec2::new(x as f32, y as f32) * self.reach / STEPS as f32)
            .filter_map(|offset| Some((offset, self.half_thickness_at(offset)?)))
            .collect()
    }
}
