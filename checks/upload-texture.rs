//! The probe of task `upload-texture`. One missing call makes a whole texture black, so it looks at the
//! pixels, the mipmaps and each parameter apart. Last it draws the textures just as they are.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::upload_texture::upload_texture;
use assignment::{Layout, Pixels};
use glow::*;
use probe::stage::{Stage, attempt};

/// The panels.
const OWN_SIZE: i32 = 0;
const BOUND: i32 = 1;
const ARRIVES: i32 = 2;
const COLOURS: i32 = 3;
const CHANNELS: i32 = 4;
const MIPMAPS: i32 = 5;
const BETWEEN: i32 = 6;
const OUTSIDE: i32 = 7;
const FAR_AWAY: i32 = 8;
const BETWEEN_LEVELS: i32 = 9;
const WHOLE_COLOUR: i32 = 10;
const WHOLE_CHANNELS: i32 = 11;

const SHADER: &str = "
uniform sampler2D map;

vec3 probe(int panel, vec2 place) {
    vec3 texel = textureLod(map, (floor(place * vec2(7.0, 5.0)) + 0.5) / vec2(7.0, 5.0), 0.0).rgb;
    if (panel == 3) return texel;
    if (panel == 4) return vec3(texel.rg, 0.0);
    if (panel == 10) {
        // Drivers blend sRGB in different ways, so this asks only whether stripes turn grey.
        float between = textureLod(map, vec2(0.25), 0.0).r, far = textureLod(map, vec2(0.125), 2.0).r;
        float outside = textureLod(map, vec2(1.125), 0.0).r;
        return vec3(abs(between - 0.5) < 0.4, outside < 0.5, abs(far - 0.5) < 0.4);
    }
    // No level is midway between two, where drivers round in different ways.
    return vec3(textureLod(map, 1.7 * place - 0.3, 0.4 * floor(4.0 * place.y)).rg, 0.0);
}";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    // The rows of the first two do not fill a multiple of 4 bytes. The others are made of blocks of 2 by 2.
    let (stripes, noise) = ([0, 0, 0, 255, 255, 255].repeat(8), probe.bytes(4 * 4 * 2));
    let uploads = [
        Upload::of(&stage.gl, [7, 5], Layout::SrgbColor, &probe.bytes(7 * 5 * 3)),
        Upload::of(&stage.gl, [7, 5], Layout::TwoChannels, &probe.bytes(7 * 5 * 2)),
        Upload::of(&stage.gl, [8, 8], Layout::SrgbColor, &doubled(&stripes, 3)),
        Upload::of(&stage.gl, [8, 8], Layout::TwoChannels, &doubled(&noise, 2)),
    ];
    let [color, channels, color_blocks, channel_blocks] = &uploads;
    let all = |is_right: fn(&Upload) -> bool| uploads.iter().all(is_right);

    let sizes = [channels, channel_blocks].map(|upload| upload.levels[0].len());
    stage.answer(OWN_SIZE, sizes[0] == 0 || sizes[0] != sizes[1]);
    stage.answer(BOUND, all(|upload| upload.is_returned));
    stage.answer(ARRIVES, uploads.iter().any(Upload::has_pixels));
    stage.answer(MIPMAPS, color_blocks.has_its_mipmap() && channel_blocks.has_its_mipmap());
    stage.answer(BETWEEN, all(|upload| upload.mag_filter == LINEAR));
    stage.answer(OUTSIDE, all(|upload| upload.wraps == [REPEAT; 2]));
    // OpenGL's own first choice is NEAREST_MIPMAP_LINEAR.
    stage.answer(
        FAR_AWAY,
        all(|upload| upload.min_filter != NEAREST && upload.min_filter != LINEAR),
    );
    stage.answer(
        BETWEEN_LEVELS,
        all(|upload| [NEAREST, LINEAR, LINEAR_MIPMAP_LINEAR].contains(&upload.min_filter)),
    );

    let (gl, program) = (&stage.gl, stage.program(SHADER));
    unsafe {
        // A sampler object takes the place of a texture's own parameters.
        let plain = gl.create_sampler().unwrap();
        gl.sampler_parameter_i32(plain, TEXTURE_MIN_FILTER, NEAREST as i32);
        gl.sampler_parameter_i32(plain, TEXTURE_MAG_FILTER, NEAREST as i32);
        for (panel, upload, sampler) in [
            (COLOURS, color, Some(plain)),
            (CHANNELS, channels, Some(plain)),
            (WHOLE_COLOUR, color_blocks, None),
            (WHOLE_CHANNELS, channel_blocks, None),
        ] {
            gl.active_texture(TEXTURE0);
            gl.bind_texture(TEXTURE_2D, Some(upload.texture));
            gl.bind_sampler(0, sampler);
            // A task may ask for anisotropy, but each driver has its own way to filter with it.
            if gl.supported_extensions().contains("GL_EXT_texture_filter_anisotropic") {
                gl.tex_parameter_f32(TEXTURE_2D, TEXTURE_MAX_ANISOTROPY, 1.0);
            }
            stage.draw(panel, program, None);
        }
    }
}

