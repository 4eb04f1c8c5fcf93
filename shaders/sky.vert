#version 330 core
// Runs for each vertex of the sky's cube.

#include "sky-box.glsl"

uniform mat4 viewFromWorld;
uniform mat4 clipFromView;

in vec3 vPosition;

out vec3 direction;

void main() {
    direction = vPosition;
    gl_Position = skyToClip(viewFromWorld, clipFromView, vPosition);
}
