#version 330 core
// Runs once for each pixel that the knot covers.

#include "palette.glsl"

uniform float time;
uniform vec3 phases = vec3(0.0, 0.33, 0.67);  // slider 0 1

in vec3 positionModel;
in float alongKnot;

out vec4 fragColor;

void main() {
    // The steps to the next pixel across, and to the next one up, both lie in the triangle.
    vec3 normal = normalize(cross(dFdx(positionModel), dFdy(positionModel)));
    float light = 0.62 + 0.38 * dot(normal, vec3(-0.48, -0.6, 0.64));
    vec3 color = 0.15 + 0.85 * palette(alongKnot - 0.1 * time, phases);
    fragColor = vec4(light * color + 0.5 * pow(light, 40.0), 1.0);
}
