#version 330 core
// Looks at what the three corners cover, so that any triangle that is large enough passes.

#include "bare.glsl"

vec4 screenCorner(int vertex);

float probeArea(vec2 a, vec2 b, vec2 c) {
    return determinant(mat2(b - a, c - a));
}

vec3 probe() {
    vec4 a = screenCorner(0), b = screenCorner(1), c = screenCorner(2);
    vec2 place = 2.0 * round(probePlace()) - 1.0;
    probeShow(a); probeShow(b); probeShow(c); probeShow(place);
    float area = probeArea(a.xy, b.xy, c.xy);
    if (PROBE_AREA) return probeYes(abs(area) > 0.01);
    if (PROBE_WINDING) return probeYes(area > 0.0);

    vec3 weights = vec3(probeArea(place, b.xy, c.xy), probeArea(a.xy, place, c.xy), probeArea(a.xy, b.xy, place)) / area;
    if (PROBE_COVERS) return probeYes(all(greaterThan(weights, vec3(-0.0001))));
    return vec3(mat3x2(a.zw, b.zw, c.zw) * weights - 0.5 * (place + 1.0), 0.0);
}

#include "../shaders/screen-triangle.glsl"
