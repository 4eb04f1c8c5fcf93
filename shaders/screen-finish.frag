#version 330 core
// The last pass. It adds the glow to the scene, and maps that to the screen.

#include "tone-map.glsl"

const bool bloomOn = true;     // switch bloom I
const bool glowAlone = false;  // switch glow-alone O: the glow alone
uniform float exposure = 1.2;  // slider 0.1 8
uniform float white = 6.0;     // slider 1 20

uniform sampler2D glow;
const bool hasGlow = false;
uniform sampler2D source;

in vec2 uv;

out vec4 fragColor;

void main() {
    vec3 light = glowAlone ? vec3(0.0) : texture(source, uv).rgb;
    if (hasGlow) light += 0.35 * texture(glow, uv).rgb;
    fragColor = vec4(toneMap(light, exposure, white), 1.0);
}
