#version 330 core
// Runs once for each vertex of the mesh.

#include "framework/scene.glsl"
#include "model-to-clip.glsl"
#include "view-normal.glsl"

// Model space.
in vec3 vPosition;
in vec3 vNormal;
in vec2 vUV;

// Only meshes use these. The terrain has no tangents: tbn.glsl works them out.
in vec4 vTangent;  // w is the handedness
in vec2 vDensity;
in float vSeam;
in float vShear;
in vec2 vColorShift;
in vec3 vTint;

out SURFACE surface;

void main() {
    surface.position = vPosition;
    surface.normal = vNormal;
    surface.normalView = normalToView(vNormal, modelViewMatrix);
    surface.uv = vUV;
    surface.tangent = vTangent.xyz;
    surface.handedness = vTangent.w;
    surface.density = vDensity;
    surface.seam = vec2(gl_VertexID, vSeam);
    surface.shear = vShear;
    surface.colorShift = vColorShift;
    surface.tint = vTint;
    gl_Position = modelToClip(vPosition, modelViewMatrix, projectionMatrix);
}
