//! Images in the GPU's memory.

use anyhow::{Error, Result, ensure};
use glam::UVec2;
use glow::{HasContext, PixelUnpackData, TEXTURE_2D, UNPACK_ALIGNMENT};

use super::context::Gpu;
use crate::asset::image::Image;
use crate::asset::wrap::Wrap;

/// How a texture is stored and read.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    /// Decoded from sRGB, and blended between mip levels.
    Srgb,
    /// As stored, and blended between mip levels.
    Data,
    /// As stored, from the nearest mip level alone. That halves the cost of a read in a search.
    OneLevel,
}

pub struct Texture {
    pub(super) gpu: Gpu,
    pub(super) handle: glow::Texture,
    /// Of its largest level.
    pub size: UVec2,
    pub(super) holds_depths: bool,
}

impl Texture {
    pub(super) fn owning(gpu: &Gpu, handle: glow::Texture, size: UVec2) -> Texture {
        Texture { gpu: gpu.clone(), handle, size, holds_depths: false }
    }

    /// Makes an empty texture, and leaves it bound to unit 0, which no sampler is fed from. The
    /// caller unbinds it.
    pub(super) fn unfilled(gpu: &Gpu, size: UVec2) -> Result<Texture> {
        // SAFETY: the context is current, and the handle is new.
        unsafe {
            let handle = gpu.gl.create_texture().map_err(Error::msg)?;
            gpu.gl.active_texture(glow::TEXTURE0);
            gpu.gl.bind_texture(TEXTURE_2D, Some(handle));
            Ok(Texture::owning(gpu, handle, size))
        }
    }

    /// Uploads mip levels, the largest first. They have 1, 3 or 4 channels of 8 or 16 bits.
    pub fn new(gpu: &Gpu, levels: &[Image], sampling: Sampling) -> Result<Texture> {
        let Image { width, height, channels, max, .. } = levels[0];
        let limit = gpu.driver.max_side as usize;
        ensure!(
            width.max(height) <= limit,
            "it is {width}x{height}, and this driver stops at {limit} on a side. Scale it down."
        );
        let stored = match (sampling, channels, max) {
            (Sampling::Srgb, _, _) => glow::SRGB8_ALPHA8,
            (_, 1, _) => glow::R16,
            (_, _, 255) => glow::RGBA8,
            _ => glow::RGBA16,
        };
        let layout = [glow::RED, glow::RG, glow::RGB, glow::RGBA][channels - 1];
        let minify = match sampling {
            Sampling::OneLevel => glow::LINEAR_MIPMAP_NEAREST,
            _ => glow::LINEAR_MIPMAP_LINEAR,
        };

        let size = UVec2::new(width as u32, height as u32);
        let (gl, texture) = (&gpu.gl, Texture::unfilled(gpu, size)?);
        // SAFETY: the context is current. Each level's bytes are asserted to match its size, and
        // with an alignment of 1 GL reads no padding.
        unsafe {
            gl.pixel_store_i32(UNPACK_ALIGNMENT, 1);
            for (index, level) in (0..).zip(levels) {
                assert_eq!(level.samples.len(), level.width * level.height * channels);
                let (kind, bytes) = rows_from_bottom(level);
                let (width, height) = (level.width as i32, level.height as i32);
                let pixels = PixelUnpackData::Slice(Some(&bytes));
                gl.tex_image_2d(
                    TEXTURE_2D,
                    index,
                    stored as i32,
                    width,
                    height,
                    0,
                    layout,
                    kind,
                    pixels,
                );
            }
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MAX_LEVEL, levels.len() as i32 - 1);
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, minify as i32);
            if sampling != Sampling::OneLevel && gpu.driver.anisotropy > 1.0 {
                gl.tex_parameter_f32(
                    TEXTURE_2D,
                    glow::TEXTURE_MAX_ANISOTROPY,
                    gpu.driver.anisotropy,
                );
            }
            gl.bind_texture(TEXTURE_2D, None);
            Ok(texture)
        }
    }

    /// Binds the texture, and says what lies beyond its border: across, and then up. At first it repeats.
    pub fn bind_wrapped(&self, unit: u32, wrap: [Wrap; 2]) {
        self.bind(unit);
        for (axis, wrap) in [glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T].into_iter().zip(wrap) {
            let mode = match wrap {
                Wrap::Repeat => glow::REPEAT,
                Wrap::Mirror => glow::MIRRORED_REPEAT,
                Wrap::Clamp => glow::CLAMP_TO_EDGE,
            };
            // SAFETY: the context is current, and this texture is bound.
            unsafe { self.gpu.gl.tex_parameter_i32(TEXTURE_2D, axis, mode as i32) };
        }
    }
}

/// Returns GL's name for the samples' type, and their bytes with the rows flipped. GL's first row
/// is v = 0, which is a file's last.
pub(super) fn rows_from_bottom(image: &Image) -> (u32, Vec<u8>) {
    let is_wide = image.max > 255;
    let mut bytes = Vec::with_capacity(image.samples.len() * if is_wide { 2 } else { 1 });
    for y in (0..image.height).rev() {
        if is_wide {
            bytes.extend_from_slice(bytemuck::cast_slice(image.row(y)));
        } else {
            bytes.extend(image.row(y).iter().map(|&sample| sample as u8));
        }
    }
    (if is_wide { glow::UNSIGNED_SHORT } else { glow::UNSIGNED_BYTE }, bytes)
}

impl Drop for Texture {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_texture(self.handle) }
    }
}
