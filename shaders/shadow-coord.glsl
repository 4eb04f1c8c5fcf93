// Task `shadow-coord`: where a point is in the shadow map.
//
// position            the point, in world space
// lightClipFromWorld  the matrix that the depth pass drew with. A spot lamp's has perspective.
//
// Returns the uv of the map's texel that the point falls on, and then the depth that the depth pass would
// have stored for it. Inside the light's clip box, all three are 0..1. Outside it they run on.
vec3 shadowCoord(vec3 position, mat4 lightClipFromWorld) {
    // BEGIN shadow-coord
    vec4 inLightClip = lightClipFromWorld * vec4(position, 1.0);
    return 0.5 + 0.5 * inLightClip.xyz / inLightClip.w;
    // END shadow-coord
}
