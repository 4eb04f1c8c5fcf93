// Task `screen-triangle`: one triangle that covers the whole picture, with no buffer.
//
// vertex  gl_VertexID: 0, 1 or 2
//
// Returns x and y in clip space, and then u and v. The triangle must be counter-clockwise, and must cover the
// square from -1 to 1. Over that square, the blended uv must go from (0, 0) at the lower left to (1, 1) at
// the upper right. Any such triangle will do.
vec4 screenCorner(int vertex) {
    // BEGIN screen-triangle
    vec2 farUv = 2.0 * vec2(vertex & 1, vertex >> 1);
    return vec4(2.0 * farUv - 1.0, farUv);
    // END screen-triangle
}
