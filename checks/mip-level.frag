#version 330 core
// Vertices that are nearer than near, farther than far, and between: on a fine map, then a coarse one.

#include "probe.glsl"
#include "tessellation.glsl"
#include "../shaders/mip-level.glsl"

vec3 probe() {
    vec2 factors = vec2(2.0, probeRandom(1, 12.0, 20.0));
    vec2 range = vec2(probeRandom(2, 8.0, 14.0), 45.0);
    float texels = (probePanel() == 0 ? 60.0 : 2.0) * (1.0 + 3.0 * probePlace().y);
    return probeNumber(heightMipLevel(60.0 * probePlace().x, factors, range, texels));
}

#include "main.glsl"
