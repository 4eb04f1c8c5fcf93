#version 330 core
// Triangles whose corners are all at one distance, and then those whose corners are not.

#include "probe.glsl"
#include "tessellation.glsl"

vec4 tessFactors(vec3 distances, vec2 factorRange, vec2 distanceRange);

vec4 probeCall(vec3 distances) {
    vec2 factorRange = vec2(2.0, probeAny(1, 12.0, 20.0)), distanceRange = vec2(probeAny(2, 8.0, 14.0), 45.0);
    vec4 returned = tessFactors(distances, factorRange, distanceRange);
    probeShow(distances); probeShow(factorRange); probeShow(distanceRange); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 distances = 15.0 + 29.0 * vec3(probePlace(), probeAny(3, 0.0, 1.0));
    if (PROBE_FALLS || PROBE_BETWEEN) distances = distances.zzz;
    if (PROBE_BEYOND) distances = vec3(probeCoin(4) ? probeAny(3, 0.0, 8.0) : probeAny(3, 45.0, 90.0));
    if (PROBE_ACROSS_THE_LIMITS) distances = 2.0 * distances - 30.0;
    vec4 found = probeCall(distances);

    if (PROBE_USES_DISTANCES) return probeYes(probeDiffer(probeCall(distances + 3.0).xyz, found.xyz));
    if (PROBE_FALLS) return probeYes(probeCall(distances - 1.0).x >= found.x);
    if (PROBE_NO_CRACKS) {
        // The neighbour runs the shared edge backward, and has it opposite its own corner 0.
        return probeYes(probeSame(probeCall(vec3(distances.z + 9.0, distances.yx))[0], found[2]));
    }
    return PROBE_INSIDE ? probeNumber(3.0 * found.w / dot(found.xyz, vec3(1.0))) : found.xyz;
}

#include "main.glsl"
#include "../shaders/tess-factors.glsl"
