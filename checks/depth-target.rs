//! The probe of task `depth-target`. It asks OpenGL how the texture and the framebuffer were set up.

#[allow(unused)]
#[path = "../src/assignment/depth_target.rs"]
mod depth_target;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::{Stage, attempt};

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let (gl, side) = (&stage.gl, 20 + probe.below(20) as i32);
    stage.target(); // a task that forgets to bind must not attach to the picture
    let made = attempt(|| unsafe { depth_target::depth_target(gl, side) });
    let Some(Ok((framebuffer, texture))) = made else { return };

    unsafe {
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
        let of_level = |name: u32| stage.of_level(TEXTURE_2D, 0, name);
        let setting = |name: u32| gl.get_tex_parameter_i32(TEXTURE_2D, name) as u32;
        stage.answers(&[
            [TEXTURE_WIDTH, TEXTURE_HEIGHT].map(of_level) == [side; 2]
                && of_level(TEXTURE_DEPTH_SIZE) > 0,
            stage.attached_at(DEPTH_ATTACHMENT) == (TEXTURE, texture.0.get()),
            [DRAW_BUFFER, READ_BUFFER].map(|name| gl.get_parameter_i32(name) as u32) == [NONE; 2],
            [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER].map(setting) == [NEAREST; 2],
            [TEXTURE_WRAP_S, TEXTURE_WRAP_T].map(setting) == [CLAMP_TO_BORDER; 2],
            f32::from_bits(stage.ask(c"glGetTexParameterfv", TEXTURE_2D, TEXTURE_BORDER_COLOR))
                == 1.0,
            setting(TEXTURE_COMPARE_MODE) == NONE,
        ]);
    }
}
