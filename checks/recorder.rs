//! A stand-in for the crate glow, with the same names and signatures for as much as it has.
//!
//! It draws nothing. Each call prints `NAME FILE:LINE NUMBER...`, and then any bytes, in hex after
//! an `x`. glapp makes those calls on a real context, and src/gl/replay.rs checks them on the way.

use std::num::NonZeroU32;
use std::panic::Location;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use super::{Probe, print_signed};

macro_rules! constants {
    ($($name:ident $value:literal)*) => { $(pub const $name: u32 = $value;)* };
}

constants! {
    NO_ERROR 0 BYTE 0x1400 UNSIGNED_BYTE 0x1401 SHORT 0x1402 UNSIGNED_SHORT 0x1403 INT 0x1404
    UNSIGNED_INT 0x1405 FLOAT 0x1406 DOUBLE 0x140A HALF_FLOAT 0x140B ARRAY_BUFFER 0x8892

    TEXTURE 0x1702 TEXTURE_1D 0x0DE0 TEXTURE_2D 0x0DE1 TEXTURE_3D 0x806F TEXTURE0 0x84C0
    TEXTURE1 0x84C1 TEXTURE2 0x84C2 TEXTURE3 0x84C3 TEXTURE4 0x84C4 TEXTURE5 0x84C5
    TEXTURE6 0x84C6 TEXTURE7 0x84C7

    RED 0x1903 RG 0x8227 RGB 0x1907 RGBA 0x1908 BGR 0x80E0 BGRA 0x80E1 R8 0x8229 RG8 0x822B
    RG16 0x822C RG16F 0x822F RG32F 0x8230 RG8_SNORM 0x8F95 RGB8 0x8051 RGBA8 0x8058 SRGB 0x8C40
    SRGB8 0x8C41 SRGB_ALPHA 0x8C42 SRGB8_ALPHA8 0x8C43

    TEXTURE_MAG_FILTER 0x2800 TEXTURE_MIN_FILTER 0x2801 TEXTURE_WRAP_S 0x2802 TEXTURE_WRAP_T 0x2803
    TEXTURE_WRAP_R 0x8072 TEXTURE_BASE_LEVEL 0x813C TEXTURE_MAX_LEVEL 0x813D NEAREST 0x2600
    LINEAR 0x2601 NEAREST_MIPMAP_NEAREST 0x2700 LINEAR_MIPMAP_NEAREST 0x2701
    NEAREST_MIPMAP_LINEAR 0x2702 LINEAR_MIPMAP_LINEAR 0x2703 REPEAT 0x2901 CLAMP_TO_BORDER 0x812D
    CLAMP_TO_EDGE 0x812F MIRRORED_REPEAT 0x8370

    UNPACK_ROW_LENGTH 0x0CF2 UNPACK_SKIP_ROWS 0x0CF3 UNPACK_SKIP_PIXELS 0x0CF4
    UNPACK_ALIGNMENT 0x0CF5 PACK_ALIGNMENT 0x0D05
}

/// The number by which a recorded call names an object. This trait is not glow's.
pub trait Handle: Copy + std::fmt::Debug + Eq {
    fn new(name: NonZeroU32) -> Self;
    fn number(self) -> u32;
}

macro_rules! handles {
    ($($alias:ident $native:ident)*) => {
        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $native(pub NonZeroU32);
            pub type $alias = $native;

            impl Handle for $native {
                fn new(name: NonZeroU32) -> $native { $native(name) }
                fn number(self) -> u32 { self.0.get() }
            }
        )*

        impl HasContext for Context {
            $(type $alias = $native;)*
        }
    };
}

handles! {
    Texture NativeTexture Program NativeProgram Buffer NativeBuffer VertexArray NativeVertexArray
    UniformLocation NativeUniformLocation
}

pub enum PixelUnpackData<'a> {
    BufferOffset(u32),
    Slice(Option<&'a [u8]>),
}

pub struct Context;

/// Prints one call, with the place that it was made from. Its numbers may be of any type.
macro_rules! record {
    ($name:literal $(, $number:expr)* $(; $bytes:expr)?) => {{
        let place = Location::caller();
        let words: Vec<String> = vec![$(format!(" {}", $number),)* $(hex($bytes))?];
        print_signed(&format!("{} {}:{}{}", $name, place.file(), place.line(), words.concat()));
    }};
}

fn hex(bytes: Option<&[u8]>) -> String {
    let digits = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    bytes.map(|bytes| format!(" x{}", digits(bytes))).unwrap_or_default()
}

#[allow(clippy::missing_safety_doc, clippy::too_many_arguments)]
#[rustfmt::skip]
pub trait HasContext {
    type Texture: Handle;
    type Program: Handle;
    type Buffer: Handle;
    type VertexArray: Handle;
    type UniformLocation: Handle;

    #[track_caller]
    unsafe fn create_texture(&self) -> Result<Self::Texture, String> {
        let name = new_name();
        record!("create_texture", name);
        Ok(Handle::new(name))
    }

    #[track_caller]
    unsafe fn active_texture(&self, unit: u32) {
        record!("active_texture", unit);
    }

    #[track_caller]
    unsafe fn bind_texture(&self, target: u32, texture: Option<Self::Texture>) {
        record!("bind_texture", target, texture.map_or(0, Handle::number));
    }

    #[track_caller]
    unsafe fn pixel_store_i32(&self, parameter: u32, value: i32) {
        record!("pixel_store_i32", parameter, value);
    }

    #[track_caller]
    unsafe fn tex_image_2d(&self, target: u32, level: i32, internal_format: i32, width: i32,
                           height: i32, border: i32, format: u32, kind: u32, pixels: PixelUnpackData) {
        record!("tex_image_2d", target, level, internal_format, width, height, border, format, kind;
                bytes_of(pixels));
    }

