#version 330 core
// The fragment stage of the depth pass. OpenGL writes the depth itself, and there is no colour to keep.

out vec4 fragColor;

void main() {
    fragColor = vec4(1.0);
}
