#version 330 core
uniform samplerCube sky;
uniform float gain = 1.0;  // slider 0 2
in float passed;
layout(location = 0) out vec4 first;
layout(location = 1) out vec4 second;
#include "amplify.glsl"
void main() {
    first = vec4(amplify(passed, gain));
    second = texture(sky, vec3(0.0, 0.0, 1.0));
    // more
}
