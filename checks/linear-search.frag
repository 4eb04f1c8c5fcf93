#version 330 core
// Rays over hills, long enough to go in, come out and go in again.

#include "probe.glsl"
#include "../shaders/linear-search.glsl"

vec3 probe() {
    float heading = probeRandom(1, 0.0, 6.0) + 2.0 * probePlace().x;
    vec2 ray = (0.1 + 1.3 * probePlace().y) * vec2(cos(heading), sin(heading));
    vec2 depths = linearSearch(probePlace(), ray);
    return probePanel() == 0 ? vec3(depths, 0.0) : probeNumber(float(heightReads <= 32));
}

#include "main.glsl"
