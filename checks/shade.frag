#version 330 core
// terrain.frag itself, with the functions of stand-ins/ in place of the other tasks. Each of them
// depends on all of its arguments, so a wrong argument shows.

#include "probe.glsl"

#define reliefOn (probePanel() < 3 || probePanel() == 5)
#define normalOn (probePanel() < 5)

#include "../shaders/terrain.frag"

vec4 finishFragment(Shading shading) {
    if (probePanel() == 0 || probePanel() == 3) return vec4(shading.uv, shading.depth, 1.0);
    if (probePanel() == 2 || probePanel() == 6) return vec4(shading.albedo, 1.0);
    return vec4(shading.normalView, 1.0);
}
