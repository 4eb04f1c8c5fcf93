// Heights for the vertices that tessellation makes.

#include "height.glsl"

uniform float patchUv;  // the length of an uncut edge, in uv

// Returns the height at a mip level whose texels are about as far apart as the vertices there.
// Finer detail would flicker as vertices slid over it. The level depends on distance alone, so
// neighbouring triangles agree.
float heightForVertex(vec2 uv, float distanceToEye) {
    float farness = smoothstep(tessDistanceRange.x, tessDistanceRange.y, distanceToEye);
    float piecesPerEdge = mix(tessFactorRange.y, tessFactorRange.x, farness);
    float level = max(log2(patchUv * heightTexels.x / piecesPerEdge) - 0.5, 0.0);

    // The texture does not blend between levels, and here a sudden change would be a visible step.
    float finer = floor(level);
    return mix(heightAtLevel(uv, finer), heightAtLevel(uv, finer + 1.0), level - finer);
}
