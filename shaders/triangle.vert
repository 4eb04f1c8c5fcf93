#version 330 core
// The first triangle. It has no buffer: this runs three times, and gl_VertexID counts 0, 1, 2.

uniform float time;
uniform mat4 clipFromModel = mat4(0.18, 0, 0, 0,  0, 0, 0.1, 0,  0, 0.32, 0, 0,  0, 0, 0, 1);

out float along;

void main() {
    along = float(gl_VertexID) / 3.0;
    float angle = radians(90.0 + 360.0 * along) + 0.1 * time;
    gl_Position = clipFromModel * vec4(3.1 * cos(angle), 1.0, 3.1 * sin(angle), 1.0);
}
