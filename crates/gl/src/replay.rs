//! Making a task's recorded calls on a real context, which is thrown away afterward.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Error, Result, bail, ensure};
use assets::Image;
use glam::UVec2;
use glow::{HasContext, PixelUnpackData};
use glsl::Stage;

use super::bounds;
use super::buffer::Geometry;
use super::context::Gpu;
use super::program::{Compiled, Program};
use super::recording::Call;
use super::target::{Precision, Target};
use super::texture::{Sampling, Texture};
use super::uniform::Value;

/// What comes after a probe's own GLSL. Each vertex is one pixel of a panel.
const VERTEX_MAIN: &str = "
uniform int panel;
flat out vec3 result;
void main() {
    vec2 place = (vec2(gl_VertexID % SIDE, gl_VertexID / SIDE) + 0.5) / float(SIDE);
    result = probe(panel, place);
    gl_Position = vec4(2.0 * place - 1.0, 0.0, 1.0);
}";
const FRAGMENT_STAGE: &str = "#version 330 core
flat in vec3 result;
out vec4 fragColor;
void main() { fragColor = vec4(result, 1.0); }";

/// Makes the calls, and returns the row of `panels` that they draw, each `side` pixels square. If a
/// call is at fault, the error is a [`super::Refusal`].
pub fn replay(gpu: &Gpu, calls: &[Call], panels: u32, side: u32) -> Result<Target> {
    let target = Target::new(gpu, UVec2::new(panels * side, side), Precision::Floats)?;
    target.framebuffer.begin([0.0; 3]);
    let mut replay = Replay {
        gpu,
        side: side as i32,
        geometry: Geometry::undescribed::<u8>(gpu, &[])?,
        program: None,
        textures: BTreeMap::new(),
        locations: BTreeMap::new(),
        enabled: BTreeMap::new(),
        described: BTreeSet::new(),
        unfilled: None,
    };
    for call in calls {
        if call.name.starts_with("probe_") {
            replay.stage(call)?
        } else {
            replay.make(call)?
        }
        if let Err(error) = gpu.check() {
            bail!(call.refusal(&format!("was refused by OpenGL: {}", error.meaning())));
        }
    }
    Ok(target)
}

struct Replay<'a> {
    gpu: &'a Gpu,
    side: i32,
    geometry: Geometry,
    program: Option<Program>,
    /// These two go by the numbers that the recorder made up.
    textures: BTreeMap<u32, Texture>,
    locations: BTreeMap<u32, glow::UniformLocation>,
    /// The attributes that are switched on, each with the call that did it.
    enabled: BTreeMap<u32, &'a Call>,
    described: BTreeSet<u32>,
    /// A call that made room for an image, which no later one has filled.
    unfilled: Option<&'a Call>,
}

