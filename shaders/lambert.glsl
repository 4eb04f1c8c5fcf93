// Task `lambert`: the light that a matte surface scatters, by Lambert's cosine law.
//
// albedo      the share of red, green and blue that the surface reflects
// normalView  the surface's unit normal, in view space
// toLight     unit direction toward the light, in view space
// lightColor  the light that leaves a white surface which faces it squarely
//
// Returns linear light, which may be over 1. A light behind the surface gives 0.
vec3 lambert(vec3 albedo, vec3 normalView, vec3 toLight, vec3 lightColor) {
    // BEGIN lambert
    float cosine = max(dot(normalView, toLight), 0.0);
    return albedo * lightColor * cosine;
    // END lambert
}
