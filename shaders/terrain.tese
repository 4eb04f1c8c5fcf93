#version 410 core
// Runs for each vertex that tessellation makes, and moves it down onto the height field.

#include "framework/displacement.glsl"

// The tasks of this stage: the framework calls the first two, and main() the rest.
#include "pam.glsl"
#include "mip-level.glsl"
#include "patch-blend.glsl"
#include "model-to-clip.glsl"
#include "displace.glsl"

layout(triangles, fractional_odd_spacing, ccw) in;

in SURFACE corners[];
out SURFACE surface;

vec2 patchBlend(vec2 a, vec2 b, vec2 c) {
    return patchBlend(vec3(a, 0.0), vec3(b, 0.0), vec3(c, 0.0)).xy;
}

void main() {
    vec3 position = patchBlend(corners[0].position, corners[1].position, corners[2].position);
    vec3 normal = patchBlend(corners[0].normal, corners[1].normal, corners[2].normal);
    vec2 uv = patchBlend(corners[0].uv, corners[1].uv, corners[2].uv);

    float height = heightForVertex(uv, length(pointToView(position)));
    float depth = modelDepth;
    if (onMesh) {
        depth *= freedomFromSeams(gl_TessCoord, corners[0].seam, corners[1].seam, corners[2].seam);
    }

    surface.position = displace(position, normal, height, depth);
    surface.normal = normal;
    surface.normalView = patchBlend(corners[0].normalView, corners[1].normalView, corners[2].normalView);
    surface.uv = uv;
    surface.tangent = patchBlend(corners[0].tangent, corners[1].tangent, corners[2].tangent);
    surface.handedness = corners[0].handedness;
    surface.density = patchBlend(corners[0].density, corners[1].density, corners[2].density);
    surface.seam = vec2(0.0);
    surface.shear = dot(gl_TessCoord, vec3(corners[0].shear, corners[1].shear, corners[2].shear));
    surface.colorShift = patchBlend(corners[0].colorShift, corners[1].colorShift, corners[2].colorShift);
    surface.tint = patchBlend(corners[0].tint, corners[1].tint, corners[2].tint);
    gl_Position = modelToClip(surface.position, modelViewMatrix, projectionMatrix);
}
