#version 330 core
// Runs once for each pixel that the triangle covers. `along` is a blend of the three corners' values.

#include "palette.glsl"

uniform vec3 phases = vec3(0.0, 0.33, 0.67);  // slider 0 1

in float along;

out vec4 fragColor;

void main() {
    fragColor = vec4(0.55 * palette(along, phases), 1.0);
}
