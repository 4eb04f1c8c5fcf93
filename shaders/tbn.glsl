// Task `tbn`: the matrix that takes a direction from tangent space to view space.
//
// normalView     the surface's unit normal, in view space
// viewFromModel  takes model space, where +U runs along X and +V along Y, to view space
//
// Returns the columns T (toward +U), B (toward +V) and N: unit vectors in view space, with T and B
// perpendicular to N.
mat3 tangentFrame(vec3 normalView, mat4 viewFromModel) {
    // BEGIN tbn
    // w = 0 makes the axis a direction, which the camera's position cannot move.
    vec3 uAxis = (viewFromModel * vec4(1.0, 0.0, 0.0, 0.0)).xyz;

    // Take away the part along the normal; the rest lies in the surface.
    vec3 tangent = normalize(uAxis - dot(uAxis, normalView) * normalView);

    // Doing the same to the V axis would leave T and B skewed on a diagonal slope.
    vec3 bitangent = cross(normalView, tangent);

    return mat3(tangent, bitangent, normalView);
    // END tbn
}
