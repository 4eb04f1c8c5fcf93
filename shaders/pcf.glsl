// Task `pcf`: soften a shadow's edge, by percentage-closer filtering.
//
// coord    the point's shadowCoord()
// radius   the window has this many samples to each side of its centre, across and up. It may be 0.
// spacing  the texels from one sample to the next. The map need not be square.
//
// Returns the mean of shadowTest() over that square window. Every sample has the point's own depth.
// `check` puts another function in the place of your shadowTest(), so a slip there costs nothing here.
float pcf(sampler2D shadowMap, vec3 coord, int radius, float spacing) {
    // BEGIN pcf
    vec2 stride = spacing / vec2(textureSize(shadowMap, 0));
    float litSamples = 0.0;
    for (int up = -radius; up <= radius; up++) {
        for (int across = -radius; across <= radius; across++) {
            litSamples += shadowTest(shadowMap, coord + vec3(stride * vec2(across, up), 0.0));
        }
    }
    float side = float(2 * radius + 1);
    return litSamples / (side * side);
    // END pcf
}
