//! Two passes of nothing but raw calls, as a tutorial writes them. The first paints a texture's colour on a
//! square, and the second halves that. The variable SLIP names a mistake to make.

#![allow(unsafe_code)]

use anyhow::Result;
use glow::*;
use kit::{Frame, Scene, Setup};

const VERTEX: &str = "#version 330 core
layout(location = 0) in vec2 place;
layout(location = 1) in vec2 corner;
uniform float depth;
out vec2 uv;
void main() { uv = corner; gl_Position = vec4(place, depth, 1.0); }";

const FRAGMENT: &str = "#version 330 core
uniform sampler2D map;
uniform float gain;
in vec2 uv;
out vec4 color;
void main() {
    color = gain * texture(map, uv);
    for (int turn = 0; turn < 2; turn += STEP) color.a += 1.0;
}";

struct Raw {
    program: Program,
    square: VertexArray,
    paint: Texture,
    between: Texture,
    framebuffer: Framebuffer,
}

fn slips(name: &str) -> bool {
    std::env::var("SLIP").is_ok_and(|slip| slip == name)
}

/// Returns the `right` value, unless that is the slip to make.
fn or<T>(right: T, name: &str, wrong: T) -> T {
    if slips(name) { wrong } else { right }
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    let gl = &setup.gpu.gl;
    unsafe {
        let program = gl.create_program().unwrap();
        let fragment = FRAGMENT.replace("STEP", or("1", "endless", "0"));
        for (kind, text) in [(VERTEX_SHADER, VERTEX), (FRAGMENT_SHADER, &fragment)] {
            let shader = gl.create_shader(kind).unwrap();
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            gl.attach_shader(program, shader);
            gl.delete_shader(shader);
        }
        gl.link_program(program);

        let square = gl.create_vertex_array().unwrap();
        let corners = [[0.0_f32, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
        let floats = corners.map(|[u, v]| [2.0 * u - 1.0, 2.0 * v - 1.0, u, v]).concat();
        let bytes: Vec<u8> = floats.iter().flat_map(|float| float.to_ne_bytes()).collect();
        gl.bind_vertex_array(Some(square));
        gl.bind_buffer(ARRAY_BUFFER, gl.create_buffer().ok());
        gl.buffer_data_u8_slice(ARRAY_BUFFER, &bytes, STATIC_DRAW);
        gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 16, 0);
        gl.vertex_attrib_pointer_f32(1, 2, FLOAT, false, 16, or(8, "past-buffer", 1 << 30));
        for location in 0..or(2, "disabled", 1) {
            gl.enable_vertex_attrib_array(location);
        }

        let pixels = [255, 51, 0, 255].repeat(or(4, "short-slice", 3));
        let paint = texture(gl, 2, Some(&pixels));
        if !slips("no-mipmaps") {
            gl.generate_mipmap(TEXTURE_2D);
        }
        let between = texture(gl, 4, None);
        gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_MIN_FILTER, or(LINEAR, "refused", REPEAT) as i32);
        let framebuffer = gl.create_framebuffer().unwrap();
        let point = or(COLOR_ATTACHMENT0, "incomplete-target", DEPTH_ATTACHMENT);
        gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
        gl.framebuffer_texture_2d(FRAMEBUFFER, point, TEXTURE_2D, Some(between), 0);
        Ok(Box::new(Raw { program, square, paint, between, framebuffer }))
    }
}

unsafe fn texture(gl: &Context, side: i32, bytes: Option<&[u8]>) -> Texture {
    let pixels = PixelUnpackData::Slice(bytes);
    unsafe {
        let texture = gl.create_texture().unwrap();
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.tex_image_2d(TEXTURE_2D, 0, RGBA8 as i32, side, side, 0, RGBA, UNSIGNED_BYTE, pixels);
        texture
    }
}

impl Scene for Raw {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let gl = frame.gl;
        unsafe {
            let at = |name: &str| gl.get_uniform_location(self.program, name);
            gl.use_program(Some(self.program));
            gl.bind_vertex_array(Some(self.square));
            gl.active_texture(TEXTURE2);
            if !slips("unset-sampler") {
                gl.uniform_1_i32(at("map").as_ref(), or(2, "other-unit", 3));
            }
            if !slips("unset-uniform") {
                gl.uniform_1_f32(at("depth").as_ref(), or(0.5, "clipped", 1.5));
            }

            gl.bind_framebuffer(FRAMEBUFFER, Some(self.framebuffer));
            gl.viewport(0, 0, or(4, "viewport", 8), 4);
            gl.bind_texture(TEXTURE_2D, Some(or(self.paint, "feedback", self.between)));
            gl.uniform_1_f32(at(or("gain", "no-location", "gian")).as_ref(), 1.0);
            gl.draw_arrays(TRIANGLE_STRIP, 0, 4);

            frame.picture.framebuffer.begin([0.0; 3]);
            gl.enable(CULL_FACE);
            gl.front_face(or(CCW, "culled", CW));
            gl.depth_func(or(LESS, "depth", GREATER));
            gl.bind_texture(TEXTURE_2D, Some(self.between));
            gl.uniform_1_f32(at("gain").as_ref(), 0.5);
            gl.draw_arrays(TRIANGLE_STRIP, 0, 4_i32);
        }
        Ok(())
    }
}
