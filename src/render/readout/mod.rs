//! A pixel's readout: what the user's own shaders did there, as the GPU tells it.

mod interview;
mod prints;

use std::fmt;

use glam::{Mat3, UVec2, Vec2, Vec3};

use crate::asset::image::Image;
use crate::words::{Choice, choices};
pub use interview::take;
pub use prints::Prints;

choices! {
    /// The function that read a height.
    pub enum Reader {
        Other = "other", "";
        Linear = "linear", "";
        Binary = "binary", "";
        Shadow = "shadow", "";
        Exact = "cell", "";
    }
}

pub struct Read {
    pub reader: Reader,
    pub uv: Vec2,
    pub height: f32,
}

/// Directions and the position are in model space.
pub struct Readout {
    pub pixel: UVec2,
    pub position: Vec3,
    /// From the eye to the position. A right `ray` goes the same way across T and B.
    pub gaze: Vec3,
    pub uv: Vec2,
    /// The columns T, B and N.
    pub frame: Mat3,
    pub shading_normal: Vec3,
    /// The change in uv per unit depth, if `reliefRay` was called.
    pub ray: Option<Vec2>,
    /// u, v and depth.
    pub hit: Vec3,
    /// The same for the exact first hit.
    pub true_hit: Vec3,
    pub lit: f32,
    /// The true way to the light in uv per unit rise, if shadows are on and it is over the horizon.
    pub to_light: Option<Vec2>,
    /// What `show()` was given.
    pub shown: Vec<f32>,
    pub read_count: usize,
    pub reads: Vec<Read>,
    pub prints: Prints,
    /// The mip level of the heights that the pixel read.
    heights: Option<Image>,
}

impl Readout {
    pub fn height_at(&self, uv: Vec2) -> f32 {
        let Some(map) = &self.heights else { return 0.0 };
        let uv = uv - uv.floor();
        map.bilinear(uv.x * map.width as f32 - 0.5, (1.0 - uv.y) * map.height as f32 - 0.5)
    }

    /// Lists each value with its name.
    pub fn values(&self) -> Vec<(&'static str, Vec<f32>)> {
        let mut values = vec![
            ("position", self.position.to_array().to_vec()),
            ("uv", self.uv.to_array().to_vec()),
            ("T", self.frame.x_axis.to_array().to_vec()),
            ("B", self.frame.y_axis.to_array().to_vec()),
            ("N", self.frame.z_axis.to_array().to_vec()),
            ("gaze", self.gaze.to_array().to_vec()),
            ("ray", self.ray.map(|ray| ray.to_array().to_vec()).unwrap_or_default()),
            ("hit", self.hit.to_array().to_vec()),
            ("exact", self.true_hit.to_array().to_vec()),
            ("normal", self.shading_normal.to_array().to_vec()),
            ("lit", vec![self.lit]),
            ("show", self.shown.clone()),
        ];
        values.retain(|(_, numbers)| !numbers.is_empty());
        values
    }
}

impl fmt::Display for Readout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "pixel    {} {}", self.pixel.x, self.pixel.y)?;
        for (name, numbers) in self.values() {
            let numbers: String = numbers.iter().map(|number| format!(" {number:10.6}")).collect();
            writeln!(out, "{name:8}{numbers}")?;
        }
        write!(out, "reads    {} (each: function, u, v, height)", self.read_count)?;
        for Read { reader, uv, height } in &self.reads {
            let reader = reader.name();
            write!(out, "\n{reader:8} {:10.6} {:10.6} {height:10.6}", uv.x, uv.y)?;
        }
        for line in (0..self.prints.line_count()).map(|index| self.prints.line(index)) {
            write!(out, "\nprint    {line}")?;
        }
        Ok(())
    }
}
