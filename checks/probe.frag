#version 330 core
// Paints what a probe of the vertex stage has found.

flat in vec3 probeResult;

out vec4 fragColor;

void main() {
    fragColor = vec4(probeResult, 1.0);
}
