//! The gallery's second material. Its normals are derived from its heights.

use fastnoise_lite::{FastNoiseLite, FractalType};
use glam::{Vec2, Vec3};

use super::recipe::{Location, Recipe};
use crate::asset::image::Image;

const SIZE: usize = 256;
/// Bricks across and up, in one repeat.
const COUNT: Vec2 = Vec2::new(3.0, 8.0);

pub fn recipe() -> Recipe {
    let mut noise = FastNoiseLite::with_seed(1);
    noise.set_frequency(Some(30.0));
    noise.set_fractal_type(Some(FractalType::FBm));
    let texel = |index: usize| {
        let uv = (Vec2::new((index % SIZE) as f32, (index / SIZE) as f32) + 0.5) / SIZE as f32;
        let row = (uv.y * COUNT.y).floor();
        let place = Vec2::new((uv.x * COUNT.x + 0.5 * row) % COUNT.x, uv.y * COUNT.y);
        let mut random = fastrand::Rng::with_seed((place.x.floor() + row * COUNT.x) as u64);
        // The grain goes with each brick, so that the map repeats.
        let [x, y] = (place / COUNT).to_array();
        let grain = noise.get_noise_2d(x, y);

        let to_edge = ((0.5 - (place.fract() - 0.5).abs()) / COUNT).min_element() + 0.002 * grain;
        let rise = ((to_edge - 0.008) / 0.012).clamp(0.0, 1.0);
        let height = 0.55 + (0.34 + 0.08 * random.f32()) * (rise * (2.0 - rise)) + 0.02 * grain;
        let clay = Vec3::new(0.55, 0.27, 0.2).lerp(Vec3::new(0.72, 0.45, 0.3), random.f32());
        let color =
            Vec3::new(0.6, 0.58, 0.53).lerp(clay, (4.0 * rise).min(1.0)) * (1.0 + 0.14 * grain);
        (color.to_array(), [height])
    };
    let (colors, heights): (Vec<_>, Vec<_>) = (0..SIZE * SIZE).map(texel).unzip();
    Recipe {
        color: Some(Location::Pixels(Image::from_values(SIZE, colors.into_iter()).into()).into()),
        height: Some(Location::Pixels(Image::from_values(SIZE, heights.into_iter()).into()).into()),
        is_whole: true,
        is_fixed: true,
        ..Recipe::default()
    }
}
