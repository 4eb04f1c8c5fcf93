// Task `displace`: move a new vertex from the flat triangle down onto the stones.
//
// position  on the flat triangle, in model space
// normal    blended from the three corners, so shorter than 1
// height    1 at the surface and 0 at the bottom of the relief
// depth     how far under the surface that bottom lies, in model units
//
// Returns the moved position, in model space.
vec3 displace(vec3 position, vec3 normal, float height, float depth) {
    // BEGIN displace
    return position + depth * (height - 1.0) * normalize(normal);
    // END displace
}
