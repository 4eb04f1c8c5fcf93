#version 410 core
// Runs for each vertex that tessellation makes, and moves it down onto the height field.

#include "framework/displacement.glsl"
#include "displace.glsl"

layout(triangles, fractional_odd_spacing, ccw) in;

in SURFACE corners[];
out SURFACE surface;

// Two triangles make the vertices of their shared edge separately. `precise` stops the compiler
// from reordering these sums, so both get the very same bits and no crack opens.
vec3 blend(vec3 a, vec3 b, vec3 c) {
    precise vec3 sum = gl_TessCoord.x * a + gl_TessCoord.y * b + gl_TessCoord.z * c;
    return sum;
}

void main() {
    vec3 position = blend(corners[0].position, corners[1].position, corners[2].position);
    vec3 normal = blend(corners[0].normal, corners[1].normal, corners[2].normal);
    vec2 uv = blend(vec3(corners[0].uv, 0), vec3(corners[1].uv, 0), vec3(corners[2].uv, 0)).xy;

    float height = heightForVertex(uv, length(pointToView(position)));

    surface.position = displace(position, normal, height, modelDepth);
    surface.normal = normal;
    surface.uv = uv;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(surface.position, 1.0);
}
