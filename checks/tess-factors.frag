#version 330 core
// Corners that are nearer than near, farther than far, and between.

#include "probe.glsl"
#include "tessellation.glsl"
#include "../shaders/tess-factors.glsl"

vec3 probe() {
    vec3 distances = 60.0 * vec3(probePlace(), probeRandom(1, 0.3, 0.6));
    vec2 factors = vec2(2.0, probeRandom(2, 12.0, 20.0));
    vec2 range = vec2(probeRandom(3, 8.0, 14.0), 45.0);
    vec4 found = tessFactors(distances, factors, range);
    if (probePanel() == 2) {
        // The neighbour runs the shared edge backward, and has it opposite its own corner 0.
        vec4 neighbours = tessFactors(vec3(distances.z + 9.0, distances.yx), factors, range);
        return probeNumber(float(abs(found[2] - neighbours[0]) > 1e-4));
    }
    return probePanel() == 0 ? found.xyz : probeNumber(found.w);
}

#include "main.glsl"
