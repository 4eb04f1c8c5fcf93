// Task `schlick`: the share of the light that a smooth surface mirrors, by Schlick's approximation.
//
// normal  the surface's unit normal
// toEye   the unit direction toward the eye
// headOn  the shares of red, green and blue that it mirrors when it faces the eye
//
// Returns a blend from `headOn` to 1. The weight of 1 is (1 - c) to the fifth power, where c is the cosine between
// the two directions. At an outline the normal may face away, and the result is then 1.
vec3 schlick(vec3 normal, vec3 toEye, vec3 headOn) {
    // BEGIN schlick
    float edgeOn = 1.0 - clamp(dot(normal, toEye), 0.0, 1.0);
    return mix(headOn, vec3(1.0), pow(edgeOn, 5.0));
    // END schlick
}
