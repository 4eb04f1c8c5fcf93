//! Images in the GPU's memory.

use anyhow::{Error, Result, ensure};
use assets::{Image, Wrap};
use glam::UVec2;
use glow::{HasContext, PixelUnpackData, TEXTURE_2D, TEXTURE_CUBE_MAP};

use crate::Gpu;

/// The last texture unit that OpenGL promises. Textures are made and changed there, which disturbs no sampler.
pub(crate) const SPARE_UNIT: u32 = 47;

/// How a texture is stored and read.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    /// Decoded from sRGB, and blended between mip levels.
    Srgb,
    /// As stored, and blended between mip levels.
    Data,
    /// As stored, from the nearest mip level alone. That halves the cost of a read.
    OneLevel,
}

pub struct Texture {
    gpu: Gpu,
    pub handle: glow::Texture,
    /// `TEXTURE_2D` or `TEXTURE_CUBE_MAP`.
    kind: u32,
    /// Of its largest level.
    pub size: UVec2,
}

impl Texture {
    /// Takes over a 2D texture that raw calls have made.
    pub fn owning(gpu: &Gpu, handle: glow::Texture, size: UVec2) -> Texture {
        Texture { gpu: gpu.clone(), handle, kind: TEXTURE_2D, size }
    }

    fn unfilled(gpu: &Gpu, size: UVec2) -> Result<Texture> {
        // SAFETY: the context is current.
        let handle = unsafe { gpu.gl.create_texture() }.map_err(Error::msg)?;
        Ok(Texture::owning(gpu, handle, size))
    }

    /// Makes one for a framebuffer to draw on. `format` is GL's internal format, format and type.
    pub(crate) fn blank(gpu: &Gpu, size: UVec2, format: [u32; 3], filter: u32) -> Result<Texture> {
        let texture = Texture::unfilled(gpu, size)?;
        let ([stored, layout, kind], [width, height]) = (format, size.as_ivec2().to_array());
        // SAFETY: `edit` binds the texture, and GL is given no pixels to read.
        texture.edit(|gl| unsafe {
            let none = PixelUnpackData::Slice(None);
            gl.tex_image_2d(TEXTURE_2D, 0, stored as i32, width, height, 0, layout, kind, none);
        });
        texture.set_parameter(glow::TEXTURE_MIN_FILTER, filter);
        texture.set_parameter(glow::TEXTURE_MAG_FILTER, filter);
        texture.set_wrap([Wrap::Clamp; 2]);
        Ok(texture)
    }

    /// Uploads mip levels, the largest first. They have 1 to 4 channels of 8 or 16 bits.
    pub fn new(gpu: &Gpu, levels: &[Image], sampling: Sampling) -> Result<Texture> {
        let texture = Texture::unfilled(gpu, checked_size(gpu, &levels[0])?)?;
        for (level, image) in (0..).zip(levels) {
            texture.upload(TEXTURE_2D, level, image, sampling);
        }
        texture.set_filter(sampling, levels.len());
        Ok(texture)
    }

