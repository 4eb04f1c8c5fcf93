#version 330 core
// Short normals that lean every way, and every height.

#include "probe.glsl"
#include "tessellation.glsl"
#include "../shaders/displace.glsl"

vec3 probe() {
    vec3 normal = probeRandom(1, 0.6, 0.8) * probeDirection(probeHeading(), 0.7);
    return displace(vec3(probePlace(), 0.3), normal, probePlace().y, probeRandom(2, 0.4, 0.7));
}

#include "main.glsl"
