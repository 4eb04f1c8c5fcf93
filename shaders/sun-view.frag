#version 330 core
// Paints the shadow map: black is near the sun, and white is far.

uniform sampler2D shadowMap;

in vec2 uv;

out vec4 fragColor;

void main() {
    fragColor = vec4(texture(shadowMap, uv).rrr, 1.0);
}
