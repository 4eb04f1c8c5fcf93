#version 330 core
// Texels that lean every way, and are short, as filtered ones are. The frame is the identity, except
// where it is what is tested.

#include "probe.glsl"

vec3 mappedNormal(vec3 texel, mat3 viewFromTangent);

vec3 probeCall(vec3 leaning, mat3 viewFromTangent) {
    vec3 texel = 0.5 + probeAny(1, 0.3, 0.48) * leaning;
    vec3 returned = mappedNormal(texel, viewFromTangent);
    probeShow(texel); probeShow(viewFromTangent); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 leaning = PROBE_INWARD ? probeLeaning(2, -0.6, -0.2) : probeLeaning(2, 0.2, 0.9);
    if (PROBE_CENTRED || PROBE_BLUE) leaning = vec3(0.0, 0.0, 1.0);
    if (PROBE_RED) leaning = normalize(leaning * vec3(1.0, 0.0, 1.0));
    if (PROBE_GREEN) leaning = normalize(leaning * vec3(0.0, 1.0, 1.0));
    mat3 frame = probeFrame();
    vec3 normal = probeCall(leaning, PROBE_NORMAL || PROBE_UNIT_LENGTH ? frame : mat3(1.0));
    vec3 direction = normalize(normal);

    if (PROBE_USES_TEXEL) return probeYes(probeDiffer(probeCall(leaning.yzx, mat3(1.0)), normal));
    if (PROBE_USES_FRAME || PROBE_FRAME_FORWARD || PROBE_FRAME) {
        vec3 turned = normalize(probeCall(leaning, frame));
        if (PROBE_USES_FRAME) return probeYes(!probeSame(turned, direction));
        if (PROBE_FRAME_FORWARD) return probeYes(!probeSame(frame * turned, direction));
        return probeYes(probeSame(turned, frame * direction));
    }
    vec3 sizes = abs(direction);
    if (PROBE_CENTRED) return probeYes(max(sizes.x, max(sizes.y, sizes.z)) > 0.999);
    if (PROBE_RED || PROBE_GREEN) return vec3(step(0.05, sizes.xy) * sign(direction.xy), 0.0);
    if (PROBE_UNIT_LENGTH) return probeNumber(length(normal));
    return PROBE_NORMAL ? normal : direction;
}

#include "main.glsl"
#include "../shaders/normal-map.glsl"
