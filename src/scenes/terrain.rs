//! The pebble terrain, and the passes that draw it. The shapes and mesh files borrow those passes.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use assets::material::HEIGHT_SAMPLER;
use assets::{Image, Kind, Mesh, Wrap, formats};
use fastnoise_lite::{FastNoiseLite, FractalType};
use gl::{Fill, Program, Target};
use glam::{Mat4, UVec2, Vec2, Vec3};
use kit::debugger::Trace;
use kit::parameters::{self as table, Parameter, Value};
use kit::{Camera, Explanation, Frame, Legend, ProgramFiles, Scene, Settings, Setup};

use super::cpp_glapp;
use crate::assignment::ground_height::ground_height;
use crate::surface::model::Model;
use crate::surface::shadow_map::ShadowMap;
use crate::surface::sun::{SHADOW_MAP_SIDE, Sun};
use crate::surface::{parameters, patches, readout, uniforms};

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    for parameter in ground_parameters() {
        setup.declare(parameter);
    }
    let ground = match setup.settings.text("terrain").as_str() {
        "" => Ground::hills(setup.settings.text("seed").parse()?),
        file => Ground::from_image(&formats::load_map(Path::new(file), Kind::Height)?),
    };
    let model = Model {
        is_ground: true,
        fog_distance: 190.0,
        occlusion_radius: 1.5,
        tile: 40.0,
        tess: [1.0, 29.0, 12.0, 62.0],
        ..Model::of_grid(setup, ground.mesh(), WIDTH, CELLS)?
    };
    let point_at = move |place: Vec2| ground.point_at(place);
    setup.camera = Camera::standing(&point_at, Vec2::ZERO);
    setup.ground = Some(Rc::new(point_at));
    scene_of(setup, model)
}

/// Makes the scene that draws a model. Shaders that were written for the C++ GLapp need another.
pub fn scene_of(setup: &mut Setup, model: Model) -> Result<Box<dyn Scene>> {
    match cpp_glapp::pair_in(setup) {
        Some(pair) => cpp_glapp::scene_of(setup, model, pair),
        None => with_passes(setup, model, Box::new(draw_parts)),
    }
}

struct Terrain {
    model: Model,
    draw_model: DrawModel,
    /// Each has a program for flat triangles, and then one for displaced ones.
    color_programs: [ProgramFiles; 2],
    depth_programs: [ProgramFiles; 2],
    /// What the sun sees, and what the eye sees. Each gets its size when its pass is first drawn.
    shadow_map: Option<ShadowMap>,
    depth_map: Target,
}

/// Draws a model's triangles with a program. The matrix is `clip_from_model`.
type DrawModel = Box<dyn Fn(&Frame, &Program, &mut Model, Mat4) -> Result<()>>;

/// Makes a scene of the terrain's passes. Each of them calls `draw_model`.
pub fn with_passes(
    setup: &mut Setup,
    model: Model,
    draw_model: DrawModel,
) -> Result<Box<dyn Scene>> {
    parameters::declare(setup, &model, &["view", "depth", "tile", "steps", "tess"]);
    setup.presets = parameters::presets();
    setup.sampler_advice = "Or add a line for it to src/assignment/textures.rs. ";
    if !setup.gpu.driver.has_tessellation {
        setup.disable("displace", "displacement needs OpenGL 4.1, and this driver is older");
    }
    let mut programs = |fragment: &str| {
        let displaced = ["terrain.vert", "terrain.tesc", "terrain.tese", fragment];
        [setup.program(&["terrain.vert", fragment]), setup.program(&displaced)]
    };
    Ok(Box::new(Terrain {
        model,
        draw_model,
        color_programs: programs("terrain.frag"),
        depth_programs: programs("framework/depth-only.frag"),
        shadow_map: None,
        depth_map: Target::of_depths(&setup.gpu, UVec2::ONE)?,
    }))
}

