#version 330 core
// Fragments all over a small picture that is not square, at many depths. The first properties have the
// identity for a matrix, so that what comes back is the device coordinates.

#include "probe.glsl"

vec3 probeCall(vec2 place, float depth) {
    vec2 pictureSize = floor(vec2(probeAny(1, 60.0, 80.0), probeAny(2, 30.0, 45.0)));
    vec3 fragCoord = vec3(floor(place * pictureSize) + 0.5, depth);
    mat4 viewFromClip = mat4(1.0);
    if (PROBE_MATRIX) viewFromClip = probeCamera();
    if (PROBE_DIVIDE) viewFromClip[3][3] = probeAny(3, 2.0, 4.0);
    if (PROBE_POSITION) viewFromClip = inverse(probeProjection());
    vec3 returned = unproject(fragCoord, pictureSize, viewFromClip);
    probeShow(fragCoord); probeShow(pictureSize); probeShow(viewFromClip); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 point = probeCall(probePlace(), clamp(probeAny(4, -0.05, 1.05), 0.0, 1.0));
    if (PROBE_USES_FRAGMENT) return probeYes(probeDiffer(probeCall(1.0 - probePlace(), 0.5), point));
    if (PROBE_ACROSS) return vec3(point.xy, 0.0);
    return PROBE_DEPTH ? probeNumber(point.z) : point;
}

#include "main.glsl"
