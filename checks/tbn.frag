#version 330 core
// Slopes that face every way.

#include "probe.glsl"
#include "../shaders/tbn.glsl"

vec3 probe() {
    vec3 slope = probeDirection(probeHeading(), probeRandom(1, 0.55, 0.7) * probePlace().y);
    mat3 frame = tangentFrame(directionToView(slope), modelViewMatrix);
    return probePanel() == 0 ? frame[0] : probePanel() == 1 ? frame[1] : frame[2];
}

#include "main.glsl"
