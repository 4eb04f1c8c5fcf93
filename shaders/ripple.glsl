// How the courtyard's shapes move. The colour pass, in courtyard.vert, calls this for each vertex.

// Returns a point of a mesh, moved along its normal by a travelling wave. Both are in model space.
vec3 rippled(vec3 position, vec3 normal, float height, float seconds) {
    vec3 waves = sin(vec3(6.0, 4.0, 7.0) * position - 2.0 * seconds);
    return position + height * (waves.x + 0.5 * waves.y + waves.z) * normal;
}
