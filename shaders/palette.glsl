// Task `palette`: a colour for each place along a loop.
//
// along   the place. It goes once around the loop from 0 to 1, and may be outside that range.
// phases  for red, green and blue: the place at which that channel is brightest
//
// Returns red, green and blue. Each is a cosine wave that makes one whole turn around the loop: it is 1
// at its phase, and 0 half a loop away from there.
vec3 palette(float along, vec3 phases) {
    // BEGIN palette
    vec3 angles = radians(360.0) * (along - phases);
    return 0.5 + 0.5 * cos(angles);
    // END palette
}
