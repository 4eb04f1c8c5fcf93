//! Numbers for Rust probes. The seed, on standard input, decides them.

pub struct Random(u64);

impl Random {
    pub fn from_input() -> Random {
        let seed = std::io::read_to_string(std::io::stdin()).unwrap_or_default();
        Random(seed.trim().parse().unwrap_or_default())
    }

    pub fn byte(&mut self) -> u8 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 56) as u8
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.byte()).collect()
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * f32::from(self.byte()) / 255.0
    }

    /// Moves each of the numbers by up to `most`, either way.
    pub fn near<const N: usize>(&mut self, numbers: [f32; N], most: f32) -> [f32; N] {
        numbers.map(|number| number + self.between(-most, most))
    }
}
