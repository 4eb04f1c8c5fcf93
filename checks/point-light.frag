#version 330 core
// Lamps on every side at many distances, then lights that pass through the mirror direction.

#include "probe.glsl"
#include "../shaders/point-light.glsl"

vec3 probe() {
    vec3 point = vec3(probeRandom(1, 1.0, 2.0), probeRandom(2, -2.0, -1.0), -4.0);
    vec3 lamp = point + (0.7 + 2.3 * probePlace().y) * probeDirection(probeHeading(), 1.0);
    if (probePanel() == 0) return towardLamp(point, lamp);
    if (probePanel() == 1) return lightFromLamp(point, lamp, probeColor(3));

    vec3 toLight = probeFrame() * probeDirection(probeHeading(), 1.3 * probePlace().y);
    vec3 toEye = probeFrame() * probeDirection(1.0, probeRandom(4, 0.4, 0.6));
    vec3 normal = (probePanel() == 2 ? 1.0 : -1.0) * probeFrame()[2];
    return probeNumber(blinnPhong(normal, toLight, toEye, 2.0 * floor(probeRandom(5, 3.0, 7.0))));
}

#include "main.glsl"