/// Makes an image of 8 by 8 from one of 4 by 4.
fn doubled(bytes: &[u8], channels: usize) -> Vec<u8> {
    let widened =
        |row: &[u8]| row.chunks(channels).flat_map(|pixel| pixel.repeat(2)).collect::<Vec<u8>>();
    bytes.chunks(4 * channels).flat_map(|row| widened(row).repeat(2)).collect()
}

/// What the task has made of one image.
struct Upload {
    texture: Texture,
    /// Whether that is the one that it returned.
    is_returned: bool,
    /// The red of each texel in the first two levels.
    levels: [Vec<u8>; 2],
    min_filter: u32,
    mag_filter: u32,
    wraps: [u32; 2],
}

impl Upload {
    fn of(gl: &Context, [width, height]: [i32; 2], layout: Layout, bytes: &[u8]) -> Upload {
        unsafe {
            // A task that forgets to bind its own texture fills this one, which is then judged instead.
            let spare = gl.create_texture().unwrap();
            gl.active_texture(TEXTURE0);
            gl.bind_texture(TEXTURE_2D, Some(spare));
            gl.pixel_store_i32(UNPACK_ALIGNMENT, 4);
            let made = attempt(|| upload_texture(gl, &Pixels { width, height, layout, bytes }));

            let spare = Upload { is_returned: false, ..Upload::in_texture(gl, spare) };
            match made {
                Some(Ok(made)) if spare.levels[0].is_empty() => Upload::in_texture(gl, made),
                _ => spare,
            }
        }
    }

    unsafe fn in_texture(gl: &Context, texture: Texture) -> Upload {
        unsafe {
            gl.bind_texture(TEXTURE_2D, Some(texture));
            let parameter = |name: u32| gl.get_tex_parameter_i32(TEXTURE_2D, name) as u32;
            let read = |level: i32| {
                let mut room = vec![0; 64 * 64 * 4];
                gl.get_tex_image(
                    TEXTURE_2D,
                    level,
                    RGBA,
                    UNSIGNED_BYTE,
                    PixelPackData::Slice(Some(&mut room)),
                );
                // A texel that is there has an alpha.
                room.chunks(4).filter(|texel| texel[3] > 0).map(|texel| texel[0]).collect()
            };
            Upload {
                texture,
                is_returned: true,
                levels: [read(0), read(1)],
                min_filter: parameter(TEXTURE_MIN_FILTER),
                mag_filter: parameter(TEXTURE_MAG_FILTER),
                wraps: [parameter(TEXTURE_WRAP_S), parameter(TEXTURE_WRAP_T)],
            }
        }
    }

    fn has_pixels(&self) -> bool {
        self.levels[0].iter().any(|&red| red != self.levels[0][0])
    }

    /// Tells whether level 1 has a texel for each block. With no blocks to make it from, it cannot be judged.
    fn has_its_mipmap(&self) -> bool {
        let blocks = self.levels[0].chunks(8).step_by(2).flat_map(|row| row.iter().step_by(2));
        let is_alike =
            blocks.zip(&self.levels[1]).all(|(block, texel)| block.abs_diff(*texel) < 64);
        !self.has_pixels() || (self.levels[1].len() == 16 && is_alike)
    }
}
