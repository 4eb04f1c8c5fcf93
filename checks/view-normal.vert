#version 330 core
// Normals that lean every way, under a plain camera and then under one that stretches.

#include "vertex-probe.glsl"
#include "../shaders/view-normal.glsl"

vec3 probe() {
    mat4 matrix = probeCamera();
    if (probePanel() == 1) {
        matrix[0] *= probeRandom(1, 1.8, 2.4);
        matrix[2] *= probeRandom(2, 0.4, 0.6);
    }
    return normalToView(probeDirection(probeHeading(), 0.2 + 2.7 * probePlace().y), matrix);
}
