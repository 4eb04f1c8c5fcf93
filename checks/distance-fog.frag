#version 330 core
// Points from the eye to well past the fog's reach: straight ahead, then off to the side.

#include "probe.glsl"
#include "../shaders/distance-fog.glsl"

vec3 probe() {
    float reach = probeRandom(1, 20.0, 40.0);
    vec3 direction = -probeDirection(probeHeading(), probePanel() == 0 ? 0.0 : 0.8);
    vec3 point = 2.2 * reach * probePlace().y * direction;
    return distanceFog(0.5 * probeColor(2), probeColor(3).zyx, point, reach);
}

#include "main.glsl"
