// Works out how far the vertices that tessellation makes may sink.

#include "height.glsl"

uniform float patchUv;  // the length of an uncut edge, in uv

// A task of this stage alone. Its body comes from terrain.tese.
float heightMipLevel(float distanceToEye, vec2 factorRange, vec2 distanceRange, float texelsPerEdge);

// Returns the height at the mip level that suits a vertex so far away.
float heightForVertex(vec2 uv, float distanceToEye) {
    float texelsPerEdge = patchUv * heightTexels.x;
    float level = heightMipLevel(distanceToEye, tessFactorRange, tessDistanceRange, texelsPerEdge);

    // Filter trilinearly by hand. The texture does not, and a jump in level would show as a step.
    float finer = floor(level);
    return mix(heightAtLevel(uv, finer), heightAtLevel(uv, finer + 1.0), level - finer);
}

uniform float seamWidth;  // as a share of a triangle

// A corner's `seam` is its own number, then the number of the next vertex along its seam, or one of
// these. crates/assets/src/mesh/survey.rs finds them.
const float noSeam = -1.0;
const float manySeams = -2.0;

// Tells whether a seam runs along the edge between two corners.
bool isSeam(vec2 a, vec2 b) {
    if (a.y == noSeam || b.y == noSeam) return false;
    return a.y == b.x || b.y == a.x || a.y == manySeams || b.y == manySeams;
}

// Returns how far a point is from the seams at one corner and at the edge across from it, as a share
// of the triangle. `weights` are its barycentric weights, that corner's first.
float clearance(vec3 weights, vec2 corner, vec2 left, vec2 right) {
    float fromCorner = corner.y == noSeam ? 1.0 : weights.y + weights.z;
    float fromEdge = isSeam(left, right) ? weights.x : 1.0;
    return min(fromCorner, fromEdge);
}

// Returns how much of the depth to use at the barycentric point `at`: 0 on a seam, and 1 away from
// it. At a hard edge or a cut in the uvs, the two sides would otherwise sink apart.
float freedomFromSeams(vec3 at, vec2 a, vec2 b, vec2 c) {
    float least = min(clearance(at.xyz, a, b, c),
                      min(clearance(at.yzx, b, c, a), clearance(at.zxy, c, a, b)));
    return min(least / seamWidth, 1.0);
}
