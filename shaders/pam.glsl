// Task `pam`: the channels of the packed map, which does the work of two textures.

// Returns the texel's normal, still encoded as 0..1.
vec3 packedNormal(vec4 texel) {
    // BEGIN pam
    return texel.rgb;
    // END pam
}

// Returns the texel's height, 0..1.
float packedHeight(vec4 texel) {
    // BEGIN pam
    return texel.a;
    // END pam
}
