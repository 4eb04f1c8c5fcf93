// Task `mirror`: the direction in which a mirror shows the sky. Everything is in world space.
//
// position  a point of the surface
// normal    its normal. Blending between the vertices has shortened it.
// eye       where the eye is
//
// Returns the unit direction in which the eye's ray goes on, after it has bounced. Do not use reflect().
vec3 mirrored(vec3 position, vec3 normal, vec3 eye) {
    // BEGIN mirror
    vec3 arriving = normalize(position - eye);
    vec3 outward = normalize(normal);
    // The part along the normal turns round, and the rest goes on.
    return arriving - 2.0 * dot(arriving, outward) * outward;
    // END mirror
}
