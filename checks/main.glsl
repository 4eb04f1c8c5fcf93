// Include this last. It runs `vec3 probe()` in each pixel.

#include "../shaders/fragment-tasks.glsl"

out vec4 fragColor;

void main() {
    beginFragment();
    fragColor = vec4(probe(), 1.0);
}
