#version 330 core
// The window draws with this pair while the real shaders have never compiled. It leaves the sky
// bare, behind the errors.

void main() {
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
