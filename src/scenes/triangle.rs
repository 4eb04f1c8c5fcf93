//! The scene of assn1: a triangle, and a knot in front of it. Your calls build it and draw it.

#![allow(unsafe_code)] // every raw OpenGL call is unsafe

#[path = "../assignment/begin_frame.rs"]
mod begin_frame;
#[path = "../assignment/compile_shader.rs"]
mod compile_shader;
#[path = "../assignment/draw_indexed.rs"]
mod draw_indexed;
#[path = "../assignment/instances.rs"]
mod instances;
#[path = "../assignment/link_program.rs"]
mod link_program;
#[path = "../assignment/set_uniforms.rs"]
mod set_uniforms;
#[path = "../assignment/upload_mesh.rs"]
mod upload_mesh;

use std::f32::consts::TAU;

use anyhow::{Error, Result};
use assets::Mesh;
use glam::{Vec2, Vec3};
use glow::HasContext;
use glsl::{Diagnostic, Diagnostics};
use kit::{Camera, Frame, ProgramFiles, Scene, Setup};

use upload_mesh::{Vertex, upload_mesh};

const COPIES: usize = 24;

struct Triangle {
    triangle_program: OwnProgram,
    knot_program: OwnProgram,
    /// OpenGL wants a vertex array bound, even for a draw that reads none.
    no_inputs: glow::VertexArray,
    knot: glow::VertexArray,
    swarm: glow::VertexArray,
    triangle_count: i32,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(Vec3::new(0.0, -6.6, 0.6), Vec3::ZERO);
    let triangle_program = OwnProgram::new(setup.program(&["triangle.vert", "triangle.frag"]));
    let knot_program = OwnProgram::new(setup.program(&["knot.vert", "knot.frag"]));
    let (gl, (vertices, indices)) = (&setup.gpu.gl, knot());
    // SAFETY: the context is current.
    unsafe {
        let knot = upload_mesh(gl, &vertices, &indices).map_err(Error::msg)?;
        let swarm = upload_mesh(gl, &vertices, &indices).map_err(Error::msg)?;
        gl.bind_vertex_array(None);
        instances::add_places(gl, swarm, &places()).map_err(Error::msg)?;
        let no_inputs = gl.create_vertex_array().map_err(Error::msg)?;
        let triangle_count = indices.len() as i32 / 3;
        Ok(Box::new(Triangle {
            triangle_program,
            knot_program,
            no_inputs,
            knot,
            swarm,
            triangle_count,
        }))
    }
}

impl Scene for Triangle {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let (gl, settings) = (frame.gl, frame.settings);
        let clip_from_model = frame.clip_from_view(0.1, 100.0) * frame.view_from_world();
        let phases = Vec3::from(settings.numbers("phases"));
        frame.picture.framebuffer.begin([0.3; 3]);

        // SAFETY: the context is current, and every handle is live.
        unsafe {
            // Leave the picture as another program might have: grey, with depths that hide everything.
            gl.clear_buffer_f32_slice(glow::DEPTH, 0, &[0.0]);
            gl.disable(glow::DEPTH_TEST);
            begin_frame::begin_frame(gl, Vec3::new(0.03, 0.04, 0.08));

            if let Some(program) = self.triangle_program.built(frame)? {
                set_uniforms::set_uniforms(gl, program, clip_from_model, phases, settings.time);
                gl.use_program(Some(program));
                gl.bind_vertex_array(Some(self.no_inputs));
                gl.draw_arrays(glow::TRIANGLES, 0, 3);
            }
            if let Some(program) = self.knot_program.built(frame)? {
                set_uniforms::set_uniforms(gl, program, clip_from_model, phases, settings.time);
                gl.vertex_attrib_4_f32(2, 0.0, 0.0, 0.0, 1.0); // `place`, for the knot itself
                draw_indexed::draw_indexed(gl, program, self.knot, self.triangle_count);
                if settings.is_on("swarm") {
                    gl.use_program(Some(program));
                    instances::draw_copies(gl, self.swarm, self.triangle_count, COPIES as i32);
                }
            }
        }
        Ok(())
    }
}

