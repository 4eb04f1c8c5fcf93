//! The scene of the assignment `post`: lanterns over cobbles, at night. Your passes make them glow.

#![allow(unsafe_code)] // every raw OpenGL call is unsafe

#[path = "../assignment/bloom.rs"]
mod bloom;
#[path = "../assignment/color_target.rs"]
mod color_target;
#[path = "../assignment/two_passes.rs"]
mod two_passes;

use std::f32::consts::TAU;

use anyhow::{Error, Result};
use assets::Mesh;
use assets::mesh::shapes;
use gl::{Geometry, Gpu, Precision, Program, Target, Texture, Value};
use glam::{Affine3A, IVec2, Quat, UVec2, Vec2, Vec3, Vec4, vec3};
use glow::HasContext;
use kit::{Camera, Frame, ProgramFiles, Scene, Setup};

use bloom::{Filter, Image, bloom_passes};
use two_passes::{begin_scene_pass, screen_pass};

const COLORS: [Vec3; 5] = [
    vec3(1.0, 0.45, 0.08),
    vec3(0.1, 0.6, 1.0),
    vec3(1.0, 0.1, 0.35),
    vec3(0.25, 1.0, 0.3),
    vec3(1.0, 0.8, 0.4),
];

struct Lanterns {
    floor: Geometry,
    blocks: Geometry,
    ball: Geometry,
    no_inputs: Geometry,
    /// In the order of `Image`: the scene, and the two spare ones.
    images: [Canvas; 3],
    /// The view-space point at each pixel, for occlusion.
    points: Target,
    scene_program: ProgramFiles,
    bright_program: ProgramFiles,
    blur_program: ProgramFiles,
    finish_program: ProgramFiles,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(vec3(2.2, -5.2, 2.6), vec3(0.0, 0.0, 0.7));
    setup.is_animated = true;
    let gpu = &setup.gpu.clone();
    Ok(Box::new(Lanterns {
        floor: Geometry::of_mesh(gpu, &Mesh::grid(12.0, 96, |_, _| (0.0, Vec3::Z)))?,
        blocks: Geometry::of_mesh(gpu, &blocks())?,
        ball: Geometry::of_mesh(gpu, &shapes::sphere())?,
        no_inputs: Geometry::undescribed::<f32>(gpu, &[])?,
        images: Canvas::all_for(gpu, setup.settings.size)?,
        points: Target::new(gpu, UVec2::ONE, Precision::Floats)?,
        scene_program: setup.program(&["lanterns.vert", "lanterns.frag"]),
        bright_program: setup.program(&["screen.vert", "screen-bright.frag"]),
        blur_program: setup.program(&["screen.vert", "screen-blur.frag"]),
        finish_program: setup.program(&["screen.vert", "screen-finish.frag"]),
    }))
}

impl Scene for Lanterns {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let settings = frame.settings;
        if self.images[0].colors.size != settings.size {
            self.images = Canvas::all_for(frame.gpu, settings.size)?;
        }
        if settings.is_on("ssao") {
            self.points.resize(settings.size)?;
            self.points.framebuffer.begin([0.0, 0.0, -1000.0]);
            self.draw_things(
                frame,
                &*frame.use_program_with(&self.scene_program, &[("keepsPoints", true)])?,
            );
        }

        // The scene. Until your tasks send it elsewhere, it lands on the picture as it is.
        let scene = &self.images[Image::Scene as usize];
        frame.picture.framebuffer.begin([0.0; 3]);
        // SAFETY: the context is current, and the handle is live.
        unsafe { begin_scene_pass(frame.gl, scene.framebuffer, settings.size.as_ivec2()) };
        let program = frame.use_program(&self.scene_program)?;
        program.set_texture("points", &self.points.colors[0]);
        self.draw_things(frame, &program);

        // The glow.
        let rounds = settings.number("rounds").min(64.0) as u32;
        let passes = if settings.is_on("bloom") { bloom_passes(rounds) } else { Vec::new() };
        for pass in &passes {
            let is_blur = pass.filter != Filter::Bright;
            let program = frame.use_program(if is_blur {
                &self.blur_program
            } else {
                &self.bright_program
            })?;
            program.set("axis", if pass.filter == Filter::BlurUp { Vec2::Y } else { Vec2::X });
            let (from, to) = (&self.images[pass.from as usize], &self.images[pass.to as usize]);
            self.screen_pass(frame, &program, from, to.framebuffer, to.colors.size);
        }

