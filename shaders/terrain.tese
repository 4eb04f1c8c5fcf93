#version 410 core
// Runs for each vertex that tessellation makes, and moves it down onto the height field.

#include "framework/displacement.glsl"

// The tasks of this stage: the framework calls the first, and main() the second.
#include "pam.glsl"
#include "displace.glsl"

layout(triangles, fractional_odd_spacing, ccw) in;

in SURFACE corners[];
out SURFACE surface;

// Interpolates the corners' values by barycentric weights. Two triangles make the vertices of their
// shared edge separately, so `precise` keeps the sums in order: equal bits leave no crack.
vec3 blend(vec3 a, vec3 b, vec3 c) {
    precise vec3 sum = gl_TessCoord.x * a + gl_TessCoord.y * b + gl_TessCoord.z * c;
    return sum;
}

vec2 blend(vec2 a, vec2 b, vec2 c) {
    return blend(vec3(a, 0.0), vec3(b, 0.0), vec3(c, 0.0)).xy;
}

void main() {
    vec3 position = blend(corners[0].position, corners[1].position, corners[2].position);
    vec3 normal = blend(corners[0].normal, corners[1].normal, corners[2].normal);
    vec2 uv = blend(corners[0].uv, corners[1].uv, corners[2].uv);

    float height = heightForVertex(uv, length(pointToView(position)));
    float depth = modelDepth;
    if (onMesh) {
        depth *= freedomFromSeams(gl_TessCoord, corners[0].seam, corners[1].seam, corners[2].seam);
    }

    surface.position = displace(position, normal, height, depth);
    surface.normal = normal;
    surface.uv = uv;
    surface.tangent = blend(corners[0].tangent, corners[1].tangent, corners[2].tangent);
    surface.bitangent = blend(corners[0].bitangent, corners[1].bitangent, corners[2].bitangent);
    surface.density = blend(corners[0].density, corners[1].density, corners[2].density);
    surface.seam = vec2(0.0);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(surface.position, 1.0);
}
