#version 330 core
// Paints the island with your groundColor(), the water over it, and the balloon's stripes.

#include "ground-color.glsl"

// src/scenes/island.rs reads these, and makes the mesh again when one changes.
uniform int cells = 200;       // slider 1 300
uniform int octaves = 6;       // slider 1 8
uniform float gain = 0.48;     // slider 0 1
uniform int island = 3;        // slider 0 50
const bool ridgesOn = false;   // switch ridges I: ridges (extra credit)
const bool linesOn = false;    // switch wireframe

const bool isBalloon = false;
const bool isSea = false;
uniform vec3 toLight;

in vec3 position;
in vec3 normal;
in vec2 uv;

out vec4 fragColor;

const vec3 shallows = vec3(0.10, 0.55, 0.55);
const vec3 deeps = vec3(0.02, 0.16, 0.36);
const vec3 haze = vec3(0.49, 0.67, 0.88);

void main() {
    vec3 paint = groundColor(position.z, normal);
    if (isBalloon) {
        paint = fract(8.0 * uv.x) < 0.5 ? vec3(0.9, 0.08, 0.05) : vec3(0.95, 0.85, 0.6);
        if (abs(uv.y - 0.5) < 0.06) paint = vec3(0.05, 0.15, 0.5);
    }
    float sun = smoothstep(-0.15, 1.0, dot(normalize(normal), toLight));
    vec3 color = paint * (vec3(0.2, 0.25, 0.35) + vec3(1.15, 1.05, 0.85) * sun);
    if (position.z < 0.0) color = mix(shallows, deeps, smoothstep(0.0, 0.09, -position.z));
    if (isSea) color = mix(deeps, haze, smoothstep(2.3, 8.0, length(position)));
    if (!gl_FrontFacing) color = vec3(1.0, 0.0, 1.0);  // the back of a triangle
    fragColor = vec4(sqrt(color), 1.0);
}
