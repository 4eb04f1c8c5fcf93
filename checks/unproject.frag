#version 330 core
// Fragments all over a small picture that is not square, at many depths.

#include "probe.glsl"
#include "../shaders/unproject.glsl"

vec3 probe() {
    vec2 size = floor(vec2(probeRandom(1, 60.0, 80.0), probeRandom(2, 30.0, 45.0)));
    float depth = mix(0.1, 0.9, fract(3.0 * probePlace().x + probePlace().y));
    return unproject(vec3(floor(probePlace() * size) + 0.5, depth), size, inverse(probeProjection()));
}

#include "main.glsl"
