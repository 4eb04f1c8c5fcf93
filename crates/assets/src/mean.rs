//! The mean of several pictures of one size. It is taken in linear light, and not in their sRGB bytes.

use crate::srgb;

#[derive(Default)]
pub struct Mean {
    /// Each pixel's linear light, summed.
    sums: Vec<[f32; 3]>,
    pub count: u32,
}

impl Mean {
    pub fn add(&mut self, pixels: &[[u8; 4]]) {
        let light: [f32; 256] = std::array::from_fn(|level| srgb::decode(level as f32 / 255.0));
        self.sums.resize(pixels.len(), [0.0; 3]);
        for (sums, pixel) in self.sums.iter_mut().zip(pixels) {
            for (sum, &level) in sums.iter_mut().zip(pixel) {
                *sum += light[usize::from(level)];
            }
        }
        self.count += 1;
    }

    pub fn pixels(&self) -> Vec<[u8; 4]> {
        let top = f32::from(u16::MAX);
        let to_level = |light: u16| (255.0 * srgb::encode(f32::from(light) / top)).round() as u8;
        let levels: Vec<u8> = (0..=u16::MAX).map(to_level).collect();
        let mean = |sum: f32| levels[usize::from((sum / self.count as f32 * top + 0.5) as u16)];
        self.sums.iter().map(|&[r, g, b]| [mean(r), mean(g), mean(b), 255]).collect()
    }
}
