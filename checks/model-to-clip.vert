#version 330 core
// Points all around the origin, under a camera that is turned and moved.

#include "vertex-probe.glsl"
#include "../shaders/model-to-clip.glsl"

vec3 probe() {
    vec3 point = (0.5 + 2.0 * probePlace().y) * probeDirection(probeHeading(), 1.1);
    vec4 clip = modelToClip(point, probeCamera(), probeProjection());
    return probePanel() == 0 ? clip.xyz : probeNumber(clip.w);
}
