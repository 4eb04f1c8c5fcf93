// Task `patch-blend`: a value at a new vertex, from the values at its patch's three corners.
//
// a, b, c  the values at corners 0, 1 and 2
//
// gl_TessCoord holds the new vertex's three barycentric weights, in the same order.
//
// Two patches make the vertices of their shared edge separately, and must get the same numbers. So
// a corner whose weight is 0 must have no effect at all, not even through rounding.
vec3 patchBlend(vec3 a, vec3 b, vec3 c) {
    // BEGIN patch-blend
    // `precise` stops the compiler from rearranging the sum.
    precise vec3 sum = gl_TessCoord.x * a + gl_TessCoord.y * b + gl_TessCoord.z * c;
    return sum;
    // END patch-blend
}
