//! The camera and the maps that a GLSL probe is given.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{Vec2, Vec3};

use crate::asset::image::Image;
use crate::asset::material::Material;
use crate::scene::camera::Camera;
use crate::term::task::Heights;

/// A GPU blends between two texels in 256 steps. At this size, that costs a ramp 1/65536.
const SIZE: usize = 256;

/// Chooses a camera that sees the whole plane, and is square to none of the axes.
pub fn camera(seed: u32) -> Camera {
    let mut random = Rng::with_seed(seed.into());
    let heading = Vec2::from_angle(-0.6 - 0.4 * random.f32());
    Camera::new((5.0 * heading).extend(4.0 + random.f32()), Vec3::new(0.6, 0.9, -0.3))
}

/// Makes maps of sine waves, whose phases the seed decides.
pub fn material(heights: Heights, seed: u32) -> Material {
    let mut random = Rng::with_seed(seed.into());
    let phases: [f32; 3] = std::array::from_fn(|_| random.f32());
    let wave = |uv: Vec2, turns: [f32; 2], phase: usize| {
        (TAU * (uv.dot(turns.into()) + phases[phase])).sin()
    };
    let height = |uv: Vec2| match heights {
        Heights::Hills => 0.5 + 0.27 * wave(uv, [3.0, 1.0], 0) + 0.21 * wave(uv, [-1.0, 3.0], 1),
        Heights::Ramp => uv.x,
        Heights::Walls if (uv - 0.5).abs().max_element() < 0.2 => 0.45,
        Heights::Walls => 0.9,
    };
    let colors =
        |uv: Vec2| [wave(uv, [1.0, 0.0], 0), wave(uv, [0.0, 1.0], 1), wave(uv, [1.0, 1.0], 2)];
    Material::unfiltered(
        image(|uv| colors(uv).map(|wave| 0.5 + 0.3 * wave)),
        image(|uv| colors(-uv).map(|wave| 0.5 + 0.4 * wave)),
        image(|uv| [height(uv)]),
    )
}

fn image<const CHANNELS: usize>(texel: impl Fn(Vec2) -> [f32; CHANNELS]) -> Image {
    let mut samples = Vec::new();
    for row in (0..SIZE).rev() {
        for column in 0..SIZE {
            let uv = (Vec2::new(column as f32, row as f32) + 0.5) / SIZE as f32;
            samples.extend(texel(uv).map(|value| (value * 65535.0).round() as u16));
        }
    }
    Image { width: SIZE, height: SIZE, channels: CHANNELS, max: u16::MAX, samples }
}
