//! What the terrain's passes draw: meshes, each with a material.

use anyhow::Result;
use assets::mesh::survey::{self, Scale};
use assets::{Bounds, Mesh, Recipe, Wrap};
use gl::Geometry;
use glam::{Vec2, Vec3};
use kit::{Camera, Frame, Settings, Setup};

use super::maps::Maps;

pub struct Model {
    pub parts: Vec<Part>,
    pub bounds: Bounds,
    /// Whether its vertices bring their own tangents. If not, U and V run along X and Y.
    pub has_tangents: bool,
    /// Whether it is so wide that a shadow map should cover only what is looked at.
    pub is_ground: bool,
    pub has_lamps: bool,
    pub has_two_channel_normals: bool,
    /// Where fog has hidden about two thirds.
    pub fog_distance: f32,
    /// How far ambient occlusion looks.
    pub occlusion_radius: f32,
    /// The values of `--tile` and `--tess` that suit it.
    pub tile: f32,
    pub tess: [f32; 4],
}

/// The triangles that have one material.
pub struct Part {
    pub mesh: Mesh,
    pub maps: Maps,
    pub scale: Scale,
    pub is_double_sided: bool,
    /// The least and the greatest uv, before tiling.
    uv_range: [Vec2; 2],
    /// The mesh on the GPU, and the tiling that its uvs were made for.
    uploaded: Option<(Geometry, f32)>,
}

impl Model {
    /// Measures the meshes, loads their materials, and points the camera at them.
    pub fn of_meshes(setup: &mut Setup, meshes: Vec<(Mesh, Recipe)>) -> Result<Model> {
        let (mut meshes, recipes): (Vec<Mesh>, Vec<Recipe>) = meshes.into_iter().unzip();
        survey::find_seams(&mut meshes);
        let mut parts = Vec::new();
        for (mut mesh, recipe) in meshes.into_iter().zip(recipes) {
            let scale = survey::measure(&mut mesh);
            parts.push(Part::new(setup, mesh, &recipe, scale)?);
        }
        Ok(Model::of_parts(setup, parts))
    }

    /// Makes a model of one square of `cells` by `cells`, over which u and v follow x and y.
    pub fn of_grid(setup: &mut Setup, mesh: Mesh, width: f32, cells: usize) -> Result<Model> {
        let scale = Scale { uv_length: width, edge_uv: 1.0 / cells as f32 };
        let part = Part::new(setup, mesh, &Recipe::default(), scale)?;
        setup.light = Vec3::new(-0.85, -0.1, 0.5);
        Ok(Model { has_tangents: false, ..Model::of_parts(setup, vec![part]) })
    }

    pub fn of_parts(setup: &mut Setup, parts: Vec<Part>) -> Model {
        let bounds = Bounds::around(parts.iter().map(|part| &part.mesh));
        let vertices = parts.iter().flat_map(|part| &part.mesh.vertices);
        let radius =
            vertices.map(|vertex| vertex.position.distance(bounds.centre())).fold(0.0, f32::max);
        setup.camera = Camera::framing(bounds, radius);
        setup.bounds = bounds;

        // Aim for about as many triangles as a software driver can cut in a fraction of a second.
        let triangles: usize = parts.iter().map(|part| part.mesh.triangles.len()).sum();
        let most_cuts = (250_000.0 / triangles as f32).sqrt().round().clamp(1.0, 64.0);
        let size = bounds.diagonal();
        Model {
            parts,
            bounds,
            has_tangents: true,
            is_ground: false,
            has_lamps: false,
            has_two_channel_normals: false,
            fog_distance: 2.0 * size,
            occlusion_radius: 0.05 * size,
            tile: 1.0,
            tess: [1.0, most_cuts, 1.5 * size, 6.0 * size],
        }
    }

    /// Returns the box around it, however it is displaced.
    pub fn displaced_bounds(&self, settings: &Settings) -> Bounds {
        let deepest = self.parts.iter().map(|part| part.depth(settings)).fold(0.0, f32::max);
        self.bounds.padded(deepest)
    }
}

impl Part {
    pub fn new(setup: &mut Setup, mesh: Mesh, recipe: &Recipe, scale: Scale) -> Result<Part> {
        let mut uv_range = [Vec2::MAX, Vec2::MIN];
        for uv in
            mesh.vertices.iter().flat_map(|vertex| [vertex.uv, vertex.uv + vertex.color_shift])
        {
            uv_range = [uv_range[0].min(uv), uv_range[1].max(uv)];
        }
        let (maps, is_double_sided) = (Maps::load(setup, recipe)?, recipe.is_double_sided);
        Ok(Part { mesh, maps, scale, is_double_sided, uv_range, uploaded: None })
    }

    /// Returns the depth of its relief, in model units.
    pub fn depth(&self, settings: &Settings) -> f32 {
        settings.number("depth") * self.scale.uv_length / settings.number("tile")
    }

    /// Says what lies beyond the border of a sampler's map: across, and then up.
    pub fn wrap_of(&self, sampler: &str, settings: &Settings) -> [Wrap; 2] {
        let [low, high] = self.uv_range.map(|uv| uv * settings.number("tile"));
        let leaves_the_map = [0, 1].map(|axis| low[axis] < -0.001 || high[axis] > 1.001);
        let material = &self.maps.material;
        material.map(sampler).map_or([Wrap::Repeat; 2], |map| material.wrap_of(map, leaves_the_map))
    }

    /// Draws all of its triangles, though culling may have left only some of them on the GPU.
    pub fn draw(&mut self, frame: &Frame) -> Result<()> {
        if self.geometry(frame)?.triangle_count < self.mesh.triangles.len() {
            self.uploaded = None;
        }
        self.geometry(frame)?.draw();
        Ok(())
    }

    /// Returns the mesh on the GPU, with its uvs tiled. It is uploaded again when the tiling changes.
    pub fn geometry(&mut self, frame: &Frame) -> Result<&mut Geometry> {
        let tile = frame.settings.number("tile");
        let geometry = match self.uploaded.take() {
            Some((geometry, old_tile)) if old_tile == tile => geometry,
            _ => {
                let mut tiled = self.mesh.clone();
                for vertex in &mut tiled.vertices {
                    vertex.uv *= tile;
                    vertex.density *= tile;
                    vertex.color_shift *= tile;
                }
                Geometry::of_mesh(frame.gpu, &tiled)?
            }
        };
        Ok(&mut self.uploaded.insert((geometry, tile)).0)
    }
}
