#version 330 core
// Stretches a square over the viewport.

in vec4 vPosition;
in vec2 vUV;

out vec2 uv;

void main() {
    uv = vUV;
    gl_Position = vPosition;
}
