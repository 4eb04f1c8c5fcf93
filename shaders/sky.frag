#version 330 core
// Paints the sky itself.

#include "sky-color.glsl"

in vec3 direction;

out vec4 fragColor;

void main() {
    fragColor = forTheScreen(skyColor(direction, 0.0));
}
