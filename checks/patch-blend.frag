#version 330 core
// Points all over a patch, then points on an edge that it shares with a neighbour.

#include "probe.glsl"
#include "tessellation.glsl"
#include "../shaders/patch-blend.glsl"

// Blends along the edge from `start` to `end`, in a patch whose third corner is number `third`.
vec3 probeEdge(vec3 start, vec3 end, float share, int third) {
    vec3 far = vec3(3e6, -5e6, 7e6);  // so that any rounding that it causes is plain to see
    vec3 weights = vec3(0.0, 1.0 - share, share);
    probeWeights = third == 0 ? weights : third == 1 ? weights.zxy : weights.yzx;
    if (third == 0) return patchBlend(far, start, end);
    return third == 1 ? patchBlend(end, far, start) : patchBlend(start, end, far);
}

vec3 probe() {
    vec3 a = probeColor(1), b = -2.0 * probeColor(2).yzx, c = 3.0 * probeColor(3).zxy;
    vec2 place = probePlace();
    if (probePanel() == 0) {
        probeWeights = vec3(place.x, (1.0 - place.x) * vec2(place.y, 1.0 - place.y));
        return patchBlend(a, b, c);
    }
    // The neighbour runs the edge backward, and numbers its corners in another way.
    int third = int(3.0 * place.y);
    vec3 gap = probeEdge(a, b, place.x, third) - probeEdge(b, a, 1.0 - place.x, (third + 1) % 3);
    return probeNumber(float(length(gap) > 1e-4));
}

#include "main.glsl"
