#version 330 core
// Rays from straight down to level. The frame is the identity and the depth is 1, except where one of
// those is what is tested.

#include "probe.glsl"

vec2 probeCall(vec3 down, mat3 viewFromTangent, vec2 uvPerDepth) {
    vec3 rayView = viewFromTangent * down;
    vec2 returned = reliefRay(rayView, viewFromTangent, uvPerDepth);
    probeShow(rayView); probeShow(viewFromTangent); probeShow(uvPerDepth); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 down = PROBE_LOW_ANGLES ? probeLeaning(1, -0.5, -0.26) : probeLeaning(1, -0.93, -0.6);
    if (PROBE_SKIMMING) down = vec3(probeCoin(2) ? down.xy / length(down.xy) : vec2(1.0, 0.0), 0.0);
    if (PROBE_STRAIGHT_DOWN) down = vec3(0.0, 0.0, -1.0);
    if (PROBE_AXES) down = normalize(down * (probeCoin(2) ? vec3(1.0, 0.0, 1.0) : vec3(0.0, 1.0, 1.0)));
    vec2 scale = vec2(probeAny(3, 0.25, 0.4), probeAny(4, 0.1, 0.2));
    mat3 frame = probeFrame();
    vec2 ray = probeCall(down, PROBE_RAY ? frame : mat3(1.0), PROBE_RAY ? scale : vec2(1.0));

    bool isOfFrame = PROBE_USES_FRAME || PROBE_FRAME_SIDEWAYS || PROBE_FRAME_DOWNWARD;
    if (PROBE_USES_RAY || PROBE_DEPTH || isOfFrame) {
        vec3 otherDown = PROBE_USES_FRAME ? down * frame : down;
        if (PROBE_USES_RAY) otherDown = probeLeaning(5, -0.93, -0.6);
        vec2 other = probeCall(otherDown, isOfFrame ? frame : mat3(1.0), PROBE_DEPTH ? scale : vec2(1.0));
        if (PROBE_DEPTH) return vec3(other / ray, 0.0);
        if (PROBE_FRAME_SIDEWAYS) return probeYes(probeSame(normalize(other), normalize(ray)));
        if (PROBE_FRAME_DOWNWARD) return probeYes(probeSame(other, ray));
        return probeYes(!probeSame(other, ray));
    }
    if (PROBE_SKIMMING) return probeYes(probeIsFinite(ray.xyy));
    if (PROBE_SIZE) return probeYes(length(ray) < 15.0);
    if (PROBE_AXES) return probeYes(abs(ray.x) > abs(ray.y) == abs(down.x) > abs(down.y));
    if (PROBE_FORWARD) return probeYes(dot(ray, down.xy) > 0.0 || ray.x * down.x * ray.y * down.y < 0.0);
    if (PROBE_HEADING) return probeYes(probeSame(normalize(abs(ray)), normalize(abs(down.xy))));
    if (PROBE_MIRROR) return probeYes(ray.x * down.x * ray.y * down.y >= 0.0);
    // Books guard the division by adding up to 0.01, which this measure forgives at any angle.
    if (PROBE_SLOPE || PROBE_LOW_ANGLES) return probeNumber(length(down.xy) / length(ray));
    return vec3(ray, 0.0);
}

#include "main.glsl"
