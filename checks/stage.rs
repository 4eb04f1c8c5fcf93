//! What a probe that calls OpenGL draws with.
//!
//! glapp gives it a real context, on which a row of square panels is bound: one for each property, in their
//! order. What is on those when `main` ends is compared. The probe may make any other call of its own.

use std::ffi::{CStr, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use glow::*;

/// The pixels on a side of a panel.
pub const SIDE: i32 = 16;
pub const PIXELS: usize = (SIDE * SIDE) as usize;

/// What comes after a probe's own GLSL. Each vertex is one pixel of a panel.
const VERTEX_MAIN: &str = "
uniform ivec2 panelAndCount;
flat out vec3 result;
void main() {
    vec2 place = (vec2(gl_VertexID % SIDE, gl_VertexID / SIDE) + 0.5) / float(SIDE);
    result = probe(panelAndCount.x, place);
    place.x = (float(panelAndCount.x) + place.x) / float(panelAndCount.y);
    gl_Position = vec4(2.0 * place - 1.0, 0.0, 1.0);
}";
const FRAGMENT_STAGE: &str = "#version 330 core
flat in vec3 result;
out vec4 fragColor;
void main() { fragColor = vec4(result, 1.0); }";

pub struct Stage {
    pub gl: Context,
    picture: Option<Framebuffer>,
    panels: i32,
    no_attributes: Option<VertexArray>,
}

/// Finds one of OpenGL's functions, even one that glow lacks.
pub fn address_of(name: &CStr) -> *const c_void {
    let watcher = watch::watcher().expect("this probe's task needs `calls-gl = true`");
    unsafe { (watcher.address_of)(name.as_ptr()) }
}

/// Runs a task's code. Returns `None` if it panics, so that the probe can go on to what else is right.
pub fn attempt<T>(task: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(task)).ok()
}

impl Stage {
    pub fn start() -> Stage {
        unsafe {
            let (gl, mut viewport) = (Context::from_loader_function_cstr(address_of), [0; 4]);
            gl.get_parameter_i32_slice(VIEWPORT, &mut viewport);
            let picture = gl.get_parameter_framebuffer(DRAW_FRAMEBUFFER_BINDING);
            Stage {
                picture,
                panels: viewport[2] / SIDE,
                no_attributes: gl.create_vertex_array().ok(),
                gl,
            }
        }
    }

