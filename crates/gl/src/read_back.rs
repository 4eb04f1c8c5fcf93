//! Copying a texture back from the GPU, to show what the shaders really read.

use std::num::NonZeroU32;

use anyhow::{Result, ensure};
use assets::Image;
use glam::UVec2;
use glow::{HasContext, PixelPackData, TEXTURE_2D, TEXTURE_CUBE_MAP};

use crate::program::Place;
use crate::texture::SPARE_UNIT;
use crate::{Gpu, Program};

const LONGEST_SIDE: u32 = 4096;
const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

/// A texture that a sampler read, or one face of a cube map. It belongs to the scene, which may delete it.
#[derive(Clone, PartialEq)]
pub struct BoundTexture {
    pub sampler: String,
    pub face: Option<&'static str>,
    handle: glow::Texture,
    /// OpenGL's name for that face, or `TEXTURE_2D`.
    image: u32,
}

impl Program {
    /// Asks the driver which 2D textures and cube maps this program's samplers read just now.
    pub fn bound_textures(&self) -> Vec<BoundTexture> {
        let (gl, mut found) = (&self.gpu.gl, Vec::new());
        for (sampler, uniform) in &self.uniforms {
            let Place::Alone(location) = &uniform.place else { continue };
            let binding = match uniform.kind {
                glow::SAMPLER_2D | glow::SAMPLER_2D_SHADOW => glow::TEXTURE_BINDING_2D,
                glow::SAMPLER_CUBE => glow::TEXTURE_BINDING_CUBE_MAP,
                _ => continue,
            };
            // SAFETY: the location is this program's, and a sampler holds one number.
            let name = unsafe {
                let (mut unit, active) = ([0], gl.get_parameter_i32(glow::ACTIVE_TEXTURE));
                gl.get_uniform_i32(self.handle, location, &mut unit);
                gl.active_texture(glow::TEXTURE0 + unit[0] as u32);
                let name = gl.get_parameter_i32(binding);
                gl.active_texture(active as u32);
                name
            };
            let Some(handle) = NonZeroU32::new(name as u32).map(glow::NativeTexture) else {
                continue;
            };
            let flat =
                BoundTexture { sampler: sampler.clone(), face: None, handle, image: TEXTURE_2D };
            if binding == glow::TEXTURE_BINDING_2D {
                found.push(flat);
                continue;
            }
            for (image, face) in (glow::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(FACES) {
                found.push(BoundTexture { face: Some(face), image, ..flat.clone() });
            }
        }
        found
    }
}

impl BoundTexture {
    /// Returns the size of a mip level, which is 0 if there is no such level.
    pub fn size(&self, gpu: &Gpu, level: u32) -> UVec2 {
        UVec2::new(
            self.ask(gpu, level, glow::TEXTURE_WIDTH),
            self.ask(gpu, level, glow::TEXTURE_HEIGHT),
        )
    }

    /// Reads one mip level as it is stored, in 16 bits: RGBA, or else one channel of depths.
    pub fn read_level(&self, gpu: &Gpu, level: u32) -> Result<Image> {
        let size = self.size(gpu, level);
        ensure!(size.min_element() > 0, "The texture has no such level.");
        ensure!(
            size.max_element() <= LONGEST_SIDE,
            "This level is too large to show. Choose the next."
        );
        let holds_depths = self.ask(gpu, level, glow::TEXTURE_DEPTH_SIZE) > 0;
        let (layout, channels) =
            if holds_depths { (glow::DEPTH_COMPONENT, 1) } else { (glow::RGBA, 4) };
        let (width, height) = (size.x as usize, size.y as usize);
        let mut samples = vec![0_u16; width * height * channels];
        gpu.pack_rows_tightly();
        // SAFETY: `ask` has bound the texture, and `samples` has room for rows that have no padding.
        unsafe {
            let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut samples)));
            gpu.gl.active_texture(glow::TEXTURE0 + SPARE_UNIT);
            gpu.gl.get_tex_image(self.image, level as i32, layout, glow::UNSIGNED_SHORT, room);
            gpu.gl.active_texture(glow::TEXTURE0);
        }
        ensure!(gpu.check().is_ok(), "The driver cannot read this texture back as colours.");
        let samples = samples.rchunks(width * channels).flatten().copied().collect();
        Ok(Image { width, height, channels, max: u16::MAX, samples })
    }

    /// Binds the texture to the spare unit, and asks about one level. One that is gone gives 0.
    fn ask(&self, gpu: &Gpu, level: u32, what: u32) -> u32 {
        let kind = if self.face.is_some() { TEXTURE_CUBE_MAP } else { TEXTURE_2D };
        let mut answer = 0;
        // SAFETY: the handle is still a texture's, and the answer is one number.
        unsafe {
            if gpu.gl.is_texture(self.handle) {
                gpu.gl.active_texture(glow::TEXTURE0 + SPARE_UNIT);
                gpu.gl.bind_texture(kind, Some(self.handle));
                (gpu.get_tex_level_parameter)(self.image, level as i32, what, &mut answer);
                gpu.gl.active_texture(glow::TEXTURE0);
            }
        }
        if gpu.check().is_ok() { answer as u32 } else { 0 }
    }
}
