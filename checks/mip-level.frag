#version 330 core
// Vertices that are nearer than near, farther than far, and between: on a fine map, then a coarse one.

#include "probe.glsl"
#include "tessellation.glsl"

float heightMipLevel(float distanceToEye, vec2 factorRange, vec2 distanceRange, float texelsPerEdge);

float probeCall(float distanceToEye, float texelsPerEdge) {
    vec2 factorRange = vec2(2.0, probeAny(1, 12.0, 20.0)), distanceRange = vec2(probeAny(2, 8.0, 14.0), 45.0);
    float returned = heightMipLevel(distanceToEye, factorRange, distanceRange, texelsPerEdge);
    probeShow(distanceToEye); probeShow(factorRange); probeShow(distanceRange); probeShow(texelsPerEdge);
    probeShow(returned);
    return returned;
}

vec3 probe() {
    float far = probeAny(3, 15.0, 44.0);
    if (PROBE_LIMITS) far = probeCoin(4) ? probeAny(3, 0.0, 8.0) : probeAny(3, 45.0, 90.0);
    float texels = PROBE_NOT_BELOW_ZERO ? probeAny(5, 0.5, 4.0) : probeAny(5, 60.0, 240.0);
    float level = probeCall(far, texels);

    if (PROBE_USES_INPUTS) return probeYes(!probeSame(probeCall(far + 5.0, 0.01 * texels), level));
    if (PROBE_DOUBLING) return probeNumber(probeCall(far, 2.0 * texels) - level);
    if (PROBE_COARSER_FAR_AWAY) return probeYes(probeCall(far + 5.0, texels) >= level);
    return PROBE_NOT_BELOW_ZERO ? probeYes(level >= 0.0) : probeNumber(level);
}

#include "main.glsl"
#include "../shaders/mip-level.glsl"
