//! Your own scene. No update touches it, and only the final project grades it.
//!
//! `cargo run -- --scene mine` opens it. MINE.md shows how to add an object and a pass.

#![allow(unsafe_code)] // every raw OpenGL call is unsafe

use anyhow::Result;
use assets::mesh::shapes;
use gl::Geometry;
use glam::{Mat4, Vec3};
use glow::HasContext;
use kit::{Frame, ProgramFiles, Scene, Setup};

struct Mine {
    cube: Geometry,
    stripes: ProgramFiles,
}

/// Runs once, and makes the objects.
pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    Ok(Box::new(Mine {
        cube: Geometry::of_mesh(&setup.gpu, &shapes::cube())?,
        stripes: setup.program(&["mine.vert", "mine.frag"]),
    }))
}

impl Scene for Mine {
    /// Runs for each picture.
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let clip_from_world = frame.clip_from_view(0.1, 100.0) * frame.view_from_world();

        frame.picture.framebuffer.begin([0.1, 0.1, 0.15]);
        // SAFETY: this call is handed no pointer.
        unsafe { frame.gl.enable(glow::CULL_FACE) };

        let program = frame.use_program(&self.stripes)?;
        let world_from_model = Mat4::from_axis_angle(Vec3::Z, -0.3);
        program.set("clipFromModel", clip_from_world * world_from_model);
        self.cube.draw();
        Ok(())
    }
}
