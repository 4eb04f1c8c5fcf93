#version 330 core
// Filter::BlurAcross and Filter::BlurUp.

#include "blur.glsl"

uniform int rounds = 2;      // slider 0 8
uniform float width = 0.02;  // slider 0.005 0.05
uniform vec2 axis;
uniform sampler2D source;

in vec2 uv;

out vec4 fragColor;

void main() {
    // The width is a share of the picture's height, so that the glow looks the same at any size.
    float sigma = width * float(textureSize(source, 0).y);
    fragColor = vec4(blur(source, uv, axis, int(ceil(3.0 * sigma)), sigma), 1.0);
}
