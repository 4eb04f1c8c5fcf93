//! The probe of task `color-target`. It asks OpenGL how the three objects were set up.

#[allow(unused)]
#[path = "../src/assignment/color_target.rs"]
mod color_target;
#[allow(unused)]
mod probe;

use glam::IVec2;
use glow::*;
use probe::stage::{Stage, attempt};

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let (gl, size) = (&stage.gl, [30 + probe.below(20) as i32, 10 + probe.below(9) as i32]);
    stage.target(); // a task that forgets to bind must not attach to the picture
    let made = attempt(|| unsafe { color_target::color_target(gl, IVec2::from(size)) });
    let Some(Ok(made)) = made else { return };

    unsafe {
        gl.bind_texture(TEXTURE_2D, Some(made.colors));
        gl.bind_renderbuffer(RENDERBUFFER, Some(made.depths));
        gl.bind_framebuffer(FRAMEBUFFER, Some(made.framebuffer));
        let of_level = |name: u32| stage.of_level(TEXTURE_2D, 0, name);
        let setting = |name: u32| gl.get_tex_parameter_i32(TEXTURE_2D, name) as u32;
        let of_depths = |name: u32| gl.get_renderbuffer_parameter_i32(RENDERBUFFER, name);
        stage.answers(&[
            [TEXTURE_WIDTH, TEXTURE_HEIGHT].map(of_level) == size,
            of_level(TEXTURE_BLUE_TYPE) as u32 == FLOAT,
            stage.attached_at(COLOR_ATTACHMENT0) == (TEXTURE, made.colors.0.get()),
            [RENDERBUFFER_WIDTH, RENDERBUFFER_HEIGHT].map(of_depths) == size
                && of_depths(RENDERBUFFER_DEPTH_SIZE) > 0,
            stage.attached_at(DEPTH_ATTACHMENT) == (RENDERBUFFER, made.depths.0.get()),
            [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER].map(setting) == [LINEAR; 2],
            [TEXTURE_WRAP_S, TEXTURE_WRAP_T].map(setting) == [CLAMP_TO_EDGE; 2],
        ]);
    }
}
