// Task `ggx`: how many of a rough surface's tiny facets mirror the sun toward the eye.
//
// normal     the surface's unit normal
// halfway    the unit normal that a facet must have for that
// roughness  0.05..1. Its square is called a.
//
// Returns the density k / (c^2 (a^2 - 1) + 1)^2, where c is the cosine between the two. k must be such that the
// facets, seen from above, cover the surface once: the density times c integrates to 1 over the hemisphere.
// No facet faces into the surface, so where c is negative the density is 0.
float ggx(vec3 normal, vec3 halfway, float roughness) {
    // BEGIN ggx
    float facing = dot(normal, halfway);
    if (facing < 0.0) return 0.0;
    float aSquared = pow(roughness, 4.0);
    float spread = facing * facing * (aSquared - 1.0) + 1.0;
    return aSquared / (radians(180.0) * spread * spread);
    // END ggx
}
