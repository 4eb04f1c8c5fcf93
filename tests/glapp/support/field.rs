//! Height fields, and a ray caster that shares nothing with the shaders or with src/.

use std::f64::consts::TAU;
use std::path::Path;

use glam::{DVec2, DVec3, Vec3Swizzles};

pub struct Field {
    pub width: usize,
    pub height: usize,
    /// From the top row, 0..1.
    texels: Vec<f64>,
}

/// A binary PGM or PPM of 16-bit samples. `texel` takes the uv of each texel's centre.
pub fn netpbm<const N: usize>(
    width: usize,
    height: usize,
    texel: impl Fn(DVec2) -> [f64; N],
) -> Vec<u8> {
    let mut file =
        format!("P{}\n{width} {height}\n65535\n", if N == 1 { 5 } else { 6 }).into_bytes();
    for uv in centres(width, height) {
        file.extend(
            texel(uv).iter().flat_map(|value| ((value * 65535.0).round() as u16).to_be_bytes()),
        );
    }
    file
}

fn centres(width: usize, height: usize) -> impl Iterator<Item = DVec2> {
    let uv = move |x, y| {
        DVec2::new((x as f64 + 0.5) / width as f64, 1.0 - (y as f64 + 0.5) / height as f64)
    };
    (0..height).flat_map(move |y| (0..width).map(move |x| uv(x, y)))
}

impl Field {
    pub fn new(width: usize, height: usize, height_at: impl Fn(DVec2) -> f64) -> Field {
        Field { width, height, texels: centres(width, height).map(height_at).collect() }
    }

    /// Gentle hills with no symmetry, so that a flipped or swapped axis shows.
    pub fn smooth(width: usize, height: usize) -> Field {
        Field::new(width, height, |uv| {
            0.5 + 0.25 * (TAU * uv.x + 1.0).sin() + 0.2 * (TAU * (uv.x + 2.0 * uv.y) + 0.4).sin()
        })
    }

    pub fn open(path: &Path, channel: usize) -> Field {
        let image = image::open(path).unwrap().into_rgb16();
        let texels = image.pixels().map(|pixel| f64::from(pixel[channel]) / 65535.0).collect();
        Field { width: image.width() as usize, height: image.height() as usize, texels }
    }

    pub fn file(&self) -> Vec<u8> {
        netpbm(self.width, self.height, |uv| [self.at(uv)])
    }

    pub fn size(&self) -> DVec2 {
        DVec2::new(self.width as f64, self.height as f64)
    }

    /// Bilinear, repeating, with the top row at v = 1.
    pub fn at(&self, uv: DVec2) -> f64 {
        let point = DVec2::new(uv.x, 1.0 - uv.y) * self.size() - 0.5;
        let (cell, inside) = (point.floor(), point - point.floor());
        let texel = |right: i64, down: i64| {
            let x = (cell.x as i64 + right).rem_euclid(self.width as i64) as usize;
            let y = (cell.y as i64 + down).rem_euclid(self.height as i64) as usize;
            self.texels[y * self.width + x]
        };
        let row = |down| texel(0, down) * (1.0 - inside.x) + texel(1, down) * inside.x;
        row(0) * (1.0 - inside.y) + row(1) * inside.y
    }

    /// The depth at which `uv + depth * ray` first meets the field: by brute force, in steps of a
    /// fiftieth of a texel, and then by bisection.
    pub fn first_hit(&self, uv: DVec2, ray: DVec2) -> f64 {
        let is_under = |depth: f64| depth >= 1.0 - self.at(uv + depth * ray);
        let step = 1.0 / (50.0 * (ray * self.size()).length()).max(50.0);
        // A spike is sharpest over a row or a column of texels, so each crossing of one is tried too.
        let (start, heading) = (uv * self.size() - 0.5, ray * self.size());
        let crossing = |axis: usize, from: f64| {
            let at = start[axis] + from * heading[axis];
            let line = if heading[axis] > 0.0 { at.ceil() } else { at.floor() };
            Some((line - start[axis]) / heading[axis])
                .filter(|depth| *depth > from + 1e-12)
                .unwrap_or(2.0)
        };
        let (mut above, mut under) = (0.0, 0.0);
        while !is_under(under) {
            (above, under) =
                (under, (under + step).min(crossing(0, under)).min(crossing(1, under)));
        }
        for _ in 0..20 {
            let middle = (above + under) / 2.0;
            *(if is_under(middle) { &mut under } else { &mut above }) = middle;
        }
        under
    }
}

/// On the plane: the change in uv per unit depth of the ray from `eye` that enters at `uv`.
pub fn plane_ray(eye: DVec3, uv: DVec2, tile: f64, depth: f64) -> DVec2 {
    let entry = 2.0 * uv / tile - 1.0;
    (entry - eye.xy()) / eye.z * depth
}
