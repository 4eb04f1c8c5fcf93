#version 330 core
// The fragment stage of the colour pass. Your tasks say how much of the sun reaches each point.

#include "shadow-bias.glsl"
#include "shadow-coord.glsl"
#include "shadow-test.glsl"
#include "pcf.glsl"
#include "soft-shadow.glsl"

const bool softOn = false;  // switch soft I: soft shadows (extra credit)
const bool mapOn = false;   // switch sun-view O: what the sun sees
uniform int radius = 1;     // slider 0 4
uniform int mapSide = 1024; // slider 64 2048

uniform sampler2D shadowMap;
uniform mat4 lightClipFromWorld;
uniform float texelWidth;  // in world units
uniform vec3 toLight;
uniform vec3 paint;

in vec3 positionWorld;

out vec4 fragColor;

const vec3 haze = vec3(0.86, 0.69, 0.52);

float sunlight(vec3 normal, int samples, float spacing) {
    // The farthest texel is at a corner of the window.
    float reach = sqrt(2.0) * (float(samples) * spacing + 0.5) * texelWidth;
    vec3 coord = shadowCoord(biased(positionWorld, normal, toLight, reach), lightClipFromWorld);
    return pcf(shadowMap, coord, samples, spacing);
}

float softSunlight(vec3 normal) {
    vec3 searchFrom = biased(positionWorld, normal, toLight, 9.0 * texelWidth);
    float spacing = edgeSpacing(shadowMap, shadowCoord(searchFrom, lightClipFromWorld), 0.25 / texelWidth);
    return sunlight(normal, 3, spacing);
}

void main() {
    vec3 normal = normalize(cross(dFdx(positionWorld), dFdy(positionWorld)));
    float lit = softOn ? softSunlight(normal) : sunlight(normal, radius, 1.0);
    float facing = smoothstep(0.1, 0.75, dot(normal, toLight));
    vec3 light = vec3(0.2, 0.25, 0.38) * (0.8 + 0.3 * normal.z) + vec3(1.05, 0.82, 0.55) * facing * lit;
    fragColor = vec4(sqrt(mix(paint * light, haze, smoothstep(9.0, 26.0, length(positionWorld)))), 1.0);
}
