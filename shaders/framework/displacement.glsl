// How far the vertices that tessellation makes may sink.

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

uniform float seamWidth;  // as a share of a triangle

// Returns whether the edge between two corners is a seam. For each, x is its own number and y is as
// `Vertex::seam` in src/scene/mesh.rs describes.
bool isSeam(vec2 a, vec2 b) {
    return a.y == b.x || b.y == a.x || min(a.y, b.y) == -2.0 && a.y != -1.0 && b.y != -1.0;
}

// At a hard edge or a cut in the uvs, the two sides would sink apart. Returns how much of the depth
// to use at the barycentric point `at`: 0 on such a seam, and 1 away from it.
float freedomFromSeams(vec3 at, vec2 a, vec2 b, vec2 c) {
    vec3 toCorners = mix(vec3(1.0), at.yzx + at.zxy, notEqual(vec3(a.y, b.y, c.y), vec3(-1.0)));
    vec3 nearest = mix(toCorners, min(at, toCorners), bvec3(isSeam(b, c), isSeam(c, a), isSeam(a, b)));
    return min(min(nearest.x, min(nearest.y, nearest.z)) / seamWidth, 1.0);
}