    /// Builds and uses a program from the text of its two stages.
    pub fn program_of(&self, vertex: &str, fragment: &str) -> Program {
        let gl = &self.gl;
        unsafe {
            let program = gl.create_program().unwrap();
            for (kind, text) in [(VERTEX_SHADER, vertex), (FRAGMENT_SHADER, fragment)] {
                let shader = gl.create_shader(kind).unwrap();
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                assert!(gl.get_shader_compile_status(shader), "{}", gl.get_shader_info_log(shader));
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            gl.use_program(Some(program));
            program
        }
    }

    /// Builds and uses a program for [`Stage::draw`]. `glsl` is for the vertex stage, and defines
    /// `vec3 probe(int panel, vec2 place)`.
    pub fn program(&self, glsl: &str) -> Program {
        self.program_of(
            &format!("#version 330 core\n#define SIDE {SIDE}\n{glsl}{VERTEX_MAIN}"),
            FRAGMENT_STAGE,
        )
    }

    /// Makes a square texture from RGBA bytes, with mipmaps. It is left unbound.
    pub fn texture(&self, bytes: &[u8]) -> Texture {
        let (gl, side) = (&self.gl, (bytes.len() / 4).isqrt() as i32);
        let (stored, pixels) = (RGBA8 as i32, PixelUnpackData::Slice(Some(bytes)));
        unsafe {
            let texture = gl.create_texture().unwrap();
            gl.bind_texture(TEXTURE_2D, Some(texture));
            gl.tex_image_2d(TEXTURE_2D, 0, stored, side, side, 0, RGBA, UNSIGNED_BYTE, pixels);
            gl.generate_mipmap(TEXTURE_2D);
            gl.bind_texture(TEXTURE_2D, None);
            texture
        }
    }

    /// Fills a panel with what the program's `probe` returns. A vertex array needs [`PIXELS`] vertices.
    pub fn draw(&self, panel: i32, program: Program, vertices: Option<VertexArray>) {
        let gl = &self.gl;
        self.return_to_picture();
        unsafe {
            gl.use_program(Some(program));
            let location = gl.get_uniform_location(program, "panelAndCount");
            gl.uniform_2_i32(location.as_ref(), panel, self.panels);
            gl.bind_vertex_array(vertices.or(self.no_attributes));
            gl.draw_arrays(POINTS, 0, SIDE * SIDE);
        }
    }

    /// Fills a panel with the answer to a question.
    pub fn answer(&self, panel: i32, is_so: bool) {
        self.return_to_picture();
        unsafe {
            self.gl.enable(SCISSOR_TEST);
            self.gl.scissor(panel * SIDE, 0, SIDE, SIDE);
            self.gl.clear_buffer_f32_slice(COLOR, 0, &[f32::from(is_so); 4]);
            self.gl.disable(SCISSOR_TEST);
        }
    }

    /// Runs a whole pass, and fills a panel with what that leaves on the framebuffer that it is handed.
    /// That one is bound and cleared, is as large as a panel, and has floats and depths.
    pub fn pass(&self, panel: i32, pass: impl FnOnce(Framebuffer)) {
        let gl = &self.gl;
        self.return_to_picture();
        unsafe {
            let target = gl.create_framebuffer().unwrap();
            gl.bind_framebuffer(FRAMEBUFFER, Some(target));
            for (attachment, format) in
                [(COLOR_ATTACHMENT0, RGBA32F), (DEPTH_ATTACHMENT, DEPTH_COMPONENT24)]
            {
                let storage = gl.create_renderbuffer().ok();
                gl.bind_renderbuffer(RENDERBUFFER, storage);
                gl.renderbuffer_storage(RENDERBUFFER, format, SIDE, SIDE);
                gl.framebuffer_renderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, storage);
            }
            gl.viewport(0, 0, SIDE, SIDE);
            gl.clear_buffer_f32_slice(COLOR, 0, &[0.0; 4]);
            gl.clear_buffer_f32_slice(DEPTH, 0, &[1.0]);
            attempt(|| pass(target));

            self.return_to_picture();
            gl.bind_framebuffer(READ_FRAMEBUFFER, Some(target));
            let (left, right) = (panel * SIDE, (panel + 1) * SIDE);
            gl.blit_framebuffer(0, 0, SIDE, SIDE, left, 0, right, SIDE, COLOR_BUFFER_BIT, NEAREST);
        }
    }

    /// Reads a panel's pixels, from its bottom row.
    pub fn read(&self, panel: i32) -> Vec<[f32; 3]> {
        let mut bytes = vec![0; PIXELS * size_of::<[f32; 3]>()];
        self.return_to_picture();
        let room = PixelPackData::Slice(Some(&mut bytes));
        unsafe { self.gl.read_pixels(panel * SIDE, 0, SIDE, SIDE, RGB, FLOAT, room) };
        let floats: Vec<f32> =
            bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect();
        floats.as_chunks().0.to_vec()
    }

    /// Binds the panels again, and undoes any setting of a task's that would keep a draw from them.
    fn return_to_picture(&self) {
        let gl = &self.gl;
        unsafe {
            gl.bind_framebuffer(FRAMEBUFFER, self.picture);
            gl.viewport(0, 0, self.panels * SIDE, SIDE);
            for capability in
                [BLEND, CULL_FACE, DEPTH_TEST, RASTERIZER_DISCARD, SCISSOR_TEST, STENCIL_TEST]
            {
                gl.disable(capability);
            }
            gl.color_mask(true, true, true, true);
            gl.depth_mask(true);
        }
    }
}
