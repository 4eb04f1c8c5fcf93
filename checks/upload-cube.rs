//! The probe of task `upload-cube`. Its texels are all 0 or 255, which sRGB leaves as they are.

#[allow(unused)]
mod probe;
#[allow(unused)]
#[path = "../src/assignment/upload_cube.rs"]
mod upload_cube;

use glow::*;
use probe::stage::{Stage, attempt};

/// Panel 1 looks along each axis in turn. Panel 2 looks all over one face.
const READER: &str = "uniform samplerCube cube;
    vec3 probe(int panel, vec2 place) {
        int face = int(6.0 * place.x);
        vec3 axis = vec3(equal(ivec3(face / 2), ivec3(0, 1, 2))) * float(1 - face % 2 * 2);
        return textureLod(cube, panel == 1 ? axis : vec3(2.0 * place - 1.0, 1.0), 0.0).rgb;
    }";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let plain = [1, 2, 3, 4, 5, 6]
        .map(|bits: u8| [1, 2, 4].map(|bit| 255 * u8::from(bits & bit != 0)).repeat(16));
    let speckled: Vec<u8> = (0..16).flat_map(|_| [255 * probe.below(2) as u8; 3]).collect();
    let upload = |faces: &[Vec<u8>; 6]| unsafe {
        let cube = attempt(|| upload_cube::upload_cube(&stage.gl, faces, 4))?.ok()?;
        stage.gl.active_texture(TEXTURE0);
        stage.gl.bind_texture(TEXTURE_CUBE_MAP, Some(cube));
        Some(())
    };
    if upload(&plain).is_none() {
        return;
    }

    let faces = TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z;
    let has_level = |level: i32| {
        faces.clone().all(|face| stage.of_level(face, level, TEXTURE_WIDTH) == 4 >> level)
    };
    let stored = stage.of_level(*faces.start(), 0, TEXTURE_INTERNAL_FORMAT) as u32;
    let setting =
        |name: u32| unsafe { stage.gl.get_tex_parameter_i32(TEXTURE_CUBE_MAP, name) as u32 };
    stage.answer(0, has_level(0));
    stage.answer(3, [SRGB, SRGB8, SRGB_ALPHA, SRGB8_ALPHA8].contains(&stored));
    stage.answer(4, has_level(2));
    stage.answer(
        5,
        [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER].map(setting) == [LINEAR_MIPMAP_LINEAR, LINEAR],
    );

    // Choose the filters here, so that a slip in them or in the mipmaps costs only once.
    let read = |panel: i32| {
        for filter in [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER] {
            unsafe { stage.gl.tex_parameter_i32(TEXTURE_CUBE_MAP, filter, NEAREST as i32) };
        }
        stage.draw(panel, stage.program(READER), None);
    };
    if has_level(0) {
        read(1);
        upload(&std::array::from_fn(|_| speckled.clone()));
        read(2);
    }
}
