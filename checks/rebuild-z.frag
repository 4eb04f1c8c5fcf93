#version 330 core
// Texels that lean every way, then texels that lean farther than a unit vector can.

#include "probe.glsl"
#include "../shaders/rebuild-z.glsl"

vec3 probe() {
    if (probePanel() == 0) {
        return rebuildZ(0.5 + 0.475 * probePlace().y * vec2(cos(probeHeading()), sin(probeHeading())));
    }
    vec2 corner = sign(vec2(cos(probeHeading()), sin(probeHeading())));
    vec3 found = normalize(rebuildZ(0.5 + corner * (0.38 + 0.1 * probePlace())));
    // A tiny z in place of 0 is a fair guard.
    return vec3(found.xy, abs(found.z) < 0.04 ? 0.0 : found.z);
}

#include "main.glsl"
