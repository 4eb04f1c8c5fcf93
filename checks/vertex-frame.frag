#version 330 core
// Short tangents that lie every way in the surface, first on plain uvs and then on mirrored ones.

#include "probe.glsl"
#include "../shaders/vertex-frame.glsl"

vec3 probe() {
    vec3 tangent = probeFrame() * vec3(cos(probeHeading()), sin(probeHeading()), 0.0);
    float handedness = probePanel() < 3 ? 1.0 : -1.0;
    mat3 frame = vertexFrame(probeFrame()[2], probeRandom(1, 0.6, 0.8) * tangent, handedness);
    if (probePanel() == 0 || probePanel() == 4) return frame[0];
    return probePanel() == 2 ? frame[2] : frame[1];
}

#include "main.glsl"
