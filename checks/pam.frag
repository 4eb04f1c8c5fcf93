#version 330 core
// Texels whose four channels all differ.

#include "probe.glsl"

vec3 probe() {
    vec4 texel = vec4(probePlace(), probeAny(1, 0.0, 1.0), probeAny(2, 0.0, 1.0));
    probeShow(texel);
    return PROBE_NORMAL ? packedNormal(texel) : probeNumber(packedHeight(texel));
}

#include "main.glsl"
