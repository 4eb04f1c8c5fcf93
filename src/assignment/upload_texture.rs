//! Task `upload-texture`: copy an image to the GPU, and say how it is to be read.

use glow::HasContext;

use super::Pixels;

/// Makes a 2D texture from `pixels`, whose fields mod.rs describes.
///
/// Colour must be decoded from sRGB as it is read, and the two channels of a normal map must be read
/// as they are. The texture repeats, has mipmaps, and blends both between texels and between mip
/// levels. OpenGL starts out expecting each row to be padded to a multiple of 4 bytes.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn upload_texture(gl: &glow::Context, pixels: &Pixels) -> Result<glow::Texture, String> {
    // SAFETY: OpenGL must be told to read no more bytes than `pixels` has.
    unsafe {
        // BEGIN upload-texture
        let (stored, format) = match pixels.layout {
            super::Layout::SrgbColor => (glow::SRGB8 as i32, glow::RGB),
            super::Layout::TwoChannels => (glow::RG8 as i32, glow::RG),
        };
        let (target, width, height) = (glow::TEXTURE_2D, pixels.width, pixels.height);
        let bytes = glow::PixelUnpackData::Slice(Some(pixels.bytes));

        let made = gl.create_texture()?;
        gl.bind_texture(target, Some(made));
        gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
        gl.tex_image_2d(target, 0, stored, width, height, 0, format, glow::UNSIGNED_BYTE, bytes);
        gl.generate_mipmap(target);

        // A new texture already repeats.
        gl.tex_parameter_i32(target, glow::TEXTURE_MAG_FILTER, glow::LINEAR as i32);
        gl.tex_parameter_i32(target, glow::TEXTURE_MIN_FILTER, glow::LINEAR_MIPMAP_LINEAR as i32);
        Ok(made)
        // END upload-texture
    }
}
