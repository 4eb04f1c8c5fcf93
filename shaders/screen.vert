#version 330 core
// The vertex stage of every screen pass.

#include "screen-triangle.glsl"

out vec2 uv;

void main() {
    vec4 corner = screenCorner(gl_VertexID);
    uv = corner.zw;
    gl_Position = vec4(corner.xy, 0.0, 1.0);
}
