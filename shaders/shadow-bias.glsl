// Task `shadow-bias`: keep a surface from shadowing itself.
//
// position  a point of a surface, in world space
// normal    the surface's unit normal
// toLight   the unit direction toward the light
// reach     the point that you return is compared with depths that were taken up to this far from it, across the rays
//
// Returns the point to look up in its place. Any way of moving it will do, if:
//   - its own plane never hides it, with the light up to 75 degrees from the normal,
//   - it is then at least reach / 100 over that plane, which covers rounding,
//   - it moves by no more than 2 * reach, with the light within 30 degrees of the normal, and
//   - it never moves by more than 10 * reach, wherever the light is.
vec3 biased(vec3 position, vec3 normal, vec3 toLight, float reach) {
    // BEGIN shadow-bias
    // Going `reach` across the rays, the plane comes up to meet a point that is this high over it.
    float sineOfSlope = length(cross(normal, toLight));
    return position + reach * (sineOfSlope + 0.1) * normal;
    // END shadow-bias
}
