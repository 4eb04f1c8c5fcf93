//! The probe of task `upload-texture`. It uploads images of noise and of stripes, and reads them back.

extern crate self as glow;

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::{Layout, Pixels};
use probe::recorder::*;

const SHADER: &str = "
uniform sampler2D map;

vec3 probe(int panel, vec2 place) {
    vec2 size = panel < 4 ? vec2(7.0, 5.0) : vec2(8.0);
    vec2 centre = (floor(place * size) + 0.5) / size;
    if (panel == 0) return textureLod(map, centre, 0.0).rgb;
    if (panel == 6) {
        // Drivers blend sRGB in different ways, so this asks only whether stripes turn grey.
        float between = textureLod(map, vec2(0.25), 0.0).r, far = textureLod(map, vec2(0.3125), 1.0).r;
        float outside = textureLod(map, vec2(1.0625), 0.0).r;
        return vec3(abs(between - 0.5) < 0.4, outside < 0.5, abs(far - 0.5) < 0.4);
    }

    vec2 uv = panel == 1 ? centre : panel == 3 ? centre + vec2(1.0, -1.0) : 0.15 + 0.7 * place;
    float level = panel == 4 ? 1.0 : panel == 5 ? 1.5 : 0.0;
    return vec3(textureLod(map, uv, level).rg, 0.0);
}";

fn main() {
    let mut probe = probe::Probe::start();
    for (width, height, layout, channels, panels) in [
        (7, 5, Layout::SrgbColor, 3, 0..1),
        (7, 5, Layout::TwoChannels, 2, 1..4),
        (8, 8, Layout::TwoChannels, 2, 4..6),
        (8, 8, Layout::SrgbColor, 3, 6..7),
    ] {
        let mut bytes = probe.bytes((width * height * channels) as usize);
        if panels.start == 6 {
            bytes = [0, 0, 0, 255, 255, 255].repeat(bytes.len() / 6);
        }
        let pixels = Pixels { width, height, layout, bytes: &bytes };
        probe.reset();
        // SAFETY: these calls are only recorded.
        let texture = unsafe { assignment::upload_texture::upload_texture(&Context, &pixels) };
        probe.program(SHADER, 0);
        probe.feed(texture.ok());
        panels.for_each(|panel| probe.draw(panel));
    }
}
