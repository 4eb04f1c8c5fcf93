//! The ground: a square grid of elevations.

use fastnoise_lite::{FastNoiseLite, FractalType};
use glam::{Vec2, Vec3};

use super::mesh::Mesh;
use crate::asset::image::Image;
use crate::assignment::assn4;

/// Model units on a side.
pub const WIDTH: f32 = 600.0;
/// Cells on a side.
pub const CELLS: usize = 128;
pub const SEED: u64 = 1;

const CELL: f32 = WIDTH / CELLS as f32;
/// From the lowest possible valley to the highest possible hill.
const RISE: f32 = 68.0;

pub struct Terrain {
    /// The z of each grid point, row by row from the lowest y.
    elevations: Vec<f32>,
}

impl Terrain {
    /// Fills the grid from `elevation`, which takes a uv and gives -1..1.
    fn new(elevation: impl Fn(Vec2) -> f32) -> Terrain {
        let mut elevations = Vec::new();
        for row in 0..=CELLS {
            for column in 0..=CELLS {
                let uv = Vec2::new(column as f32, row as f32) / CELLS as f32;
                elevations.push(elevation(uv) * RISE / 2.0);
            }
        }
        Terrain { elevations }
    }

    /// Makes hills from fractal Brownian motion: each octave is half as wide and less than half as
    /// high. The middle is eased into a valley floor, so that every seed starts with a view.
    pub fn hills(seed: u64) -> Terrain {
        let mut noise = FastNoiseLite::with_seed(fastrand::Rng::with_seed(seed).i32(..));
        noise.set_frequency(Some(2.6));
        noise.set_fractal_type(Some(FractalType::FBm));
        noise.set_fractal_octaves(Some(4));
        noise.set_fractal_gain(Some(0.38));
        Terrain::new(|uv| {
            let wildness = 1.0 - 0.9 * (-16.0 * uv.distance_squared(Vec2::splat(0.5))).exp();
            let floor = -0.55;
            floor + wildness * (noise.get_noise_2d(uv.x, uv.y) - floor)
        })
    }

    /// Stretches the image over the square, upright from above, white high.
    pub fn from_image(image: &Image) -> Terrain {
        let last = Vec2::new(image.width as f32, image.height as f32) - 1.0;
        Terrain::new(|uv| 2.0 * image.bilinear(uv.x * last.x, (1.0 - uv.y) * last.y) - 1.0)
    }

    fn elevation(&self, column: usize, row: usize) -> f32 {
        self.elevations[row * (CELLS + 1) + column]
    }

    /// Returns the normal at a grid point, by central differences.
    fn normal(&self, column: usize, row: usize) -> Vec3 {
        let neighbours = |index: usize| (index.saturating_sub(1), (index + 1).min(CELLS));
        let ((west, east), (south, north)) = (neighbours(column), neighbours(row));
        let slope = Vec2::new(
            (self.elevation(east, row) - self.elevation(west, row)) / (east - west) as f32,
            (self.elevation(column, north) - self.elevation(column, south))
                / (north - south) as f32,
        );
        (-slope).extend(CELL).normalize()
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::grid(WIDTH, CELLS, |column, row| {
            (self.elevation(column, row), self.normal(column, row))
        })
    }

    /// Returns the point of the mesh at `place`, or at the edge nearest to it.
    pub fn ground(&self, place: Vec2) -> Vec3 {
        let place = place.clamp(Vec2::splat(-WIDTH / 2.0), Vec2::splat(WIDTH / 2.0));
        let in_grid = (place + WIDTH / 2.0) / CELL;
        let cell = in_grid.floor().min(Vec2::splat(CELLS as f32 - 1.0));
        // Measure from the cell's own corner, in cells, which keeps the numbers small.
        let corner = |x: usize, y: usize| {
            [x as f32, y as f32, self.elevation(cell.x as usize + x, cell.y as usize + y)]
        };
        // Both of a cell's triangles have the corners (0, 0) and (1, 1). The side of that diagonal
        // picks the third.
        let inside = in_grid - cell;
        let third = if inside.x > inside.y { corner(1, 0) } else { corner(0, 1) };
        place.extend(assn4::height_on([corner(0, 0), third, corner(1, 1)], inside.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ground_is_on_every_triangle_of_the_mesh() {
        let terrain = Terrain::hills(7);
        let mesh = terrain.mesh();
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
            let point = 0.2 * a + 0.3 * b + 0.5 * c;
            let error = terrain.ground(point.truncate()).distance(point);
            assert!(error < 1e-3, "{point} is {error} from the ground");
        }
    }

    #[test]
    fn the_seed_decides_the_hills() {
        assert_eq!(Terrain::hills(3).elevations, Terrain::hills(3).elevations);
        assert_ne!(Terrain::hills(3).elevations, Terrain::hills(4).elevations);
    }
}
