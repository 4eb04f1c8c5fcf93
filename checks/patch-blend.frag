#version 330 core
// A patch's corners, points all over it, and then points on an edge that it shares with a neighbour.

#include "probe.glsl"
#include "tessellation.glsl"

vec3 patchBlend(vec3 a, vec3 b, vec3 c);

vec3 probeCall(vec3 weights, vec3 a, vec3 b, vec3 c) {
    probeWeights = weights;
    vec3 returned = patchBlend(a, b, c);
    probeShow(weights); probeShow(a); probeShow(b); probeShow(c); probeShow(returned);
    return returned;
}

// Blends along the edge from `start` to `end`, in a patch whose third corner is number `third`.
vec3 probeEdge(vec3 start, vec3 end, float share, int third) {
    vec3 far = vec3(3e6, -5e6, 7e6);  // so that any rounding that it causes is plain to see
    vec3 weights = vec3(0.0, 1.0 - share, share);
    if (third == 0) return probeCall(weights, far, start, end);
    return third == 1 ? probeCall(weights.zxy, end, far, start) : probeCall(weights.yzx, start, end, far);
}

vec3 probe() {
    vec3 a = probeColor(1), b = -2.0 * probeColor(2).yzx, c = 3.0 * probeColor(3).zxy;
    vec2 place = probePlace();
    int corner = int(3.0 * place.y);
    if (PROBE_NO_CRACKS) {
        // The neighbour runs the edge backward, and numbers its corners in another way.
        vec3 gap = probeEdge(a, b, place.x, corner) - probeEdge(b, a, 1.0 - place.x, (corner + 1) % 3);
        return probeYes(length(gap) <= 1e-4);
    }
    vec3 weights = PROBE_CORNERS ? mat3(1.0)[corner] : vec3(place.x, (1.0 - place.x) * vec2(place.y, 1.0 - place.y));
    vec3 blend = PROBE_ALL_ALIKE ? probeCall(weights, a, a, a) : probeCall(weights, a, b, c);
    if (PROBE_USES_WEIGHTS) return probeYes(probeDiffer(probeCall(mix(weights, weights.yzx, 0.04), a, b, c), blend));
    return blend;
}

#include "main.glsl"
#include "../shaders/patch-blend.glsl"
