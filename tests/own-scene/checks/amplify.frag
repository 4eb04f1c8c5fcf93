#version 330 core

#include "probe.glsl"

float amplify(float value, float factor);

vec3 probe() {
    return probeNumber(amplify(probeAny(1, 0.1, 0.9), probeAny(2, 2.0, 3.0)));
}

#include "main.glsl"
#include "../shaders/amplify.glsl"
