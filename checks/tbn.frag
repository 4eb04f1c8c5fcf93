#version 330 core
// Slopes that face every way. The camera is at rest, except where it is what is tested.

#include "probe.glsl"

// A task may take the camera from the framework and not from its argument, so both are the probe's.
mat4 probeView, probeInverse;
vec3 probeDirectionToView(vec3 direction) { return mat3(probeView) * direction; }
vec3 probeDirectionToModel(vec3 direction) { return mat3(probeInverse) * direction; }
vec3 probePointToView(vec3 point) { return vec3(probeView * vec4(point, 1.0)); }
#define modelViewMatrix probeView
#define modelViewInverse probeInverse
#define directionToView probeDirectionToView
#define directionToModel probeDirectionToModel
#define pointToView probePointToView

mat3 tangentFrame(vec3 normalView, mat4 viewFromModel);

mat3 probeCall(vec3 slope, mat4 viewFromModel) {
    probeView = viewFromModel;
    probeInverse = inverse(viewFromModel);
    vec3 normalView = mat3(viewFromModel) * slope;
    mat3 returned = tangentFrame(normalView, viewFromModel);
    probeShow(normalView); probeShow(viewFromModel); probeShow(returned);
    return returned;
}

bool probeSame(mat3 a, mat3 b) {
    return probeSame(a[0], b[0]) && probeSame(a[1], b[1]) && probeSame(a[2], b[2]);
}

vec3 probe() {
    vec3 slope = PROBE_LEVEL ? vec3(0.0, 0.0, 1.0) : probeLeaning(1, 0.77, 0.95);
    mat4 placed = probeCamera(), turned = mat4(mat3(placed));
    bool isWhole = PROBE_T || PROBE_B || PROBE_LEVEL;
    mat4 camera = isWhole ? placed : PROBE_N || PROBE_FINITE ? turned : mat4(1.0);
    // Half of the whole frames are seen from the opposite side.
    if (isWhole && probeCoin(2)) camera *= mat4(mat2(-1.0));
    mat3 frame = probeCall(slope, camera);

    bool isOtherSlope = PROBE_USES_NORMAL || PROBE_HAS_AXES;
    if (isOtherSlope || PROBE_CAMERA_POSITION || PROBE_CAMERA_TURN) {
        mat4 moved = mat4(1.0);
        moved[3] = placed[3];
        mat4 otherCamera = PROBE_CAMERA_TURN || PROBE_HAS_AXES ? turned : PROBE_CAMERA_POSITION ? moved : camera;
        mat3 other = probeCall(isOtherSlope ? slope * vec3(-1.0, -1.0, 1.0) : slope, otherCamera);
        if (PROBE_HAS_AXES) return probeYes(probeDiffer(other[0], frame[0]) || probeDiffer(other[1], frame[1]));
        bool isCarriedAlong = probeSame(other, mat3(otherCamera) * frame);
        return probeYes(PROBE_USES_NORMAL ? !isCarriedAlong : isCarriedAlong);
    }
    vec3 t = normalize(frame[0]), b = normalize(frame[1]);
    if (PROBE_FINITE) return probeYes(probeIsFinite(frame[0] + frame[1] + frame[2]));
    if (PROBE_COLUMNS) return probeYes(!probeSame(transpose(frame)[2], slope));
    if (PROBE_ORDER) return probeYes(!probeSame(frame[0], slope) && !probeSame(frame[1], slope));
    if (PROBE_N) return frame[2];
    if (PROBE_T_ALONG_U) return probeYes(abs(t.x) > max(abs(t.y), 0.6));
    if (PROBE_B_ALONG_V) return probeYes(abs(b.y) > max(abs(b.x), 0.6));
    if (PROBE_T_FORWARD) return probeYes(t.x > -0.6);
    if (PROBE_B_FORWARD) return probeYes(b.y > -0.6);
    if (PROBE_T_IN_SURFACE) return probeNumber(dot(t, slope));
    if (PROBE_B_IN_SURFACE) return probeNumber(dot(b, slope));
    if (PROBE_UNIT_LENGTH) return vec3(length(frame[0]), length(frame[1]), 0.0);
    return PROBE_B ? frame[1] : frame[0];
}

#include "main.glsl"
#include "../shaders/tbn.glsl"
