// Task `normal-map`: the normal that one texel of the normal map stands for.
//
// texel            red, green and blue, each 0..1, which encode a tangent-space vector's
//                  x, y and z, each -1..1. Filtering leaves that vector shorter than 1.
// viewFromTangent  the columns T, B and N
//
// Returns a unit vector in view space.
vec3 mappedNormal(vec3 texel, mat3 viewFromTangent) {
    // BEGIN normal-map
    vec3 normalTangent = 2.0 * texel - 1.0;
    return normalize(viewFromTangent * normalTangent);
    // END normal-map
}
