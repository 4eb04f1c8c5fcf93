#version 330 core
// Runs once for each vertex of each part. Your tasks make all three matrices.

uniform mat4 worldFromModel;
uniform mat4 viewFromWorld;
uniform mat4 clipFromView;

in vec4 vPosition;

out vec3 positionWorld;

void main() {
    vec4 world = worldFromModel * vPosition;
    positionWorld = world.xyz;
    gl_Position = clipFromView * (viewFromWorld * world);
}
