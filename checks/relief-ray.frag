#version 330 core
// Rays from straight down to 76 degrees, then rays that lie exactly in the surface.

#include "probe.glsl"
#include "../shaders/relief-ray.glsl"

vec3 probe() {
    vec2 scale = vec2(probeRandom(1, 0.25, 0.3), probeRandom(2, 0.12, 0.18));
    if (probePanel() == 0) {
        vec3 down = -probeDirection(probeHeading(), 1.37 * probePlace().y);
        return vec3(reliefRay(probeFrame() * down, probeFrame(), scale), 0.0);
    }
    vec3 level = vec3(cos(probeHeading()), sin(probeHeading()), floor(probePlace().y));
    vec2 ray = reliefRay(level, mat3(1.0), scale);
    uvec2 exponents = floatBitsToUint(ray) >> 23 & 255u;
    return probeNumber(float(max(exponents.x, exponents.y) < 255u));
}

#include "main.glsl"