    /// Uploads a cube map's square faces, in the order +X, -X, +Y, -Y, +Z, -Z.
    pub fn cube(gpu: &Gpu, faces: &[Image; 6], sampling: Sampling) -> Result<Texture> {
        let mut texture = Texture::unfilled(gpu, checked_size(gpu, &faces[0])?)?;
        texture.kind = TEXTURE_CUBE_MAP;
        for (face, image) in (glow::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(faces) {
            ensure!(
                image.size() == [faces[0].width; 2],
                "a cube map's faces must be squares of one size."
            );
            // Unlike a 2D texture, a face has its top row first.
            let rows = image.samples.rchunks(image.width * image.channels);
            let flipped = Image { samples: rows.flatten().copied().collect(), ..*image };
            texture.upload(face, 0, &flipped, sampling);
        }
        texture.set_filter(sampling, 1);
        texture.set_wrap([Wrap::Clamp; 2]);
        Ok(texture)
    }

    fn upload(&self, face: u32, level: i32, image: &Image, sampling: Sampling) {
        let stored = match (sampling, image.channels, image.max) {
            (Sampling::Srgb, _, _) => glow::SRGB8_ALPHA8,
            (_, 1, _) => glow::R16,
            (_, _, 255) => glow::RGBA8,
            _ => glow::RGBA16,
        };
        let layout = [glow::RED, glow::RG, glow::RGB, glow::RGBA][image.channels - 1];
        assert_eq!(image.samples.len(), image.width * image.height * image.channels);
        let (kind, bytes) = rows_from_bottom(image);
        let (width, height) = (image.width as i32, image.height as i32);
        // SAFETY: `edit` binds the texture and expects no padding. By the assertion, the bytes fill the level.
        self.edit(|gl| unsafe {
            let pixels = PixelUnpackData::Slice(Some(&bytes));
            gl.tex_image_2d(face, level, stored as i32, width, height, 0, layout, kind, pixels);
        });
    }

    fn set_filter(&self, sampling: Sampling, level_count: usize) {
        let minify = match sampling {
            Sampling::OneLevel => glow::LINEAR_MIPMAP_NEAREST,
            _ => glow::LINEAR_MIPMAP_LINEAR,
        };
        let anisotropy = self.gpu.driver.anisotropy;
        // SAFETY: `edit` binds the texture.
        self.edit(|gl| unsafe {
            gl.tex_parameter_i32(self.kind, glow::TEXTURE_MAX_LEVEL, level_count as i32 - 1);
            gl.tex_parameter_i32(self.kind, glow::TEXTURE_MIN_FILTER, minify as i32);
            if sampling != Sampling::OneLevel && anisotropy > 1.0 {
                gl.tex_parameter_f32(self.kind, glow::TEXTURE_MAX_ANISOTROPY, anisotropy);
            }
        });
    }

    /// Says what lies beyond its border: across, and then up. At first it repeats.
    pub fn set_wrap(&self, wrap: [Wrap; 2]) {
        for (axis, wrap) in [glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T].into_iter().zip(wrap) {
            let mode = match wrap {
                Wrap::Repeat => glow::REPEAT,
                Wrap::Mirror => glow::MIRRORED_REPEAT,
                Wrap::Clamp => glow::CLAMP_TO_EDGE,
            };
            self.set_parameter(axis, mode);
        }
    }

    /// Makes a read give the nearest texel, with no blending.
    pub fn read_nearest(&self) {
        self.set_parameter(glow::TEXTURE_MIN_FILTER, glow::NEAREST);
        self.set_parameter(glow::TEXTURE_MAG_FILTER, glow::NEAREST);
    }

    fn set_parameter(&self, name: u32, value: u32) {
        // SAFETY: `edit` binds the texture.
        self.edit(|gl| unsafe { gl.tex_parameter_i32(self.kind, name, value as i32) });
    }

    /// Puts the texture on a texture unit. A sampler reads the unit whose number it is set to.
    #[track_caller]
    pub fn bind(&self, unit: u32) {
        self.on_unit(unit, |_| {});
    }

    /// Makes `calls` with the texture bound, and with OpenGL expecting rows that have no padding.
    pub(crate) fn edit(&self, calls: impl FnOnce(&glow::Context)) {
        self.gpu.unpack_rows_tightly();
        self.on_unit(SPARE_UNIT, calls);
        // SAFETY: the context is current.
        unsafe { self.gpu.gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 4) } // as raw calls expect
    }

    #[track_caller]
    fn on_unit(&self, unit: u32, calls: impl FnOnce(&glow::Context)) {
        let gl = &self.gpu.gl;
        // SAFETY: the handle is live.
        unsafe {
            gl.active_texture(glow::TEXTURE0 + unit);
            gl.bind_texture(self.kind, Some(self.handle));
            calls(gl);
            gl.active_texture(glow::TEXTURE0);
        }
    }
}

fn checked_size(gpu: &Gpu, &Image { width, height, .. }: &Image) -> Result<UVec2> {
    let limit = gpu.driver.max_side as usize;
    ensure!(
        width.max(height) <= limit,
        "it is {width}x{height}, and this driver stops at {limit} on a side. Scale it down."
    );
    Ok(UVec2::new(width as u32, height as u32))
}

/// Returns GL's name for the samples' type, and their bytes with the rows flipped. GL's first row
/// is v = 0, which is a file's last.
pub fn rows_from_bottom(image: &Image) -> (u32, Vec<u8>) {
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
