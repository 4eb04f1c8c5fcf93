#version 330 core
// Filter::Bright. It draws at a quarter of the source's width, so it first takes the mean of 4 by 4 texels.

#include "bright-pass.glsl"

uniform float threshold = 1.0;  // slider 0.05 5
uniform sampler2D source;

in vec2 uv;

out vec4 fragColor;

void main() {
    // A read between four texels gives their mean.
    vec3 light = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        vec2 offset = 2.0 * vec2(corner % 2, corner / 2) - 1.0;
        light += 0.25 * textureLod(source, uv + offset / vec2(textureSize(source, 0)), 0.0).rgb;
    }
    fragColor = vec4(brightPart(light, threshold), 1.0);
}
