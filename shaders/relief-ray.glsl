// Task `relief-ray`: how the eye's ray moves across the texture as it sinks.
//
// rayView          unit direction from the eye to the surface, in view space
// viewFromTangent  the columns T, B and N
// uvPerDepth       how deep the relief is, measured in u and in v
//
// Returns the change in uv from depth 0 (the surface) to depth 1 (the bottom of the relief), so
// that at any depth the ray is at `uv + depth * ray`. It must be finite even for a ray that skims
// the surface.
vec2 reliefRay(vec3 rayView, mat3 viewFromTangent, vec2 uvPerDepth) {
    // BEGIN relief-ray
    // The frame is a rotation, so its transpose is its inverse.
    vec3 rayTangent = transpose(viewFromTangent) * rayView;

    // The ray goes xy sideways for each -z down. Along a hill's outline -z can reach 0.
    float descent = max(-rayTangent.z, 0.001);
    return rayTangent.xy / descent * uvPerDepth;
    // END relief-ray
}
