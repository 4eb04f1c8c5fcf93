// Task `mip-level`: the level of the height map whose texels are about as far apart as the vertices.
// Finer detail would flicker as vertices slid over it.
//
// distanceToEye  of the new vertex. Both patches at an edge agree on it, so they agree on the level.
// factorRange    the least factor (x) and the greatest (y)
// distanceRange  near (x) and far (y), with far > near
// texelsPerEdge  how many full-size texels lie along an uncut edge
//
// Take an edge there to be cut into a number of pieces that falls from the greatest factor at near
// to the least at far, along the curve of smoothstep(). Find the level at which one texel is as long
// as one piece.
//
// Returns half a level less than that, which keeps the stones sharp, but never less than 0.
float heightMipLevel(float distanceToEye, vec2 factorRange, vec2 distanceRange, float texelsPerEdge) {
    // BEGIN mip-level
    float farness = smoothstep(distanceRange.x, distanceRange.y, distanceToEye);
    float pieces = mix(factorRange.y, factorRange.x, farness);

    // Each level doubles the length of a texel.
    return max(log2(texelsPerEdge / pieces) - 0.5, 0.0);
    // END mip-level
}
