// Finds the light that the scene's own geometry keeps away. The tasks of the assignments `shadows` and `post`
// do the work, on depth passes that src/scenes/terrain.rs draws first.

#include "scene.glsl"
#include "tasks.glsl"

uniform sampler2D shadowMap;  // the depths that the sun sees
uniform mat4 sunClipFromModel;
uniform float shadowTexel;    // the width of one of its texels, in model units

// Returns how much of the sun reaches a point, 0..1. Both arguments are in model space.
float sunlightAt(vec3 position, vec3 normal) {
    vec3 lookedUp = biased(position, normal, directionToModel(lightView), shadowTexel);
    vec3 coord = shadowCoord(lookedUp, sunClipFromModel);
    // Fade the shadows out toward the map's edge.
    vec2 outward = abs(2.0 * coord.xy - 1.0);
    return mix(pcf(shadowMap, coord, 1, 1.0), 1.0, smoothstep(0.92, 1.0, max(outward.x, outward.y)));
}

uniform sampler2D depthMap;     // the depths that the eye sees
uniform float occlusionRadius;  // in model units

// Returns the view-space point that the eye sees at a place in the picture.
vec3 pointSeenAt(vec2 uv) {
    vec2 size = vec2(textureSize(depthMap, 0));
    vec2 pixel = clamp(floor(uv * size), vec2(0.0), size - 1.0);
    float depth = texelFetch(depthMap, ivec2(pixel), 0).r;
    return unproject(vec3(pixel + 0.5, depth), size, projectionMatrixInverse);
}

// Returns how much of the sky reaches this pixel's point, 0..1.
float opennessAt(vec3 positionView) {
    vec3 normalView = normalize(cross(dFdx(positionView), dFdy(positionView)) + 1e-20);
    vec2 size = vec2(textureSize(depthMap, 0));
    float reach = min(0.5 * occlusionRadius * projectionMatrix[1][1] / -positionView.z, 0.15) * size.y;
    return skyShare(gl_FragCoord.xy / size, positionView, normalView, occlusionRadius, reach / size);
}
