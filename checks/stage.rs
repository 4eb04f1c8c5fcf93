//! What a probe that calls OpenGL draws with.
//!
//! glapp gives it a real context, on which a row of square panels is bound: one for each property, in their
//! order. What is on those when `main` ends is compared. The probe may make any other call of its own.

use std::cell::OnceCell;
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

/// A square over the whole viewport, of four vertices in a strip. With `flip` at -1 it is clockwise.
pub const SQUARE: &str = "#version 330 core
uniform float depth = 0.5, flip = 1.0;
out vec2 uv;
void main() {
    uv = vec2(gl_VertexID % 2, gl_VertexID / 2);
    gl_Position = vec4((2.0 * vec3(uv, depth) - 1.0) * vec3(flip, 1.0, 1.0), 1.0);
}";
const PAINT: &str = "#version 330 core
uniform float grey;
out vec4 fragColor;
void main() { fragColor = vec4(grey); }";

pub struct Stage {
    pub gl: Context,
    picture: Option<Framebuffer>,
    panels: i32,
    pub no_attributes: Option<VertexArray>,
    painter: OnceCell<Program>,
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
                painter: OnceCell::new(),
                gl,
            }
        }
    }

    /// Makes a shader, whether or not its text compiles.
    pub fn shader(&self, kind: u32, text: &str) -> Shader {
        unsafe {
            let shader = self.gl.create_shader(kind).unwrap();
            self.gl.shader_source(shader, text);
            self.gl.compile_shader(shader);
            shader
        }
    }

    /// Builds and uses a program from the text of its two stages.
    pub fn program_of(&self, vertex: &str, fragment: &str) -> Program {
        let gl = &self.gl;
        unsafe {
            let program = gl.create_program().unwrap();
            for (kind, text) in [(VERTEX_SHADER, vertex), (FRAGMENT_SHADER, fragment)] {
                let shader = self.shader(kind, text);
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

    /// Fills the panels from the first on, each with the answer to a question.
    pub fn answers(&self, are_so: &[bool]) {
        (0..).zip(are_so).for_each(|(panel, &is_so)| self.answer(panel, is_so));
    }

    /// Makes a framebuffer with floats and depths, as large as a panel. It is left bound and cleared.
    pub fn target(&self) -> Framebuffer {
        self.target_of_height(SIDE)
    }

    pub fn target_of_height(&self, height: i32) -> Framebuffer {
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
                gl.renderbuffer_storage(RENDERBUFFER, format, SIDE, height);
                gl.framebuffer_renderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, storage);
            }
            gl.viewport(0, 0, SIDE, height);
            self.fill(0.0, 1.0);
            target
        }
    }

    /// Runs a whole pass on a new [`Stage::target`], and returns the pixels that it leaves there.
    pub fn pixels_after(&self, pass: impl FnOnce(Framebuffer)) -> Vec<[f32; 3]> {
        let target = self.target();
        attempt(|| pass(target));
        self.pixels(target)
    }

    /// Does the same, and fills a panel with them.
    pub fn pass(&self, panel: i32, pass: impl FnOnce(Framebuffer)) {
        let (gl, target) = (&self.gl, self.target());
        attempt(|| pass(target));
        self.return_to_picture();
        let (left, right) = (panel * SIDE, (panel + 1) * SIDE);
        unsafe {
            gl.bind_framebuffer(READ_FRAMEBUFFER, Some(target));
            gl.blit_framebuffer(0, 0, SIDE, SIDE, left, 0, right, SIDE, COLOR_BUFFER_BIT, NEAREST);
        }
    }

    /// Sets every colour and every depth of the bound framebuffer.
    pub fn fill(&self, grey: f32, depth: f32) {
        unsafe {
            self.gl.clear_buffer_f32_slice(COLOR, 0, &[grey; 4]);
            self.gl.clear_buffer_f32_slice(DEPTH, 0, &[depth]);
        }
    }

    /// Draws a [`SQUARE`], with whatever tests are on.
    pub fn paint(&self, grey: f32, depth: f32, flip: f32) {
        let (gl, program) =
            (&self.gl, *self.painter.get_or_init(|| self.program_of(SQUARE, PAINT)));
        unsafe {
            gl.use_program(Some(program));
            for (name, value) in [("grey", grey), ("depth", depth), ("flip", flip)] {
                gl.uniform_1_f32(gl.get_uniform_location(program, name).as_ref(), value);
            }
            gl.bind_vertex_array(self.no_attributes);
            gl.draw_arrays(TRIANGLE_STRIP, 0, 4);
        }
    }

    /// Makes a buffer of these words, and leaves it bound.
    pub fn buffer(&self, binding: u32, words: impl IntoIterator<Item = [u8; 4]>) {
        let bytes: Vec<u8> = words.into_iter().flatten().collect();
        unsafe {
            self.gl.bind_buffer(binding, self.gl.create_buffer().ok());
            self.gl.buffer_data_u8_slice(binding, &bytes, STATIC_DRAW);
        }
    }

    /// Makes and binds a vertex array of triangles, with an x and a y at location 0.
    pub fn triangles(&self, corners: &[[f32; 2]], indices: &[u32]) -> VertexArray {
        unsafe {
            let array = self.gl.create_vertex_array().unwrap();
            self.gl.bind_vertex_array(Some(array));
            self.buffer(ARRAY_BUFFER, corners.as_flattened().iter().map(|x| x.to_ne_bytes()));
            self.buffer(ELEMENT_ARRAY_BUFFER, indices.iter().map(|index| index.to_ne_bytes()));
            self.gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 0, 0);
            self.gl.enable_vertex_attrib_array(0);
            array
        }
    }

    /// Asks OpenGL for one number, with a function such as `glGetShaderiv` that takes an object and a name.
    pub fn ask(&self, function: &CStr, object: u32, name: u32) -> u32 {
        type Getter = unsafe extern "system" fn(u32, u32, *mut u32);
        let mut answer = [0; 4];
        unsafe {
            let getter = std::mem::transmute::<*const c_void, Getter>(address_of(function));
            getter(object, name, answer.as_mut_ptr());
        }
        answer[0]
    }

    /// Asks about one level of the bound texture, or of one of its faces.
    pub fn of_level(&self, target: u32, level: i32, name: u32) -> i32 {
        type Getter = unsafe extern "system" fn(u32, i32, u32, *mut i32);
        let (address, mut answer) = (address_of(c"glGetTexLevelParameteriv"), 0);
        unsafe {
            std::mem::transmute::<*const c_void, Getter>(address)(target, level, name, &mut answer)
        };
        answer
    }

    /// Returns the type and the number of what the bound framebuffer has at an attachment.
    pub fn attached_at(&self, attachment: u32) -> (u32, u32) {
        let ask = |name: u32| unsafe {
            self.gl.get_framebuffer_attachment_parameter_i32(FRAMEBUFFER, attachment, name) as u32
        };
        (ask(FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), ask(FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))
    }

    pub fn viewport(&self) -> [i32; 4] {
        let mut viewport = [0; 4];
        unsafe { self.gl.get_parameter_i32_slice(VIEWPORT, &mut viewport) };
        viewport
    }

    /// Returns the framebuffer that draws go to.
    pub fn bound(&self) -> Option<Framebuffer> {
        unsafe { self.gl.get_parameter_framebuffer(DRAW_FRAMEBUFFER_BINDING) }
    }

    /// Reads a panel's pixels, from its bottom row.
    pub fn read(&self, panel: i32) -> Vec<[f32; 3]> {
        self.return_to_picture();
        self.numbers(self.picture, panel * SIDE, RGB).as_chunks().0.to_vec()
    }

    /// Reads a target's pixels in the same way. It changes no setting.
    pub fn pixels(&self, target: Framebuffer) -> Vec<[f32; 3]> {
        self.numbers(Some(target), 0, RGB).as_chunks().0.to_vec()
    }

    /// Tells whether all of a target's pixels have this grey.
    pub fn is_all(&self, target: Framebuffer, grey: f32) -> bool {
        self.pixels(target).as_flattened().iter().all(|found| (found - grey).abs() < 0.01)
    }

    pub fn depths(&self, target: Framebuffer) -> Vec<f32> {
        self.numbers(Some(target), 0, DEPTH_COMPONENT)
    }

    /// Tells whether all of its depths are this one.
    pub fn has_depth(&self, target: Framebuffer, depth: f32) -> bool {
        self.depths(target).iter().all(|found| (found - depth).abs() < 0.01)
    }

    fn numbers(&self, from: Option<Framebuffer>, left: i32, format: u32) -> Vec<f32> {
        let gl = &self.gl;
        let mut bytes = vec![0; PIXELS * if format == RGB { 12 } else { 4 }];
        unsafe {
            let before = gl.get_parameter_framebuffer(READ_FRAMEBUFFER_BINDING);
            gl.bind_framebuffer(READ_FRAMEBUFFER, from);
            gl.read_pixels(
                left,
                0,
                SIDE,
                SIDE,
                format,
                FLOAT,
                PixelPackData::Slice(Some(&mut bytes)),
            );
            gl.bind_framebuffer(READ_FRAMEBUFFER, before);
        }
        bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect()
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