impl<'a> Replay<'a> {
    /// Makes one of glow's calls.
    fn make(&mut self, call: &'a Call) -> Result<()> {
        let (gpu, gl) = (self.gpu, &self.gpu.gl);
        let (unsigned, signed) = (|at: usize| call.unsigned(at), |at: usize| call.signed(at));
        let (first, pixels) = (unsigned(0), PixelUnpackData::Slice(call.bytes.as_deref()));
        let program = self.program.as_ref().map(|program| program.handle);
        // SAFETY: the context is current, and every handle is live. Only three of these calls tell
        // OpenGL where to read, and `bounds` has passed them first. It checks the other numbers itself.
        unsafe {
            match call.name.as_str() {
                "create_texture" => {
                    let handle = gl.create_texture().map_err(Error::msg)?;
                    self.textures.insert(first, Texture::owning(gpu, handle, UVec2::ONE));
                }
                "active_texture" => gl.active_texture(first),
                "bind_texture" => {
                    gl.bind_texture(first, self.textures.get(&unsigned(1)).map(|one| one.handle));
                }
                "pixel_store_i32" if first == glow::PACK_ALIGNMENT => {} // that is for reading back
                "pixel_store_i32" => {
                    let is_unpacking =
                        (glow::UNPACK_SWAP_BYTES..=glow::UNPACK_ALIGNMENT).contains(&first);
                    ensure!(is_unpacking, call.refusal("is given no setting of an upload"));
                    gl.pixel_store_i32(first, signed(1));
                }
                "tex_image_2d" => {
                    let [level, stored, width, height, border] = [1, 2, 3, 4, 5].map(signed);
                    let [format, kind] = [6, 7].map(unsigned);
                    bounds::check_image(gpu, call, [width, height], [format, kind])?;
                    if level == 0 {
                        self.unfilled = call.bytes.is_none().then_some(call);
                    }
                    gl.tex_image_2d(
                        first, level, stored, width, height, border, format, kind, pixels,
                    );
                }
                "tex_sub_image_2d" if call.bytes.is_some() => {
                    let [level, x, y, width, height] = [1, 2, 3, 4, 5].map(signed);
                    let [format, kind] = [6, 7].map(unsigned);
                    bounds::check_image(gpu, call, [width, height], [format, kind])?;
                    self.unfilled = None;
                    gl.tex_sub_image_2d(first, level, x, y, width, height, format, kind, pixels);
                }
                "tex_parameter_i32" => gl.tex_parameter_i32(first, unsigned(1), signed(2)),
                "tex_parameter_f32" => gl.tex_parameter_f32(first, unsigned(1), call.float(2)),
                "generate_mipmap" => gl.generate_mipmap(first),
                "use_program" => gl.use_program(program.filter(|_| first != 0)),
                "get_uniform_location" => {
                    let found =
                        program.and_then(|program| gl.get_uniform_location(program, &call.text()));
                    self.locations.extend(found.map(|location| (first, location)));
                }
                "uniform_1_i32" => gl.uniform_1_i32(self.locations.get(&first), signed(1)),
                "uniform_1_u32" => gl.uniform_1_u32(self.locations.get(&first), unsigned(1)),
                "uniform_1_f32" => gl.uniform_1_f32(self.locations.get(&first), call.float(1)),
                "enable_vertex_attrib_array" => {
                    self.enabled.insert(first, call);
                    gl.enable_vertex_attrib_array(first);
                }
                "vertex_attrib_pointer_f32" => {
                    bounds::check_attribute(gpu, call, self.side * self.side)?;
                    self.described.insert(first);
                    let [size, stride, offset] = [1, 4, 5].map(signed);
                    let (kind, is_normalized) = (unsigned(2), unsigned(3) != 0);
                    gl.vertex_attrib_pointer_f32(first, size, kind, is_normalized, stride, offset);
                }
                "bind_buffer" => gl.bind_buffer(first, None),
                "bind_vertex_array" => gl.bind_vertex_array(None),
                "enable" => gl.enable(first),
                _ => {} // the student's own printing
            }
        }
        Ok(())
    }

    /// Does one of the things that a probe asks for.
    fn stage(&mut self, call: &Call) -> Result<()> {
        let bytes = call.bytes.as_deref().unwrap_or_default();
        match call.name.as_str() {
            "probe_program" => self.program = Some(self.build(call)?),
            "probe_texture" if bytes.len() == 4 * 4 * 3 => {
                let levels = [Image::from_bytes([4, 4], 3, bytes)];
                let texture = Texture::new(self.gpu, &levels, Sampling::Data)?;
                self.textures.insert(call.unsigned(0), texture);
            }
            "probe_vertices" => {
                self.geometry = Geometry::undescribed(self.gpu, bytes)?;
                self.enabled.clear();
                self.described.clear();
            }
            "probe_draw" => self.draw(call.signed(0))?,
            _ => {}
        }
        Ok(())
    }

    fn build(&self, call: &Call) -> Result<Program> {
        let (side, unit) = (self.side, call.unsigned(1));
        let vertex =
            format!("#version 330 core\n#define SIDE {side}\n{}{VERTEX_MAIN}", call.text());
        let stages = [
            Compiled::new(self.gpu, Stage::Vertex, &vertex)?,
            Compiled::new(self.gpu, Stage::Fragment, FRAGMENT_STAGE)?,
        ];
        let program = Program::link(self.gpu, &stages, &[])?;
        ensure!(!program.failed, call.refusal(&format!("has errors: {}", stages[0].log.trim())));
        program.activate();
        for sampler in program.samplers() {
            program.set(sampler, Value::Sampler(unit));
        }
        // SAFETY: the context is current.
        unsafe { self.gpu.gl.active_texture(glow::TEXTURE0.saturating_add(unit)) };
        Ok(program)
    }

    fn draw(&self, panel: i32) -> Result<()> {
        if let Some(call) = self.unfilled {
            bail!(call.refusal("is given no pixels, and nothing fills the texture later"));
        }
        if let Some((_, call)) = self.enabled.iter().find(|(at, _)| !self.described.contains(at)) {
            bail!(call.refusal("switches on an attribute that points nowhere"));
        }
        let Some(program) = &self.program else { return Ok(()) };
        program.activate();
        program.set("panel", Value::Int(panel));
        let (gl, side) = (&self.gpu.gl, self.side);
        // SAFETY: each attribute that is on has been found to lie in the buffer, for so many vertices.
        unsafe {
            gl.viewport(panel.saturating_mul(side), 0, side, side);
            gl.bind_vertex_array(Some(self.geometry.array));
            gl.draw_arrays(glow::POINTS, 0, side * side);
        }
        Ok(())
    }
}
