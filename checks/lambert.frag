#version 330 core
// Lights from straight above the surface down to its horizon, then from under it.

#include "probe.glsl"
#include "../shaders/lambert.glsl"

vec3 probe() {
    float tilt = 1.5 * probePlace().y + (probePanel() == 0 ? 0.0 : 1.6);
    vec3 toLight = probeFrame() * probeDirection(probeHeading(), tilt);
    return lambert(probeColor(1), probeFrame()[2], toLight, 2.5 * probeColor(2).yzx);
}

#include "main.glsl"
