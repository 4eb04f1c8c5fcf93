// Task `sky-box`: the vertex stage of a cube that is endlessly far away.
//
// viewFromWorld  the camera. It turns and moves.
// clipFromView   its perspective projection
// corner         a vertex of the cube, which is also its direction in the world
//
// Returns gl_Position. The cube turns with the world, but is always centred on the eye. After the divide by w,
// its depth is that of the far plane.
vec4 skyToClip(mat4 viewFromWorld, mat4 clipFromView, vec3 corner) {
    // BEGIN sky-box
    vec3 cornerView = mat3(viewFromWorld) * corner;
    return (clipFromView * vec4(cornerView, 1.0)).xyww;
    // END sky-box
}
