// Task `unproject`: from a fragment's place on the screen back to its place in view space.
//
// fragCoord     as gl_FragCoord has it: x and y in pixels from the lower left, and z from 0 at the
//               near plane to 1 at the far one
// pictureSize   the picture's width and height, in pixels
// viewFromClip  the inverse of the projection
//
// Returns the point in view space.
vec3 unproject(vec3 fragCoord, vec2 pictureSize, mat4 viewFromClip) {
    // BEGIN unproject
    vec3 inUnitBox = vec3(fragCoord.xy / pictureSize, fragCoord.z);
    vec3 device = 2.0 * inUnitBox - 1.0;

    // The true clip point is some multiple of this one. Dividing by w takes that factor out.
    vec4 scaled = viewFromClip * vec4(device, 1.0);
    return scaled.xyz / scaled.w;
    // END unproject
}
