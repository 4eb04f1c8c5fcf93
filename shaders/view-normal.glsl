// Task `view-normal`: take a vertex's normal to view space.
//
// normalModel    a unit normal, in model space
// viewFromModel  takes points from model space to view space. Besides turning and moving them, it
//                may stretch them more one way than another. It never mirrors them.
//
// Returns a unit vector in view space that is still perpendicular to the surface.
vec3 normalToView(vec3 normalModel, mat4 viewFromModel) {
    // BEGIN view-normal
    // Stretching a surface flattens its slopes, so normals need the opposite stretch.
    mat3 forNormals = transpose(inverse(mat3(viewFromModel)));
    return normalize(forNormals * normalModel);
    // END view-normal
}
