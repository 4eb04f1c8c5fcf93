#version 330 core
// Your own vertex stage, for src/scenes/mine.rs. It runs once for each vertex.

uniform mat4 clipFromModel;

// A mesh from the libraries has these, by name.
in vec4 vPosition;
in vec3 vNormal;
in vec2 vUV;

out vec3 normalModel;
out vec2 uv;

void main() {
    normalModel = vNormal;
    uv = vUV;
    gl_Position = clipFromModel * vPosition;
}
