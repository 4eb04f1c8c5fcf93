#version 410 core
// Runs for each corner of each triangle while displacement is on, and says how finely to cut it.

#include "framework/scene.glsl"
#include "tess-factors.glsl"

layout(vertices = 3) out;

in SURFACE vertices[];
out SURFACE corners[];

float distanceToEye(int corner) {
    return length(pointToView(vertices[corner].position));
}

void main() {
    corners[gl_InvocationID].position = vertices[gl_InvocationID].position;
    corners[gl_InvocationID].normal = vertices[gl_InvocationID].normal;
    corners[gl_InvocationID].normalView = vertices[gl_InvocationID].normalView;
    corners[gl_InvocationID].uv = vertices[gl_InvocationID].uv;
    corners[gl_InvocationID].tangent = vertices[gl_InvocationID].tangent;
    corners[gl_InvocationID].handedness = vertices[gl_InvocationID].handedness;
    corners[gl_InvocationID].density = vertices[gl_InvocationID].density;
    corners[gl_InvocationID].seam = vertices[gl_InvocationID].seam;
    corners[gl_InvocationID].shear = vertices[gl_InvocationID].shear;
    corners[gl_InvocationID].colorShift = vertices[gl_InvocationID].colorShift;
    corners[gl_InvocationID].tint = vertices[gl_InvocationID].tint;

    if (gl_InvocationID == 0) {
        vec3 distances = vec3(distanceToEye(0), distanceToEye(1), distanceToEye(2));
        vec4 factors = tessFactors(distances, tessFactorRange, tessDistanceRange);
        gl_TessLevelOuter[0] = factors[0];
        gl_TessLevelOuter[1] = factors[1];
        gl_TessLevelOuter[2] = factors[2];
        gl_TessLevelInner[0] = factors[3];
    }
}
