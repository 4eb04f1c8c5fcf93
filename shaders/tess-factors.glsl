// Task `tess-factors`: into how many pieces to cut each edge of a triangle, and its inside.
//
// distances      from the eye to corners 0, 1 and 2
// factorRange    the least factor (x) and the greatest (y)
// distanceRange  near (x) and far (y), with far > near
//
// A corner's factor falls linearly from the greatest at near to the least at far. An edge takes the
// mean of its two ends, so that the triangles on both sides agree.
//
// Returns the factors of the edges opposite corners 0, 1 and 2, then the mean of those three.
vec4 tessFactors(vec3 distances, vec2 factorRange, vec2 distanceRange) {
    // BEGIN tess-factors
    vec3 farness = (distances - distanceRange.x) / (distanceRange.y - distanceRange.x);
    vec3 corners = mix(vec3(factorRange.y), vec3(factorRange.x), clamp(farness, 0.0, 1.0));
    vec3 edges = 0.5 * (corners.yzx + corners.zxy);
    return vec4(edges, (edges.x + edges.y + edges.z) / 3.0);
    // END tess-factors
}
