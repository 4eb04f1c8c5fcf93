// Task `vertex-frame`: the tangent frame of a mesh, whose vertices bring their own tangents.
//
// normalView   the surface's unit normal, in view space
// tangentView  toward +U, in view space. It lies in the surface, but blending has shortened it.
// handedness   1, or -1 where the uvs are mirrored, so that +V runs the other way
//
// Returns the columns T (toward +U), B (toward +V) and N, as unit vectors in view space.
mat3 vertexFrame(vec3 normalView, vec3 tangentView, float handedness) {
    // BEGIN vertex-frame
    vec3 alongU = normalize(tangentView);
    vec3 alongV = handedness * cross(normalView, alongU);
    return mat3(alongU, alongV, normalView);
    // END vertex-frame
}
