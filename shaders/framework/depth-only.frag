#version 330 core
// The fragment stage of a pass that wants only depths.

out vec4 fragColor;

void main() {
    fragColor = vec4(1.0);
}
