// Finds the light that the scene's own geometry keeps away, by shadow mapping and by screen-space
// ambient occlusion (SSAO). Both read a depth pass that src/scenes/terrain.rs draws first.

#include "scene.glsl"
#include "tasks.glsl"

uniform sampler2DShadow shadowMap;  // the depths that the sun sees
uniform mat4 sunClipFromModel;
uniform float shadowTexel;          // the width of one of its texels, in model units

// Returns how much of the sun reaches a point, 0..1. Both arguments are in model space.
float sunlightAt(vec3 position, vec3 normal) {
    // Lift the point by a texel (a normal-offset bias), so that a surface does not shadow itself.
    vec3 place = 0.5 + 0.5 * modelToClip(position + shadowTexel * normal, mat4(1.0), sunClipFromModel).xyz;
    // Average four comparisons (percentage-closer filtering), to soften the edge.
    float texel = 1.0 / float(textureSize(shadowMap, 0).x);
    float lit = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        vec2 offset = (vec2(corner & 1, corner >> 1) - 0.5) * texel;
        lit += 0.25 * textureLod(shadowMap, vec3(place.xy + offset, place.z), 0.0);
    }
    // Fade the shadows out toward the map's edge.
    vec2 outward = abs(2.0 * place.xy - 1.0);
    return mix(lit, 1.0, smoothstep(0.92, 1.0, max(outward.x, outward.y)));
}

uniform sampler2D depthMap;     // the depths that the eye sees
uniform float occlusionRadius;  // in model units

// Returns the view-space point that the eye sees at a pixel.
vec3 pointAtPixel(vec2 pixel, vec2 size) {
    pixel = clamp(floor(pixel), vec2(0.0), size - 1.0);
    float depth = texelFetch(depthMap, ivec2(pixel), 0).r;
    return unproject(vec3(pixel + 0.5, depth), size, projectionMatrixInverse);
}

// Returns how much of the sky reaches this pixel's point, 0..1: less for each nearby point that
// rises over its triangle.
float opennessAt(vec3 positionView) {
    const int samples = 24;
    const float goldenAngle = 2.39996;
    vec3 normalView = normalize(cross(dFdx(positionView), dFdy(positionView)) + 1e-20);
    vec2 size = vec2(textureSize(depthMap, 0));
    float reach = min(0.5 * occlusionRadius * projectionMatrix[1][1] / -positionView.z, 0.15) * size.y;

    // Sample a golden-angle spiral. Every pixel uses the same one, so that there is no grain.
    float hidden = 0.0;
    for (int i = 0; i < samples; i++) {
        float turn = float(i) + 0.5;
        vec2 offset = vec2(cos(turn * goldenAngle), sin(turn * goldenAngle)) * turn / float(samples);
        vec3 toPoint = pointAtPixel(gl_FragCoord.xy + reach * offset, size) - positionView;
        float away = length(toPoint) + 0.02 * occlusionRadius;
        float nearness = 1.0 - smoothstep(0.7, 1.6, away / occlusionRadius);
        hidden += max(dot(toPoint, normalView) / away - 0.1, 0.0) * nearness / float(samples);
    }
    return clamp(1.0 - 3.5 * hidden, 0.1, 1.0);
}
