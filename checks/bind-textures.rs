//! The probe of task `bind-textures`. It draws what each of the two samplers reads.

extern crate self as glow;

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod random;
#[allow(unused)]
mod recorder;

use assignment::CubeTextures;
use recorder::*;

const SHADER: &str = "
uniform sampler2D colorTexture;
uniform sampler2D normalTexture;

vec3 probe(int panel, vec2 place) {
    vec2 centre = (floor(place * 4.0) + 0.5) / 4.0;
    vec4 color = textureLod(colorTexture, centre, 0.0), normal = textureLod(normalTexture, centre, 0.0);
    return panel == 0 ? color.rgb : normal.rgb;
}";

/// A unit with nothing on it. The samplers start out there.
const EMPTY_UNIT: u32 = 13;

fn main() {
    let mut random = random::Random::from_input();
    let [color, normal] = [(); 2].map(|()| probe_texture(&random.bytes(4 * 4 * 3)));
    let program = probe_program(SHADER, EMPTY_UNIT);
    // SAFETY: these calls are only recorded.
    unsafe {
        assignment::bind_textures::bind_textures(&Context, program, CubeTextures { color, normal });
    }
    (0..2).for_each(probe_draw);
}
