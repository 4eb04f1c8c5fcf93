#version 330 core
// Normals that lean every way, under a camera that turns, one that also moves, and one that stretches.

#include "vertex-probe.glsl"

vec3 normalToView(vec3 normalModel, mat4 viewFromModel);

vec3 probeCall(vec3 normalModel) {
    mat4 viewFromModel = PROBE_MOVE || PROBE_NORMAL ? probeCamera() : mat4(probeFrame());
    if (PROBE_STRETCH || PROBE_UNIT_LENGTH || PROBE_NORMAL) {
        viewFromModel[0] *= probeAny(1, 1.8, 2.4);
        viewFromModel[2] *= probeAny(2, 0.4, 0.6);
    }
    vec3 returned = normalToView(normalModel, viewFromModel);
    probeShow(normalModel); probeShow(viewFromModel); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 normal = probeLeaning(3, -0.9, 0.9);
    vec3 found = probeCall(normal);
    if (PROBE_USES_NORMAL) return probeYes(probeDiffer(probeCall(probeLeaning(4, -0.9, 0.9)), found));
    if (PROBE_UNIT_LENGTH) return probeNumber(length(found));
    return PROBE_NORMAL ? found : normalize(found);
}

#include "../shaders/view-normal.glsl"