        // The picture.
        let program =
            frame.use_program_with(&self.finish_program, &[("hasGlow", !passes.is_empty())])?;
        if let Some(last) = passes.last() {
            program.set_texture("glow", &self.images[last.to as usize].colors);
        }
        self.screen_pass(frame, &program, scene, frame.picture.framebuffer.handle, settings.size);
        Ok(())
    }
}

impl Lanterns {
    fn screen_pass(
        &self,
        frame: &Frame,
        program: &Program,
        from: &Canvas,
        to: glow::Framebuffer,
        size: UVec2,
    ) {
        program.set("source", Value::Sampler(0));
        // SAFETY: the context is current, and the handles are live.
        unsafe {
            frame.gl.bind_vertex_array(Some(self.no_inputs.array));
            screen_pass(frame.gl, from.colors.handle, to, size.as_ivec2());
        }
    }

    fn draw_things(&self, frame: &Frame, program: &Program) {
        program.set("viewFromWorld", frame.view_from_world());
        program.set("clipFromView", frame.clip_from_view(0.1, 100.0));
        let draw = |mesh: &Geometry, place: Vec4, cobbles: f32, paint: Vec3, own_light: Vec3| {
            program.set("place", place);
            program.set("cobbles", cobbles);
            program.set("paint", paint);
            program.set("ownLight", own_light);
            mesh.draw();
        };
        let places: [Vec3; 5] = std::array::from_fn(|number| {
            let turn = TAU * number as f32 / 5.0 + 0.25 * frame.settings.time;
            (2.3 * Vec2::from_angle(turn)).extend(1.1 + 0.5 * (3.0 * turn).sin())
        });
        for (number, (place, color)) in places.into_iter().zip(COLORS).enumerate() {
            program.set(&format!("lanternPlaces[{number}]"), place);
            program.set(&format!("lanternColors[{number}]"), color);
        }
        for (place, color) in places.into_iter().zip(COLORS) {
            draw(&self.ball, place.extend(0.15), 0.0, Vec3::ZERO, 25.0 * color);
        }
        draw(&self.blocks, Vec4::W, 0.0, vec3(0.85, 0.8, 0.75), Vec3::ZERO);
        draw(&self.floor, Vec4::W, 0.14, Vec3::splat(0.55), Vec3::ZERO);
    }
}

/// What your color_target() has made. This frees it again.
struct Canvas {
    gpu: Gpu,
    framebuffer: glow::Framebuffer,
    colors: Texture,
    depths: glow::Renderbuffer,
}

impl Canvas {
    /// A glow has no detail, so the spare images are a quarter as wide, and far cheaper to blur.
    fn all_for(gpu: &Gpu, size: UVec2) -> Result<[Canvas; 3]> {
        let small = (size + 3) / 4;
        Ok([Canvas::new(gpu, size)?, Canvas::new(gpu, small)?, Canvas::new(gpu, small)?])
    }

    fn new(gpu: &Gpu, size: UVec2) -> Result<Canvas> {
        let wanted: IVec2 = size.as_ivec2();
        // SAFETY: the context is current.
        let made = unsafe { color_target::color_target(&gpu.gl, wanted) }.map_err(Error::msg)?;
        let colors = Texture::owning(gpu, made.colors, size);
        Ok(Canvas { gpu: gpu.clone(), framebuffer: made.framebuffer, colors, depths: made.depths })
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // SAFETY: the handles are live, and never used again.
        unsafe {
            self.gpu.gl.delete_framebuffer(self.framebuffer);
            self.gpu.gl.delete_renderbuffer(self.depths);
        }
    }
}

/// Makes a twisted stack of blocks, and a ring of posts around it.
fn blocks() -> Mesh {
    let (mut all, block) = (Mesh::default(), shapes::prism(4));
    let mut add = |half_size: Vec3, turn: f32, centre: Vec3| {
        all.add(
            &block,
            Affine3A::from_scale_rotation_translation(
                half_size,
                Quat::from_rotation_z(turn),
                centre,
            ),
        );
    };
    for level in (0..6).map(|level| level as f32) {
        let half_width = 1.1 - 0.17 * level;
        add(vec3(half_width, half_width, 0.18), 0.3 * level, vec3(0.0, 0.0, 0.05 + 0.36 * level));
    }
    for turn in (0..9).map(|post| TAU * post as f32 / 9.0) {
        add(vec3(0.2, 0.2, 0.45), turn, (3.3 * Vec2::from_angle(turn)).extend(0.3));
    }
    all
}
