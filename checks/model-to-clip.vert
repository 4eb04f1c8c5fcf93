#version 330 core
// Points all around the origin. Each matrix is tried alone, with the identity for the other, and then both.

#include "vertex-probe.glsl"

vec4 modelToClip(vec3 positionModel, mat4 viewFromModel, mat4 clipFromView);

vec4 probeCall(vec3 positionModel, mat4 viewFromModel, mat4 clipFromView) {
    vec4 returned = modelToClip(positionModel, viewFromModel, clipFromView);
    probeShow(positionModel); probeShow(viewFromModel); probeShow(clipFromView); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 point = probeAny(1, 0.5, 2.5) * probeLeaning(2, -0.9, -0.3);
    mat4 view = PROBE_TURN ? mat4(probeFrame()) : probeCamera();
    if (PROBE_PLAIN || PROBE_PROJECTION || PROBE_W) view = mat4(1.0);
    mat4 projection = PROBE_PLAIN || PROBE_TURN || PROBE_MOVE ? mat4(1.0) : probeProjection();
    vec4 clip = probeCall(point, view, projection);

    if (PROBE_USES_POINT) return probeYes(probeDiffer(probeCall(point.yzx, view, projection).xyz, clip.xyz));
    if (PROBE_USES_MATRICES) return probeYes(probeDiffer(probeCall(point, mat4(1.0), mat4(1.0)).xyz, clip.xyz));
    return PROBE_W || PROBE_BOTH_W ? probeNumber(clip.w) : clip.xyz;
}

#include "../shaders/model-to-clip.glsl"
