#version 330 core
// The vertex stage of the depth pass.

#include "shadow-caster.glsl"

uniform mat4 worldFromModel;
uniform mat4 lightClipFromWorld;
uniform float rippleHeight;
uniform float time;

in vec3 vPosition;
in vec3 vNormal;

void main() {
    gl_Position = casterToClip(vPosition, vNormal, rippleHeight, time, worldFromModel, lightClipFromWorld);
}
