// Shows one case to the student. glapp runs the probe again with that case in every pixel, and each pixel
// then carries one of the numbers that were handed to probeShow().

int probeNumbersShown = 0;
vec3 probeShownHere = vec3(0.0);

// Counts the pixels panel by panel, each from its bottom row.
int probePixelNumber() {
    ivec2 pixel = ivec2(PROBE_PIXEL);
    return (pixel.x / PROBE_SIDE * PROBE_SIDE + pixel.y) * PROBE_SIDE + pixel.x % PROBE_SIDE;
}

#if PROBE_CASE < 0
#define probeShow(label, x)
#else

// Hands over the first `size` numbers of `x`. They are those from place `first` on in a variable.
void probeHandOver(int label, int first, int size, vec4 x) {
    int own = probePixelNumber() - probeNumbersShown;
    if (own >= 0 && own < size) probeShownHere = vec3(label, first + own, x[own]);
    probeNumbersShown += size;
}

// Call these with a variable alone. glapp adds the label, by which it knows the variable's name.
void probeShow(int label, float x) { probeHandOver(label, 0, 1, vec4(x)); }
void probeShow(int label, int x) { probeHandOver(label, 0, 1, vec4(x)); }
void probeShow(int label, bool x) { probeHandOver(label, 0, 1, vec4(x)); }
void probeShow(int label, vec2 x) { probeHandOver(label, 0, 2, x.xyxy); }
void probeShow(int label, vec3 x) { probeHandOver(label, 0, 3, x.xyzz); }
void probeShow(int label, vec4 x) { probeHandOver(label, 0, 4, x); }
void probeShow(int label, mat3 x) { for (int i = 0; i < 3; i++) probeHandOver(label, 3 * i, 3, x[i].xyzz); }
void probeShow(int label, mat4 x) { for (int i = 0; i < 4; i++) probeHandOver(label, 4 * i, 4, x[i]); }

#endif

// Returns what this pixel is to carry.
vec3 probeOutput(vec3 result) {
    return PROBE_CASE < 0 ? result : probeShownHere;
}
