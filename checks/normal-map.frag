#version 330 core
// Texels that lean every way, and are short, as filtered ones are.

#include "probe.glsl"
#include "../shaders/normal-map.glsl"

vec3 probe() {
    vec3 leaning = probeDirection(probeHeading(), 1.2 * probePlace().y);
    return mappedNormal(0.5 + probeRandom(1, 0.3, 0.4) * leaning, probeFrame());
}

#include "main.glsl"
