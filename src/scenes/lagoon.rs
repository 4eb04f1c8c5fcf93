//! The scene of the assignment `sky`: balls of metal and plastic over still water, at sunset. The sky is
//! generated here, one direction at a time.

#![allow(unsafe_code)] // every raw OpenGL call is unsafe

#[path = "../assignment/face_direction.rs"]
mod face_direction;
#[path = "../assignment/sky_pass.rs"]
mod sky_pass;
#[path = "../assignment/upload_cube.rs"]
mod upload_cube;

use std::f32::consts::{PI, TAU};

use anyhow::{Error, Result};
use assets::mesh::shapes;
use assets::{Average, Image, Wrap, mipmap, srgb};
use fastnoise_lite::{FastNoiseLite, FractalType};
use gl::{Geometry, Gpu, Program, Sampling, Texture, Value};
use glam::{Vec2, Vec3, Vec4, vec3, vec4};
use glow::HasContext;
use kit::{Camera, Frame, ProgramFiles, Scene, Setup};
use rayon::prelude::*;

/// Texels on a side of a face.
const SIDE: usize = 384;
const TO_SUN: Vec3 = vec3(-0.5, 0.85, 0.166);

struct Material {
    /// The share that it mirrors head-on. A metal's is large, and has its colour.
    head_on: Vec3,
    paint: Vec3,
    roughness: f32,
}

const WATER: Material =
    Material { head_on: Vec3::splat(0.04), paint: vec3(0.0, 0.03, 0.045), roughness: 0.0 };
/// Chrome, gold, rough copper and two plastics, each with its centre and its radius.
const BALLS: [(Vec4, Material); 5] = [
    (
        vec4(0.0, 0.0, 1.3, 1.2),
        Material { head_on: Vec3::splat(0.9), paint: Vec3::ZERO, roughness: 0.0 },
    ),
    (
        vec4(2.3, -0.2, 0.9, 0.8),
        Material { head_on: vec3(1.0, 0.72, 0.25), paint: Vec3::ZERO, roughness: 0.2 },
    ),
    (
        vec4(3.9, -0.8, 0.6, 0.5),
        Material { head_on: vec3(0.95, 0.5, 0.35), paint: Vec3::ZERO, roughness: 0.55 },
    ),
    (
        vec4(-2.3, -0.4, 0.9, 0.8),
        Material { head_on: Vec3::splat(0.05), paint: vec3(0.3, 0.005, 0.01), roughness: 0.0 },
    ),
    (
        vec4(-3.7, -1.2, 0.6, 0.5),
        Material { head_on: Vec3::splat(0.05), paint: vec3(0.005, 0.02, 0.1), roughness: 0.3 },
    ),
];

struct Lagoon {
    gpu: Gpu,
    cube_map: glow::Texture,
    panorama: Texture,
    ball: Geometry,
    water: Geometry,
    sky_cube: Geometry,
    surface_program: ProgramFiles,
    sky_program: ProgramFiles,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(vec3(0.6, -7.2, 1.9), vec3(0.0, 0.0, 1.5));
    let (gpu, sky) = (setup.gpu.clone(), Sky::new());

    let faces = [0, 1, 2, 3, 4, 5].map(|face| {
        sky.picture([SIDE; 2], |place| face_direction::face_direction(face, place.x, place.y))
            .bytes()
    });
    // An image's first row is its top. Seen from inside, the left edge and the right one meet at -X.
    let panorama = sky.picture([2 * SIDE, SIDE], |place| {
        let (around, from_top) =
            (Vec2::from_angle(PI - TAU * place.x), Vec2::from_angle(PI * place.y));
        (from_top.y * around).extend(from_top.x)
    });
    let panorama = Texture::new(&gpu, &mipmap::chain(panorama, Average::Light), Sampling::Srgb)?;
    panorama.set_wrap([Wrap::Repeat, Wrap::Clamp]);

    // SAFETY: the context is current, and each face has SIDE by SIDE texels of three bytes.
    let cube_map = unsafe { upload_cube::upload_cube(&gpu.gl, &faces, SIDE as i32) };
    Ok(Box::new(Lagoon {
        cube_map: cube_map.map_err(Error::msg)?,
        panorama,
        ball: Geometry::of_mesh(&gpu, &shapes::sphere())?,
        water: Geometry::of_mesh(&gpu, &shapes::plane())?,
        sky_cube: Geometry::of_mesh(&gpu, &shapes::prism(4))?,
        surface_program: setup.program(&["lagoon.vert", "lagoon.frag"]),
        sky_program: setup.program(&["sky.vert", "sky.frag"]),
        gpu,
    }))
}

