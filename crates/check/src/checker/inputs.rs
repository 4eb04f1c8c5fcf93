//! What a GLSL probe is given: a square to draw on, a camera, three maps, its own textures, and the
//! values in checks/uniforms.toml.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use anyhow::{Result, ensure};
use assets::material::{COLOR_SAMPLER, HEIGHT_SAMPLER, NORMAL_SAMPLER};
use assets::{Image, Mesh, Vertex};
use fastrand::Rng;
use gl::{Compiled, Geometry, Gpu, Precision, Program, Sampling, Target, Texture};
use glam::camera::rh::{proj::opengl, view};
use glam::{UVec2, Vec2, Vec3};
use glsl::Stage;
use project::term::task::Heights;
use serde::Deserialize;

use super::answers::ProbeTexture;

/// Texels on a side of a map. A GPU blends between two texels in 256 steps, so a ramp of this
/// size is read to within 1/65536.
const SIZE: usize = 256;

/// checks/uniforms.toml, which explains each key.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Uniforms {
    #[serde(rename = "format")]
    _format: u32,
    pub steps: [String; 2],
    light: Light,
    size: String,
    values: BTreeMap<String, Vec<f32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Light {
    uniform: String,
    direction: [f32; 3],
}

impl Uniforms {
    /// Sets these uniforms, and the matrices of a camera that is aligned with none of the axes.
    pub fn feed(&self, program: &Program, seed: u32, size: UVec2) {
        let mut random = Rng::with_seed(seed.into());
        let heading = Vec2::from_angle(-0.6 - 0.4 * random.f32());
        let eye = (5.0 * heading).extend(4.0 + random.f32());
        let view_from_model = view::look_at_mat4(eye, Vec3::new(0.6, 0.9, -0.3), Vec3::Z);
        let aspect = size.x as f32 / size.y as f32;
        let clip_from_view = opengl::perspective(50_f32.to_radians(), aspect, 0.5, 10.0);
        program.set("modelViewMatrix", view_from_model);
        program.set("modelViewInverse", view_from_model.inverse());
        program.set("projectionMatrix", clip_from_view);
        program.set("projectionMatrixInverse", clip_from_view.inverse());

        let to_light = Vec3::from(self.light.direction).normalize();
        program.set(&self.light.uniform, view_from_model.transform_vector3(to_light));
        program.set(&self.size, size.as_vec2());
        for (name, numbers) in &self.values {
            program.set_chosen(name, numbers);
        }
    }
}

/// The maps that have been uploaded. A course needs only a few.
#[derive(Default)]
pub struct Maps(Vec<((Heights, u32), [Texture; 3])>);

impl Maps {
    pub fn feed(
        &mut self,
        gpu: &Gpu,
        program: &Program,
        heights: Heights,
        seed: u32,
    ) -> Result<()> {
        let known = self.0.iter().position(|(key, _)| *key == (heights, seed));
        let index = known.unwrap_or(self.0.len());
        if known.is_none() {
            self.0.push(((heights, seed), waves(gpu, heights, seed)?));
        }
        let samplers = [COLOR_SAMPLER, NORMAL_SAMPLER, HEIGHT_SAMPLER];
        let (_, textures) = &self.0[index];
        for (sampler, texture) in samplers.into_iter().zip(textures) {
            program.set_texture(sampler, texture);
        }
        Ok(())
    }
}

/// Makes maps of sine waves, whose phases the seed decides. They have no mipmaps, so that every way of
/// reading one gives the same value.
fn waves(gpu: &Gpu, heights: Heights, seed: u32) -> Result<[Texture; 3]> {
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
    let color = image(|uv| colors(uv).map(|wave| 0.5 + 0.3 * wave)).rescaled(255);
    let normal = image(|uv| colors(-uv).map(|wave| 0.5 + 0.4 * wave));
    Ok([
        Texture::new(gpu, &[color], Sampling::Srgb)?,
        Texture::new(gpu, &[normal], Sampling::Data)?,
        Texture::new(gpu, &[image(|uv| [height(uv)])], Sampling::OneLevel)?,
    ])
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

/// Draws a probe's own texture. It is the target's first output.
pub fn draw_texture(gpu: &Gpu, texture: &ProbeTexture, seed: u32) -> Result<Target> {
    let size = UVec2::from(texture.size.map(|side| side.max(1).into()));
    let vertex = "#version 330 core\nin vec4 vPosition;\nvoid main() { gl_Position = vPosition; }";
    let fragment = format!(
        "#version 330 core\nuniform float seed;\nuniform vec2 size;\nout vec4 fragColor;\n\
         void main() {{ vec2 uv = gl_FragCoord.xy / size; fragColor = vec4(vec3({}), 1.0); }}",
        texture.texel
    );
    let stages = [
        Compiled::new(gpu, Stage::Vertex, vertex)?,
        Compiled::new(gpu, Stage::Fragment, &fragment)?,
    ];
    ensure!(!stages[1].failed, "the texel `{}` does not compile: {}", texture.texel, stages[1].log);
    let program = Program::link(gpu, &stages, &[])?;

    let target = Target::new(gpu, size, Precision::Floats)?;
    target.framebuffer.begin([0.0; 3]);
    program.activate();
    program.set("seed", Rng::with_seed(seed.into()).f32());
    program.set("size", size.as_vec2());
    Geometry::of_mesh(gpu, &square())?.draw();
    if texture.nearest {
        target.colors[0].read_nearest();
    }
    Ok(target)
}

/// Makes the square from -1 to 1, which fills the picture.
pub fn square() -> Mesh {
    Mesh::grid(2.0, 1, |_, _| (0.0, Vec3::Z))
}

/// Cuts that square into pixels, for a probe that runs in the vertices. A `flat` output comes from a
/// triangle's last vertex, so both of a pixel's triangles end at its upper right, where the uv is the
/// pixel's own centre.
pub fn cell_for_each_pixel(size: UVec2) -> Mesh {
    let mut mesh = Mesh::sheet([size.x as usize, size.y as usize], |column, row| {
        let corner = Vec2::new(column as f32, row as f32);
        Vertex::new((2.0 * corner / size.as_vec2() - 1.0).extend(0.0), Vec3::Z, corner - 0.5)
    });
    for upper in mesh.triangles.iter_mut().skip(1).step_by(2) {
        upper.rotate_right(1);
    }
    mesh
}
