// Include this after `vec3 probe()`, which it runs in each pixel. Include the task after this, where none
// of its macros or functions can change the probe.

out vec4 fragColor;

void main() {
    beginFragment();
    fragColor = vec4(probeOutput(probe()), 1.0);
}

#include "../shaders/fragment-tasks.glsl"
