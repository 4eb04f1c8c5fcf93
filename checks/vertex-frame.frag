#version 330 core
// Short tangents that lie every way in the surface, first on plain uvs and then on mirrored ones.

#include "probe.glsl"

mat3 probeCall(vec2 heading, float handedness) {
    vec3 normalView = probeFrame()[2], tangentView = probeAny(1, 0.6, 0.8) * (probeFrame() * vec3(heading, 0.0));
    mat3 returned = vertexFrame(normalView, tangentView, handedness);
    probeShow(normalView); probeShow(tangentView); probeShow(handedness); probeShow(returned);
    return returned;
}

vec3 probe() {
    mat3 frame = probeCall(probeSlant(2), 1.0);
    if (PROBE_USES_TANGENT) {
        mat3 other = probeCall(-probeSlant(2), 1.0);
        return probeYes(!probeSame(other[0], frame[0]) || !probeSame(other[1], frame[1]));
    }
    if (PROBE_MIRRORED_T) return probeYes(probeSame(probeCall(probeSlant(2), -1.0)[0], frame[0]));
    if (PROBE_MIRRORED_B) return probeYes(probeSame(probeCall(probeSlant(2), -1.0)[1], -frame[1]));
    if (PROBE_MIRRORED_N) return probeYes(probeSame(probeCall(probeSlant(2), -1.0)[2], frame[2]));
    if (PROBE_UNIT_LENGTH) return vec3(length(frame[0]), length(frame[1]), 0.0);
    return PROBE_N ? frame[2] : normalize(PROBE_T ? frame[0] : frame[1]);
}

#include "main.glsl"
