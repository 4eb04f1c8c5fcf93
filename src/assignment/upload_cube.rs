//! Task `upload-cube`: copy six pictures to the GPU, as one cube map.

use glow::HasContext;

/// Makes a cube map from its `faces`, which are in the order +X, -X, +Y, -Y, +Z, -Z.
///
/// Each has `side` by `side` texels, row by row from t = 0, and `side` is a multiple of 4. A texel is three bytes:
/// red, green and blue, in sRGB, which must be decoded as it is read. The texture has mipmaps, and blends both
/// between texels and between mip levels.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn upload_cube(
    gl: &glow::Context,
    faces: &[Vec<u8>; 6],
    side: i32,
) -> Result<glow::Texture, String> {
    // SAFETY: OpenGL must be told to read no more bytes than a face has.
    unsafe {
        // BEGIN upload-cube
        let (whole, cube) = (glow::TEXTURE_CUBE_MAP, gl.create_texture()?);
        gl.bind_texture(whole, Some(cube));
        let (srgb, each) = (glow::SRGB8 as i32, glow::UNSIGNED_BYTE);
        for (number, texels) in (0..).zip(faces) {
            let one_face = glow::TEXTURE_CUBE_MAP_POSITIVE_X + number;
            let texels = glow::PixelUnpackData::Slice(Some(texels));
            gl.tex_image_2d(one_face, 0, srgb, side, side, 0, glow::RGB, each, texels);
        }
        gl.generate_mipmap(whole);
        gl.tex_parameter_i32(whole, glow::TEXTURE_MIN_FILTER, glow::LINEAR_MIPMAP_LINEAR as i32);
        Ok(cube)
        // END upload-cube
    }
}