impl Scene for Lagoon {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let (view_from_world, clip_from_view) =
            (frame.view_from_world(), frame.clip_from_view(0.1, 900.0));
        frame.picture.framebuffer.begin([0.2; 3]);
        // SAFETY: the context is current, and the handle is live.
        unsafe {
            frame.gl.enable(glow::CULL_FACE);
            frame.gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS); // blend across the edges of the faces
            frame.gl.bind_texture(glow::TEXTURE_CUBE_MAP, Some(self.cube_map));
        }

        let draw =
            |mesh: &Geometry, place: Vec4, material: &Material, is_water: bool| -> Result<()> {
                let program =
                    frame.use_program_with(&self.surface_program, &[("isWater", is_water)])?;
                self.feed_sky(&program);
                program.set("clipFromWorld", clip_from_view * view_from_world);
                program.set("eye", frame.settings.camera.eye);
                program.set("toSun", TO_SUN);
                program.set("place", place);
                program.set("headOn", material.head_on);
                program.set("paint", material.paint);
                program.set("roughness", material.roughness);
                mesh.draw();
                Ok(())
            };
        for (place, material) in &BALLS {
            draw(&self.ball, *place, material, false)?;
        }
        draw(&self.water, 500.0 * Vec4::W, &WATER, true)?;

        // The sky comes last, so that its shader runs only where it is seen.
        let program = frame.use_program(&self.sky_program)?;
        self.feed_sky(&program);
        program.set("viewFromWorld", view_from_world);
        program.set("clipFromView", clip_from_view);
        // SAFETY: the context is current.
        unsafe { sky_pass::sky_pass(frame.gl, &mut || self.sky_cube.draw()) };
        Ok(())
    }
}

impl Lagoon {
    fn feed_sky(&self, program: &Program) {
        program.set("cube", Value::Sampler(0));
        program.set_texture("panorama", &self.panorama);
    }
}

impl Drop for Lagoon {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_texture(self.cube_map) }
    }
}

/// A sunset, with clouds and a ring of mountains.
struct Sky {
    noise: FastNoiseLite,
}

impl Sky {
    fn new() -> Sky {
        let mut noise = FastNoiseLite::with_seed(5);
        noise.set_frequency(Some(1.0));
        noise.set_fractal_type(Some(FractalType::FBm));
        noise.set_fractal_octaves(Some(5));
        Sky { noise }
    }

    /// Paints an sRGB image. `direction` takes a texel's place, which goes from 0 to 1 along a row and over the rows.
    fn picture(
        &self,
        [width, height]: [usize; 2],
        direction: impl Fn(Vec2) -> Vec3 + Sync,
    ) -> Image {
        let texel = |index: usize| {
            let centre = Vec2::new((index % width) as f32, (index / width) as f32) + 0.5;
            self.light_from(direction(centre / Vec2::new(width as f32, height as f32)))
                .to_array()
                .map(srgb::encode)
        };
        let texels: Vec<[f32; 3]> = (0..width * height).into_par_iter().map(texel).collect();
        Image::from_values(width, texels.into_iter())
    }

    /// Returns linear light. Under the horizon it is the sky's own, dimmed, as the water mirrors it.
    fn light_from(&self, direction: Vec3) -> Vec3 {
        let ramp = |low: f32, high: f32, value: f32| ((value - low) / (high - low)).clamp(0.0, 1.0);
        let (level, up) = (direction.truncate(), direction.z.abs());
        let near_sun = 0.5 + 0.5 * level.extend(up).dot(TO_SUN);

        let horizon = vec3(0.55, 0.3, 0.42).lerp(vec3(1.0, 0.48, 0.12), near_sun * near_sun);
        let mut light = vec3(0.04, 0.13, 0.42).lerp(horizon, (-5.0 * up).exp());
        light +=
            vec3(0.5, 0.3, 0.1) * near_sun.powi(60) + vec3(3.0, 2.5, 1.5) * near_sun.powi(2500);

        // The clouds lie on a ceiling, so they crowd together toward the horizon.
        let on_ceiling = 0.55 * level / (up + 0.12);
        let cloud = ramp(0.08, 0.55, self.noise.get_noise_2d(on_ceiling.x, on_ceiling.y));
        light = light.lerp(
            vec3(0.6, 0.4, 0.5).lerp(vec3(1.0, 0.68, 0.42), near_sun),
            cloud * ramp(0.02, 0.2, up),
        );

        if up < 0.2 {
            let around = 1.6 * level.normalize_or_zero();
            let peak = 0.06 + 0.09 * self.noise.get_noise_2d(around.x + 9.0, around.y);
            light = light.lerp(vec3(0.06, 0.045, 0.1), ramp(0.0, 0.006, peak - up));
        }
        light * (1.0 - 0.85 * ramp(0.0, 0.3, -direction.z).sqrt())
    }
}
