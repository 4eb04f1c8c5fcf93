#version 330 core
// Lights the scene. What it writes is linear light, and a lantern is far brighter than 1.

#include "ssao.glsl"

const bool ssaoOn = false;  // switch ssao: occlusion (extra credit)
// For occlusion, an earlier pass runs this stage too, and keeps only the points.
const bool keepsPoints = false;

uniform sampler2D points;
uniform mat4 clipFromView;
uniform vec2 resolution;

const int lanternCount = 5;
uniform vec3 lanternPlaces[lanternCount];
uniform vec3 lanternColors[lanternCount];
uniform vec3 paint;
uniform vec3 ownLight;

in vec3 positionWorld;
in vec3 positionView;

out vec4 fragColor;

vec3 pointSeenAt(vec2 uv) {
    return texelFetch(points, ivec2(clamp(uv * resolution, vec2(0.0), resolution - 1.0)), 0).xyz;
}

vec3 triangleNormal(vec3 position) {
    return normalize(cross(dFdx(position), dFdy(position)));
}

float openness() {
    const float radius = 0.5;
    vec2 radiusInUv = 0.5 * radius * vec2(clipFromView[0][0], clipFromView[1][1]) / -positionView.z;
    return skyShare(gl_FragCoord.xy / resolution, positionView, triangleNormal(positionView), radius, radiusInUv);
}

void main() {
    if (keepsPoints) {
        fragColor = vec4(positionView, 1.0);
        return;
    }
    vec3 normal = triangleNormal(positionWorld);
    vec3 light = vec3(0.07, 0.09, 0.17) * (0.7 + 0.3 * normal.z) * (ssaoOn ? openness() : 1.0);
    for (int i = 0; i < lanternCount; i++) {
        vec3 toLantern = lanternPlaces[i] - positionWorld;
        float facing = smoothstep(-0.2, 1.0, dot(normal, normalize(toLantern)));
        light += 3.5 * lanternColors[i] * facing * exp(-1.5 * length(toLantern));
    }
    float fade = 1.0 - smoothstep(3.5, 6.0, length(positionWorld.xy));
    fragColor = vec4(ownLight + fade * paint * light, 1.0);
}
