// Task `soft-shadow`: how wide a shadow's edge is. It is sharp where it touches what casts it, and grows
// softer with the distance.
//
// coord   the point's shadowCoord()
// spread  the spacing that the edge gains for each unit of depth between the blocker and the point
//
// Look at 5 by 5 samples of the map, 3 texels apart, centred on the point. The blockers are those that are
// nearer to the light than the point is.
//
// Returns the `spacing` for pcf(): `spread` times the point's depth less their mean depth, kept within 0.5..3.
// With no blocker, returns 0.5.
float edgeSpacing(sampler2D shadowMap, vec3 coord, float spread) {
    // BEGIN soft-shadow
    vec2 searchStep = 3.0 / vec2(textureSize(shadowMap, 0));
    float blockerDepths = 0.0, blockerCount = 0.0;
    for (int i = 0; i < 25; i++) {
        vec2 place = coord.xy + searchStep * vec2(i % 5 - 2, i / 5 - 2);
        float stored = textureLod(shadowMap, place, 0.0).r;
        if (stored < coord.z) {
            blockerDepths += stored;
            blockerCount += 1.0;
        }
    }
    if (blockerCount == 0.0) return 0.5;
    return clamp(spread * (coord.z - blockerDepths / blockerCount), 0.5, 3.0);
    // END soft-shadow
}