impl Terrain {
    /// Draws a frame, pass by pass.
    fn draw_passes(&mut self, frame: &Frame) -> Result<()> {
        let (settings, model, draw_model) = (frame.settings, &mut self.model, &self.draw_model);
        let constants = constants(frame, model);
        let which = usize::from(settings.is_on("displace"));
        let (view_from_model, clip_from_view) =
            (frame.view_from_world(), uniforms::clip_from_view(frame, model));

        // Pass 1: the depths that the sun sees. Only the projection is the sun's. The view space stays the
        // camera's, so that every triangle is cut and displaced just as it is seen.
        let mut sun_and_map = None;
        if settings.is_on("shadow-map") {
            let sun = Sun::new(settings, model);
            let shadow_map = match self.shadow_map.take() {
                Some(made) => made,
                None => ShadowMap::new(frame.gpu, SHADOW_MAP_SIDE)?,
            };
            let shadow_map = self.shadow_map.insert(shadow_map);
            let program = frame.use_program_with(&self.depth_programs[which], &constants)?;
            // Displaced stones are steeper than their normals say, so push their depths back too.
            Fill::DepthOnly.apply(frame.gpu);
            let sun_clip_from_view = sun.clip_from_model * view_from_model.inverse();
            uniforms::set_for_pass(&program, frame, model, sun_clip_from_view);
            shadow_map.draw(|| draw_model(frame, &program, model, sun.clip_from_model))?;
            sun_and_map = Some((sun, shadow_map));
        }

        // Pass 2: the depths that the eye sees, for ambient occlusion.
        if settings.is_on("ssao") {
            let program = frame.use_program_with(&self.depth_programs[which], &constants)?;
            self.depth_map.resize(settings.size)?;
            self.depth_map.framebuffer.begin([0.0; 3]);
            uniforms::set_for_pass(&program, frame, model, clip_from_view);
            draw_model(frame, &program, model, clip_from_view * view_from_model)?;
        }

        // Pass 3: the picture.
        let program = frame.use_program_with(&self.color_programs[which], &constants)?;
        let has_sky = settings.text("view") == "color" && !frame.is_raw();
        frame.picture.framebuffer.begin(if has_sky { uniforms::SKY } else { [0.0; 3] });
        uniforms::set_for_pass(&program, frame, model, clip_from_view);
        if let Some((sun, shadow_map)) = sun_and_map {
            program.set_texture("shadowMap", &shadow_map.depths);
            program.set("sunClipFromModel", sun.clip_from_model);
            program.set("shadowTexel", sun.texel);
        }
        if settings.is_on("ssao") {
            program.set_texture("depthMap", &self.depth_map.depths);
        }
        if settings.is_on("wireframe") {
            // Hidden-line removal: lay down the depths first, so that only the nearest lines pass.
            Fill::DepthOnly.apply(frame.gpu);
            draw_model(frame, &program, model, clip_from_view * view_from_model)?;
            Fill::Lines.apply(frame.gpu);
        }
        draw_model(frame, &program, model, clip_from_view * view_from_model)
    }
}

impl Scene for Terrain {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        self.draw_passes(frame)
    }

    fn legend(&self, settings: &Settings) -> Option<Legend> {
        parameters::legend(settings)
    }

    fn explain(&self, traces: &[Trace], settings: &Settings) -> Option<Explanation> {
        readout::explain(traces, &self.model, settings)
    }
}

fn draw_parts(
    frame: &Frame,
    program: &Program,
    model: &mut Model,
    clip_from_model: Mat4,
) -> Result<()> {
    for (number, part) in model.parts.iter_mut().enumerate() {
        uniforms::set_for_part(program, frame, part, number)?;
        if frame.settings.is_on("displace") {
            patches::draw(frame, part, clip_from_model)?;
        } else {
            part.draw(frame)?;
        }
    }
    Ok(())
}