/// A program that your tasks build, and build again when one of its shaders is saved.
struct OwnProgram {
    files: ProgramFiles,
    /// Those of the two stages, when it was built.
    texts: Vec<String>,
    handle: Option<glow::Program>,
}

impl OwnProgram {
    fn new(files: ProgramFiles) -> OwnProgram {
        OwnProgram { files, texts: Vec::new(), handle: None }
    }

    /// Returns `None` while the tasks give a program that has not been linked.
    fn built(&mut self, frame: &Frame) -> Result<Option<glow::Program>> {
        let stages = &frame.shaders(&self.files)?.stages;
        let texts: Vec<String> = stages.iter().map(|(_, source)| source.text()).collect();
        if texts != self.texts {
            let program = build(frame.gl, &texts).map_err(|log| self.explain(frame, &log))?;
            if let Some(old) = self.handle.replace(program) {
                // SAFETY: the handle is live, and never used again.
                unsafe { frame.gl.delete_program(old) };
            }
            self.texts = texts;
        }
        // SAFETY: the handle is live.
        Ok(self.handle.filter(|&program| unsafe { frame.gl.get_program_link_status(program) }))
    }

    /// The log counts the lines of the text with its includes written out, so glapp adds the file's own line.
    fn explain(&self, frame: &Frame, log: &str) -> Diagnostics {
        let mut errors =
            frame.use_program(&self.files).err().map_or(Vec::new(), Diagnostics::in_error);
        errors.push(Diagnostic::error(format!(
            "Your compile_shader() or link_program() returned Err({:?}). `cargo run -- check` has a hint.",
            log.trim()
        )));
        Diagnostics(errors)
    }
}

/// Takes the texts of a vertex stage and of a fragment stage.
fn build(gl: &glow::Context, texts: &[String]) -> Result<glow::Program, String> {
    // SAFETY: the context is current, and the handles are new.
    unsafe {
        let shaders = [
            compile_shader::compile_shader(gl, glow::VERTEX_SHADER, &texts[0])?,
            compile_shader::compile_shader(gl, glow::FRAGMENT_SHADER, &texts[1])?,
        ];
        let program = link_program::link_program(gl, &shaders);
        for shader in shaders.into_iter().filter(|&shader| gl.is_shader(shader)) {
            gl.delete_shader(shader);
        }
        program
    }
}

/// Makes a tube around a trefoil knot: its vertices, and three indices for each triangle.
fn knot() -> (Vec<Vertex>, Vec<u32>) {
    let centre = |along: f32| {
        let (around, through) =
            (Vec2::from_angle(2.0 * TAU * along), Vec2::from_angle(3.0 * TAU * along));
        (1.25 + 0.55 * through.x) * Vec3::new(around.y, 0.0, -around.x) + 0.55 * through.y * Vec3::Y
    };
    let tube = Mesh::sheet([10, 120], |side, ring| {
        let along = ring as f32 / 120.0;
        let forward = (centre(along + 0.001) - centre(along - 0.001)).normalize();
        let outward =
            forward.cross(Vec3::Y).normalize().rotate_axis(forward, TAU * side as f32 / 10.0);
        assets::Vertex::new(centre(along) + 0.3 * outward, outward, Vec2::splat(along))
    });
    let vertices =
        tube.vertices.iter().map(|one| Vertex { position: one.position.into(), along: one.uv.x });
    (vertices.collect(), tube.triangles.concat())
}

/// Lists where the small copies stand, in a ring, and their sizes.
fn places() -> Vec<[f32; 4]> {
    let place = |copy: usize| {
        let around = Vec2::from_angle(TAU * copy as f32 / COPIES as f32);
        [4.0 * around.x, 0.0, 2.4 * around.y, 0.14 + 0.07 * (copy % 2) as f32]
    };
    (0..COPIES).map(place).collect()
}
