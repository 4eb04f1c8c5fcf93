//! What the driver is, what it can do, and how it fails.

use std::collections::HashSet;
use std::fmt;

use glam::UVec2;
use glow::HasContext;

pub struct Driver {
    pub vendor: String,
    pub renderer: String,
    pub version: String,
    pub extensions: HashSet<String>,
    pub has_tessellation: bool,
    /// Whether the processor draws, and not a graphics card.
    pub is_software: bool,
    /// The most pixels on a side of a texture or a picture.
    pub max_side: u32,
    /// How many samples along a slanted pixel a texture read may take.
    pub anisotropy: f32,
}

impl Driver {
    /// Asks the driver of a context that is current.
    pub(super) fn of(gl: &glow::Context) -> Driver {
        // SAFETY: the context is current, and the queries are GL 3.3's or an extension's that it has.
        unsafe {
            let renderer = gl.get_parameter_string(glow::RENDERER);
            // A graphics card filters anisotropically almost for free. Software pays threefold.
            let is_software = renderer.contains("llvmpipe") || renderer.contains("softpipe");
            let has_anisotropy =
                gl.supported_extensions().contains("GL_EXT_texture_filter_anisotropic");
            let anisotropy = if has_anisotropy && !is_software {
                gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY).min(8.0)
            } else {
                1.0
            };
            Driver {
                vendor: gl.get_parameter_string(glow::VENDOR),
                renderer,
                version: gl.get_parameter_string(glow::VERSION),
                extensions: gl.supported_extensions().clone(),
                has_tessellation: (gl.version().major, gl.version().minor) >= (4, 1),
                is_software,
                max_side: gl.get_parameter_i32(glow::MAX_TEXTURE_SIZE) as u32,
                anisotropy,
            }
        }
    }

    /// Scales a size down, if need be, to one that this driver can draw.
    pub fn fitted(&self, size: UVec2) -> UVec2 {
        let longest = size.max_element().max(self.max_side);
        size.map(|side| {
            (u64::from(side) * u64::from(self.max_side)).div_ceil(longest.into()) as u32
        })
    }
}

impl fmt::Display for Driver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, OpenGL {}", self.renderer, self.version)
    }
}

/// What `glGetError` reported.
#[derive(Debug)]
pub enum DriverError {
    OutOfMemory,
    Other(u32),
}

impl DriverError {
    /// Says what it means about the one call that caused it.
    pub fn meaning(&self) -> &'static str {
        match self {
            DriverError::OutOfMemory | DriverError::Other(glow::OUT_OF_MEMORY) => {
                "it needs more memory than there is"
            }
            DriverError::Other(glow::INVALID_ENUM) => "it takes no such constant (GL_INVALID_ENUM)",
            DriverError::Other(glow::INVALID_VALUE) => {
                "a number is out of range (GL_INVALID_VALUE)"
            }
            DriverError::Other(glow::INVALID_FRAMEBUFFER_OPERATION) => {
                "it cannot use the framebuffer (GL_INVALID_FRAMEBUFFER_OPERATION)"
            }
            DriverError::Other(_) => {
                "its arguments do not fit each other, or what is bound (GL_INVALID_OPERATION)"
            }
        }
    }
}

impl fmt::Display for DriverError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DriverError::OutOfMemory => {
                write!(out, "the driver ran out of memory. Use smaller maps or a smaller --size.")
            }
            DriverError::Other(code) => write!(
                out,
                "OpenGL refused a call, with error {code:#x}: {}. Check any raw calls, and the types of \
                 the shaders' uniforms.",
                self.meaning()
            ),
        }
    }
}

impl std::error::Error for DriverError {}