    #[track_caller]
    unsafe fn tex_sub_image_2d(&self, target: u32, level: i32, x: i32, y: i32, width: i32,
                               height: i32, format: u32, kind: u32, pixels: PixelUnpackData) {
        record!("tex_sub_image_2d", target, level, x, y, width, height, format, kind;
                bytes_of(pixels).or(Some(&[])));
    }

    #[track_caller]
    unsafe fn tex_parameter_i32(&self, target: u32, parameter: u32, value: i32) {
        record!("tex_parameter_i32", target, parameter, value);
    }

    #[track_caller]
    unsafe fn tex_parameter_f32(&self, target: u32, parameter: u32, value: f32) {
        record!("tex_parameter_f32", target, parameter, value);
    }

    #[track_caller]
    unsafe fn generate_mipmap(&self, target: u32) {
        record!("generate_mipmap", target);
    }

    #[track_caller]
    unsafe fn use_program(&self, program: Option<Self::Program>) {
        record!("use_program", program.map_or(0, Handle::number));
    }

    #[track_caller]
    unsafe fn get_uniform_location(&self, _: Self::Program, name: &str) -> Option<Self::UniformLocation> {
        let is_declared = SHADER.lock().is_ok_and(|text| text.contains(&format!("sampler2D {name};")));
        let location = is_declared.then(new_name)?;
        record!("get_uniform_location", location; Some(name.as_bytes()));
        Some(Handle::new(location))
    }

    #[track_caller]
    unsafe fn uniform_1_i32(&self, location: Option<&Self::UniformLocation>, x: i32) {
        record!("uniform_1_i32", location.copied().map_or(0, Handle::number), x);
    }

    #[track_caller]
    unsafe fn uniform_1_u32(&self, location: Option<&Self::UniformLocation>, x: u32) {
        record!("uniform_1_u32", location.copied().map_or(0, Handle::number), x);
    }

    #[track_caller]
    unsafe fn uniform_1_f32(&self, location: Option<&Self::UniformLocation>, x: f32) {
        record!("uniform_1_f32", location.copied().map_or(0, Handle::number), x);
    }

    #[track_caller]
    unsafe fn enable_vertex_attrib_array(&self, index: u32) {
        record!("enable_vertex_attrib_array", index);
    }

    #[track_caller]
    unsafe fn vertex_attrib_pointer_f32(&self, index: u32, size: i32, kind: u32, normalized: bool,
                                        stride: i32, offset: i32) {
        record!("vertex_attrib_pointer_f32", index, size, kind, u8::from(normalized), stride, offset);
    }

    /// A task is handed no buffer and no array, so it can only unbind them.
    #[track_caller]
    unsafe fn bind_buffer(&self, target: u32, _: Option<Self::Buffer>) {
        record!("bind_buffer", target);
    }

    #[track_caller]
    unsafe fn bind_vertex_array(&self, _: Option<Self::VertexArray>) {
        record!("bind_vertex_array");
    }

    #[track_caller]
    unsafe fn enable(&self, parameter: u32) {
        record!("enable", parameter);
    }

    /// glapp itself asks after every call, and stops at the first error.
    unsafe fn get_error(&self) -> u32 {
        NO_ERROR
    }
}

/// With no buffer bound, an offset is a pointer to nothing of the task's. It counts as no bytes.
fn bytes_of(pixels: PixelUnpackData<'_>) -> Option<&[u8]> {
    match pixels {
        PixelUnpackData::Slice(bytes) => bytes,
        PixelUnpackData::BufferOffset(0) => None,
        PixelUnpackData::BufferOffset(_) => Some(&[]),
    }
}

fn new_name() -> NonZeroU32 {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    NonZeroU32::MIN.saturating_add(COUNT.fetch_add(1, Ordering::Relaxed))
}

// The rest is not glow's. With it a probe sets the stage, and draws.

/// A draw has one vertex for each pixel of a panel.
pub const VERTICES: usize = 256;

static SHADER: Mutex<&str> = Mutex::new("");

impl Probe {
    /// Builds and uses a program. `shader` is GLSL for the vertex stage that defines
    /// `vec3 probe(int panel, vec2 place)`. Each sampler starts on `unit`, which becomes the active one.
    pub fn program(&self, shader: &'static str, unit: u32) -> Program {
        if let Ok(mut kept) = SHADER.lock() {
            *kept = shader;
        }
        let name = new_name();
        record!("probe_program", name, unit; Some(shader.as_bytes()));
        NativeProgram(name)
    }

    /// Makes a texture of 4 by 4 from RGB bytes, and leaves it unbound.
    pub fn texture(&self, bytes: &[u8]) -> Texture {
        let name = new_name();
        record!("probe_texture", name; Some(bytes));
        NativeTexture(name)
    }

    /// Puts a texture on the active unit.
    pub fn feed(&self, texture: Option<Texture>) {
        record!("bind_texture", TEXTURE_2D, texture.map_or(0, Handle::number));
    }

    /// Fills a buffer with [`VERTICES`] vertices, and leaves it bound.
    pub fn vertices(&self, bytes: &[u8]) {
        record!("probe_vertices"; Some(bytes));
    }

    /// Puts back what a task may count on at its start: OpenGL's own row alignment, and no texture.
    pub fn reset(&self) {
        record!("pixel_store_i32", UNPACK_ALIGNMENT, 4);
        self.feed(None);
    }

    pub fn draw(&self, panel: u32) {
        record!("probe_draw", panel);
    }
}
