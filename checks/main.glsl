// Include this last. It runs `vec3 probe()` in each pixel.

out vec4 fragColor;

void main() {
    beginFragment();
    fragColor = vec4(probe(), 1.0);
}
