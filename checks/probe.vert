#version 330 core
// Stretches the plane over the whole of a probe's picture, whatever the camera.

#include "../shaders/framework/scene.glsl"

in vec3 vPosition;
in vec2 vUV;

out SURFACE surface;

void main() {
    surface.position = vPosition;
    surface.normal = vec3(0.2, -0.1, 0.9);
    surface.normalView = directionToView(surface.normal);
    surface.uv = vUV;
    surface.tangent = vec3(0.0);
    surface.handedness = 1.0;
    surface.density = surface.seam = vec2(0.0);
    gl_Position = vec4(vPosition.xy, 0.0, 1.0);
}
