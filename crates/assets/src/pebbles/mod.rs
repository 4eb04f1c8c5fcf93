//! Makes the pebble maps by dropping stones, one by one, on a bed of grit.
//!
//! Lengths here are fractions of the texture's width, heights included.

mod bed;
mod rock;
mod stone;

use std::ops::Range;

use fastrand::Rng;
use glam::{Vec2, Vec3};
use project::layout::DATA;

use super::image::Channel::R;
use super::srgb;
use crate::Image;
use bed::{Bed, Layer};
use stone::Stone;

pub use project::layout::{COLOR_FILE, HEIGHT_FILE, NORMAL_FILE, PACKED_FILE};

/// The seed of the files in `data/`.
pub const SEED: u64 = 1;

/// How far black lies under white. The normals are made for this depth.
pub const DEPTH: f32 = 0.05;

/// Texels on a side.
const SIZE: usize = 512;

#[rustfmt::skip]
const LAYERS: &[Layer] = &[
    Layer { count: 30000, radius: 0.0012..0.003, tries: 1,   sink: 1.3,  dust: 0.6 },
    Layer { count: 1400,  radius: 0.003..0.008,  tries: 2,   sink: 1.25, dust: 0.45 },
    Layer { count: 11,    radius: 0.050..0.066,  tries: 80,  sink: 1.2,  dust: 0.0 },
    Layer { count: 56,    radius: 0.033..0.048,  tries: 300, sink: 1.15, dust: 0.0 },
    Layer { count: 105,   radius: 0.020..0.031,  tries: 200, sink: 1.15, dust: 0.03 },
    Layer { count: 150,   radius: 0.010..0.018,  tries: 60,  sink: 1.1,  dust: 0.1 },
    Layer { count: 14,    radius: 0.024..0.036,  tries: 25,  sink: 1.2,  dust: 0.0 },
    Layer { count: 220,   radius: 0.004..0.009,  tries: 20,  sink: 1.1,  dust: 0.25 },
];

/// Returns the command with which a student packs the two maps into the file at `path`.
pub fn command_to_pack(path: &str) -> String {
    format!("cargo run -- pack {DATA}/{NORMAL_FILE} {DATA}/{HEIGHT_FILE} -o {path}")
}

/// Generates the four files of `data/`, each with its name.
pub fn generate(seed: u64) -> [(&'static str, Image); 4] {
    let mut random = Rng::with_seed(seed);
    // Twice the size, averaged down, gives the stones smooth edges.
    let mut bed = Bed::new(2 * SIZE);
    for layer in LAYERS {
        for _ in 0..layer.count {
            let stone = Stone::new(between(&mut random, layer.radius.clone()), &mut random);
            bed.drop_stone(&stone, layer, &mut random);
        }
    }
    let bed = bed.halved().fitted_to(DEPTH);

    let texels = || (0..SIZE as i32).flat_map(|y| (0..SIZE as i32).map(move |x| (x, y)));
    let color = texels().map(|(x, y)| (bed.color(x, y) * bed.openness(x, y)).map(srgb::encode));
    let normal = texels().map(|(x, y)| normal(&bed, x, y) * 0.5 + 0.5);
    let height = texels().map(|(x, y)| [bed.height(x, y) / DEPTH]);

    let color = Image::from_values(SIZE, color.map(|color| color.to_array()));
    let normal = Image::from_values(SIZE, normal.map(|normal| normal.to_array()));
    let height = Image::from_values(SIZE, height);
    [
        (COLOR_FILE, color),
        (PACKED_FILE, Image::pack(&normal, &height)),
        (NORMAL_FILE, normal),
        (HEIGHT_FILE, height.select([R, R, R])),
    ]
}

/// Returns the tangent-space normal, by central differences. Rows run down, and +V runs up.
fn normal(bed: &Bed, x: i32, y: i32) -> Vec3 {
    let rise = Vec2::new(
        bed.height(x + 1, y) - bed.height(x - 1, y),
        bed.height(x, y - 1) - bed.height(x, y + 1),
    );
    (-rise).extend(2.0 / SIZE as f32).normalize()
}

fn between(random: &mut Rng, range: Range<f32>) -> f32 {
    range.start + random.f32() * (range.end - range.start)
}
