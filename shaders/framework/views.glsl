// Works out what each view of raw values holds, and its colours.

#include "fragment.glsl"
#include "exact.glsl"

// What the tasks found out about one pixel.
struct Shading {
    mat3 viewFromTangent;
    vec2 uv;          // after relief
    float depth;      // 0..1 under the surface
    vec3 normalView;  // the one to light with
    vec3 albedo;      // linear
    float lit;        // 1 in the light, 0 in shadow
};

// Gives play.glsl the last word on a pixel's light, while it is switched on.
#ifdef PLAYING
vec3 play(Shading shading, vec3 light);
#define afterPlay(shading, light) play(shading, light)
#else
#define afterPlay(shading, light) light
#endif

uniform vec3 sceneLow;    // the corners of the box around the scene
uniform vec3 sceneHigh;
uniform float mostReads;  // the top of the heat map

// Returns u, v and depth. A displaced triangle is already down on the stones.
vec3 hitOf(Shading shading) {
    float depth = displaceOn ? 1.0 - heightAtLevel(shading.uv, heightLevel) : shading.depth;
    return vec3(shading.uv, depth);
}

// Returns how far the hit is from the true one: in texels, and in depth. The third is the true depth.
vec3 errorOf(Shading shading) {
    vec3 hit = hitOf(shading);
    vec3 truth = trueHit(hit.z, shading.viewFromTangent);
    vec3 miss = hit - truth;
    return vec3(length(miss.xy * heightTexels), miss.z, truth.z);
}

// Returns the three numbers of the chosen view.
vec3 viewValue(Shading shading) {
    if (VIEW == VIEW_POSITION) return surface.position;
    if (VIEW == VIEW_UV) return vec3(surface.uv, 0.0);
    if (VIEW == VIEW_HIT) return hitOf(shading);
    if (VIEW == VIEW_NORMAL) return directionToModel(shading.normalView);
    if (VIEW == VIEW_TANGENT) return directionToModel(shading.viewFromTangent[0]);
    if (VIEW == VIEW_BITANGENT) return directionToModel(shading.viewFromTangent[1]);
    if (VIEW == VIEW_STEPS) return vec3(heightReads);
    if (VIEW == VIEW_ERROR) return errorOf(shading);
    return vec3(shading.lit);
}

// Returns black for 0, then red, then yellow, and white for 1.
vec3 heatColor(float heat) {
    return clamp(3.0 * heat - vec3(0.0, 1.0, 2.0), 0.0, 1.0);
}

// Returns the colour for those numbers. The panel's legend shows the same scales.
vec3 viewColor(vec3 value) {
    if (VIEW == VIEW_POSITION) return (value - sceneLow) / max(sceneHigh - sceneLow, 1e-6);
    if (VIEW == VIEW_UV || VIEW == VIEW_HIT) return vec3(fract(value.xy), value.z);
    if (VIEW == VIEW_STEPS) return heatColor(value.x / mostReads);
    if (VIEW == VIEW_SHADOW) return value;
    if (VIEW == VIEW_ERROR && value.x <= 1.0) return vec3(0.5 - 0.4 * value.z);
    if (VIEW == VIEW_ERROR) return vec3(1.0, 0.6 - 0.6 * min(value.x / 16.0, 1.0), 0.0);
    return remapSigned(value);
}
