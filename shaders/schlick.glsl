// Task `schlick`: the share of the light that a smooth surface mirrors, by Schlick's approximation.
//
// normal  the surface's unit normal
// toEye   the unit direction toward the eye
// headOn  the shares of red, green and blue that it mirrors when it faces the eye
//
// Returns a blend that goes from `headOn` toward 1, by the share (1 - c) to the fifth power. c is the cosine between
// the two directions. Rounding may take it just over 1. At an outline the normal may face away, and the result is then 1.
vec3 schlick(vec3 normal, vec3 toEye, vec3 headOn) {
    // BEGIN schlick
    float edgeOn = 1.0 - clamp(dot(normal, toEye), 0.0, 1.0);
    return mix(headOn, vec3(1.0), pow(edgeOn, 5.0));
    // END schlick
}
