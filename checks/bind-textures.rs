//! The probe of task `bind-textures`. It draws what each of the two samplers reads.

extern crate self as glow;

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::CubeTextures;
use probe::recorder::*;

/// A program with only these samplers, whose panels show the first of them and then the last.
macro_rules! shader {
    ($first:literal $(, $last:literal)?) => {
        concat!(
            "uniform sampler2D ", $first, ";", $("uniform sampler2D ", $last, ";",)?
            "vec3 probe(int panel, vec2 place) {
                vec2 centre = (floor(place * 4.0) + 0.5) / 4.0;",
                $("if (panel == 1) return textureLod(", $last, ", centre, 0.0).rgb;",)?
                "return textureLod(", $first, ", centre, 0.0).rgb;
            }"
        )
    };
}

/// A unit with nothing on it. The samplers start out there.
const EMPTY_UNIT: u32 = 13;

fn main() {
    let mut probe = probe::Probe::start();
    let [color, normal] =
        [probe.bytes(4 * 4 * 3), probe.bytes(4 * 4 * 3)].map(|bytes| probe.texture(&bytes));
    for (shader, panels) in [
        (shader!("colorTexture", "normalTexture"), 0..2),
        (shader!("colorTexture"), 2..3),
        (shader!("normalTexture"), 3..4),
    ] {
        let program = probe.program(shader, EMPTY_UNIT);
        let textures = CubeTextures { color, normal };
        // SAFETY: these calls are only recorded.
        let bind =
            || unsafe { assignment::bind_textures::bind_textures(&Context, program, textures) };
        if std::panic::catch_unwind(bind).is_ok() {
            panels.for_each(|panel| probe.draw(panel));
        }
    }
}
