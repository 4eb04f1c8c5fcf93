#version 330 core
// The vertex stage of the colour pass.

#include "ripple.glsl"

uniform mat4 worldFromModel;
uniform mat4 clipFromWorld;
uniform float rippleHeight;
uniform float time;

in vec3 vPosition;
in vec3 vNormal;

out vec3 positionWorld;

void main() {
    vec3 moved = rippled(vPosition, vNormal, rippleHeight, time);
    positionWorld = (worldFromModel * vec4(moved, 1.0)).xyz;
    gl_Position = clipFromWorld * vec4(positionWorld, 1.0);
}
