// Task `shadow-test`: whether the light reaches a point.
//
// shadowMap  red is the depth of the nearest thing that the light sees
// coord      the point's shadowCoord()
//
// Returns 1 if the point is lit, and 0 if something nearer hides it. A point beyond the far end of the light's
// box is always lit. Add no bias here. Outside the map, your depth_target() already reads as 1.
float shadowTest(sampler2D shadowMap, vec3 coord) {
    // BEGIN shadow-test
    float nearestDepth = textureLod(shadowMap, coord.xy, 0.0).r;
    return coord.z <= nearestDepth || coord.z > 1.0 ? 1.0 : 0.0;
    // END shadow-test
}
