// Task `rebuild-z`: the normal that a texel of a two-channel normal map stands for.
//
// texel  red and green, each 0..1, which encode a unit vector's x and y, each -1..1
//
// Returns that vector, in tangent space. It points out of the surface. Compression can leave x and
// y too long for any unit vector, and z is then 0.
vec3 rebuildZ(vec2 texel) {
    // BEGIN rebuild-z
    vec2 sideways = 2.0 * texel - 1.0;
    float zSquared = 1.0 - dot(sideways, sideways);
    return vec3(sideways, sqrt(max(zSquared, 0.0)));
    // END rebuild-z
}