/// Lists the constants of framework/parameters.glsl that are not the user's to choose.
fn constants(frame: &Frame, model: &Model) -> [(&'static str, bool); 8] {
    let settings = frame.settings;
    let is_on = |switch: &str| settings.is_on(switch);
    let heights_repeat =
        model.parts.iter().all(|part| part.wrap_of(HEIGHT_SAMPLER, settings) == [Wrap::Repeat; 2]);
    let are_small = model.parts.iter().all(|part| part.maps.has_small_heights());
    let reads_corners = frame.gpu.driver.is_software && heights_repeat && are_small;
    [
        ("onMesh", model.has_tangents),
        ("lampsOn", model.has_lamps),
        ("hasTwoChannelNormals", model.has_two_channel_normals),
        ("RAW_OUTPUT", frame.is_raw()),
        ("ON_MESH_FILE", settings.file.is_some()),
        ("HEIGHTS_REPEAT", heights_repeat),
        ("READS_CORNERS", reads_corners && !is_on("packed")),
        // The mere mention of gl_FragDepth stops a driver from skipping hidden pixels.
        (
            "WRITES_DEPTH",
            is_on("relief") && is_on("exact") && !is_on("displace") && !is_on("wireframe"),
        ),
    ]
}

pub fn ground_parameters() -> [Parameter; 2] {
    let help = "An image of the terrain's elevations, white high, in place of the seeded hills";
    let seed = Parameter::new("seed", "N", "Seed of the terrain's hills [default: 1]");
    [
        Parameter::new("terrain", "FILE", help),
        Parameter { kind: table::Kind::Seed, usual: Value::Text("1".into()), ..seed },
    ]
}

/// Model units on a side.
const WIDTH: f32 = 600.0;
/// Cells on a side.
const CELLS: usize = 128;
const CELL: f32 = WIDTH / CELLS as f32;
/// From the lowest possible valley to the highest possible hill.
const RISE: f32 = 68.0;

/// A square grid of elevations.
struct Ground {
    /// The z of each grid point, row by row from the lowest y.
    elevations: Vec<f32>,
}

impl Ground {
    /// Fills the grid from `elevation`, which takes a uv and gives -1..1.
    fn new(elevation: impl Fn(Vec2) -> f32) -> Ground {
        let mut elevations = Vec::new();
        for row in 0..=CELLS {
            for column in 0..=CELLS {
                let uv = Vec2::new(column as f32, row as f32) / CELLS as f32;
                elevations.push(elevation(uv) * RISE / 2.0);
            }
        }
        Ground { elevations }
    }

    /// Makes hills from fractal Brownian motion: each octave is half as wide and less than half as
    /// high. The middle is eased into a valley floor, so that every seed starts with a view.
    fn hills(seed: u64) -> Ground {
        let mut noise = FastNoiseLite::with_seed(fastrand::Rng::with_seed(seed).i32(..));
        noise.set_frequency(Some(2.6));
        noise.set_fractal_type(Some(FractalType::FBm));
        noise.set_fractal_octaves(Some(4));
        noise.set_fractal_gain(Some(0.38));
        Ground::new(|uv| {
            let wildness = 1.0 - 0.9 * (-16.0 * uv.distance_squared(Vec2::splat(0.5))).exp();
            let floor = -0.55;
            floor + wildness * (noise.get_noise_2d(uv.x, uv.y) - floor)
        })
    }

    /// Stretches the image over the square, upright from above, white high.
    fn from_image(image: &Image) -> Ground {
        let last = Vec2::new(image.width as f32, image.height as f32) - 1.0;
        Ground::new(|uv| 2.0 * image.bilinear(uv.x * last.x, (1.0 - uv.y) * last.y) - 1.0)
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

    fn mesh(&self) -> Mesh {
        Mesh::grid(WIDTH, CELLS, |column, row| {
            (self.elevation(column, row), self.normal(column, row))
        })
    }

    /// Returns the point of the mesh at `place`, or at the edge nearest to it.
    fn point_at(&self, place: Vec2) -> Vec3 {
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
        let height = ground_height([corner(0, 0), third, corner(1, 1)], inside.into());
        // A camera could never come back from NaN.
        place.extend(if height.abs() < 1e6 { height } else { corner(0, 0)[2] })
    }
}
