//! What a stone is made of: its colour, mottling, grains and veins.

use std::f32::consts::TAU;

use fastnoise_lite::{FastNoiseLite, FractalType};
use fastrand::Rng;
use glam::{Vec2, Vec3};

use super::between;
use crate::srgb;

/// The rocks of a river bed: how common each is, its sRGB colour, and how grainy it is.
const KINDS: &[(usize, [u8; 3], f32)] = &[
    (6, [146, 143, 138], 0.16), // greywacke
    (4, [163, 154, 141], 0.16), // warm grey sandstone
    (3, [124, 130, 135], 0.12), // slate
    (2, [96, 97, 100], 0.14),   // basalt
    (3, [170, 165, 158], 0.36), // granite
    (2, [188, 181, 168], 0.12), // limestone
    (2, [170, 153, 131], 0.18), // buff sandstone
    (1, [143, 121, 114], 0.22), // red sandstone
    (1, [166, 149, 140], 0.3),  // pink granite
];

pub struct Rock {
    /// Linear light.
    color: Vec3,
    graininess: f32,
    /// Across the layers that the rock was laid down in.
    across: Vec2,
    banding: f32,
    /// How far from the centre a quartz vein runs. Most miss the stone.
    vein: f32,
    noise: FastNoiseLite,
}

impl Rock {
    pub fn new(random: &mut Rng) -> Rock {
        // List each kind as many times as it is common, and pick one entry.
        let entries: Vec<_> =
            KINDS.iter().flat_map(|kind| std::iter::repeat_n(kind, kind.0)).collect();
        let (_, color, graininess) = entries[random.usize(..entries.len())];
        let color = Vec3::from(color.map(|level| srgb::decode(f32::from(level) / 255.0)));
        let tint = Vec3::from([(); 3].map(|()| between(random, 0.98..1.02)));
        let mut noise = FastNoiseLite::with_seed(random.i32(..));
        noise.set_frequency(Some(1.0));
        noise.set_fractal_type(Some(FractalType::FBm));
        noise.set_fractal_gain(Some(0.65));
        Rock {
            color: color * tint * between(random, 0.8..1.15),
            graininess: *graininess,
            across: Vec2::from_angle(TAU * random.f32()),
            banding: 0.4 * random.f32().powi(3),
            vein: between(random, 0.0..0.2),
            noise,
        }
    }

    fn noise(&self, point: Vec2) -> f32 {
        self.noise.get_noise_2d(point.x, point.y)
    }

    /// Returns the colour, in linear light, at a point measured from the stone's centre.
    pub fn color_at(&self, point: Vec3) -> Vec3 {
        let flat = point.truncate();
        let mottle = self.noise(flat * 22.0);
        let grain = self.noise(flat * 170.0 + 50.0);
        let stain = self.noise(flat * 12.0 - 90.0).max(0.0);
        // Layers lie askew, so that they curve over the stone as they do on a real one.
        let layer = flat.dot(self.across) + 0.6 * point.z + 0.003 * mottle;
        let band = self.noise(Vec2::new(layer * 90.0, 7.0));
        let vein = (1.0 - (layer - self.vein).abs() / 0.0016).max(0.0);

        let shade = 1.0 + 0.32 * mottle + 1.5 * self.graininess * grain + self.banding * band;
        let rusted = Vec3::ONE.lerp(Vec3::new(1.08, 0.92, 0.72), 0.8 * stain);
        (self.color * rusted * shade.max(0.2)).lerp(Vec3::splat(0.6), 0.55 * vein)
    }

    /// Returns the height of the small pits and swellings of the surface.
    pub fn roughness_at(&self, offset: Vec2) -> f32 {
        0.0005 * self.noise(offset * 32.0 + 20.0) + 0.00012 * self.noise(offset * 130.0)
    }
}
