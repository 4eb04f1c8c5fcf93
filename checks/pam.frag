#version 330 core
// Texels whose four channels all differ.

#include "probe.glsl"
#include "../shaders/pam.glsl"

vec3 probe() {
    vec2 place = probePlace();
    vec4 texel = vec4(place, probeRandom(1, 0.6, 0.9), fract(place.x + probeRandom(2, 0.3, 0.7)));
    return probePanel() == 0 ? packedNormal(texel) : probeNumber(packedHeight(texel));
}

#include "main.glsl"
