#version 330 core
// Runs once for each vertex of the mesh.

#include "framework/scene.glsl"

// Model space.
in vec3 vPosition;
in vec3 vNormal;
in vec2 vUV;

// Only meshes use these. The terrain has no tangents: tbn.glsl works them out.
in vec3 vTangent;
in vec3 vBitangent;
in vec2 vDensity;
in float vSeam;

out SURFACE surface;

void main() {
    surface.position = vPosition;
    surface.normal = vNormal;
    surface.uv = vUV;
    surface.tangent = vTangent;
    surface.bitangent = vBitangent;
    surface.density = vDensity;
    surface.seam = vec2(gl_VertexID, vSeam);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(vPosition, 1.0);
}
