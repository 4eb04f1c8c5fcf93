#version 330 core
// Texels that lean every way, then texels that lean farther than a unit vector can.

#include "probe.glsl"

vec3 probeCall(vec2 leaning) {
    vec2 texel = 0.5 + 0.5 * leaning;
    vec3 returned = rebuildZ(texel);
    probeShow(texel); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec2 heading = probeSlant(1);
    if (PROBE_TOO_LONG) {
        vec3 found = normalize(probeCall(sign(heading) * (0.76 + 0.24 * probePlace())));
        // A tiny z in place of 0 is a fair guard.
        return vec3(found.xy, abs(found.z) < 0.04 ? 0.0 : found.z);
    }
    vec3 normal = probeCall(PROBE_FLAT ? vec2(0.0) : probeAny(2, 0.1, 0.9) * heading);
    if (PROBE_USES_TEXEL) return probeYes(probeDiffer(probeCall(-0.5 * heading), normal));
    if (PROBE_SIDEWAYS || PROBE_FLAT) return vec3(normal.xy, 0.0);
    if (PROBE_OUTWARD) return probeYes(normal.z >= 0.0);
    return PROBE_UNIT_LENGTH ? probeNumber(length(normal)) : normal;
}

#include "main.glsl"
