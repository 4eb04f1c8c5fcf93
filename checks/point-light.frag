#version 330 core
// Lamps on every side at many distances, then lights that pass through the mirror direction.

#include "probe.glsl"

vec3 probeHighlight() {
    vec3 toLight = probeFrame() * probeLeaning(1, 0.3, 1.0), toEye = probeFrame() * probeLeaning(2, 0.8, 0.95);
    if (PROBE_PEAK) toEye = reflect(-toLight, probeFrame()[2]);
    vec3 normalView = (PROBE_FACING_AWAY ? -1.0 : 1.0) * probeFrame()[2];
    float shininess = PROBE_COSINE ? 1.0 : 2.0 * floor(probeAny(3, 2.0, 7.0));
    probeShow(normalView); probeShow(toLight); probeShow(toEye); probeShow(shininess);
    return probeNumber(blinnPhong(normalView, toLight, toEye, shininess));
}

vec3 probe() {
    if (PROBE_PEAK || PROBE_COSINE || PROBE_HIGHLIGHT || PROBE_FACING_AWAY) return probeHighlight();

    vec3 positionView = vec3(probeAny(1, 1.0, 2.0), probeAny(2, -2.0, -1.0), -4.0);
    vec3 away = (PROBE_ONE_AWAY ? 1.0 : probeAny(3, 0.7, 3.0)) * probeLeaning(4, -0.9, 0.9);
    vec3 lampView = positionView + away, lampColor = probeColor(5);
    probeShow(positionView); probeShow(lampView); probeShow(lampColor);
    vec3 toLamp = towardLamp(positionView, lampView), light = lightFromLamp(positionView, lampView, lampColor);
    if (PROBE_USES_LAMP) {
        vec3 other = positionView - 2.0 * away;
        bool isSame = probeSame(towardLamp(positionView, other), toLamp);
        return probeYes(!isSame || !probeSame(lightFromLamp(positionView, other, lampColor), light));
    }
    if (PROBE_DIRECTION) return normalize(toLamp);
    return PROBE_UNIT_LENGTH ? probeNumber(length(toLamp)) : light;
}

#include "main.glsl"
