#version 330 core
// Rays that cross a ramp once. The ramp's height is u.

#include "probe.glsl"
#include "../shaders/binary-search.glsl"

vec3 probe() {
    float crossing = 0.08 + 0.8 * probePlace().x + probeRandom(1, 0.0, 0.04);
    vec2 ray = vec2(mix(-0.25, 0.8, probePlace().y), probeRandom(2, 0.1, 0.3));
    vec2 uv = vec2(1.0 - crossing, 0.5) - crossing * ray;
    if (probePanel() == 1) {
        vec2 bracket = crossing + 0.125 * (vec2(0.0, 1.0) - mix(0.1, 0.9, probePlace().x));
        return probeNumber((binarySearch(uv, ray, bracket) - bracket.x) / 0.125);
    }
    float depth = binarySearch(uv, ray, vec2(0.0, 1.0));
    return probeNumber(probePanel() == 0 ? depth : float(heightReads <= 32));
}

#include "main.glsl"
