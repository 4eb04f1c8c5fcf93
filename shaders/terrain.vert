#version 330 core
// Runs once for each vertex of the mesh.

#include "framework/scene.glsl"

// Model space.
in vec3 vPosition;
in vec3 vNormal;
in vec2 vUV;

out SURFACE surface;

void main() {
    surface.position = vPosition;
    surface.normal = vNormal;
    surface.uv = vUV;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(vPosition, 1.0);
}
