// Task `blur`: a Gaussian blur along one axis. Once across and once up makes a round one.
//
// image   need not be square. Outside it, texture() gives the texel at its edge.
// uv      the centre of one of its texels
// axis    (1, 0) for across, or (0, 1) for up
// radius  how many texels to take on each side of that one. It may be 0.
// sigma   the width of the bell curve, in texels
//
// Returns the weighted mean of those texels. One that is d texels away has the weight exp(-d^2 / (2 sigma^2)).
vec3 blur(sampler2D image, vec2 uv, vec2 axis, int radius, float sigma) {
    // BEGIN blur
    vec2 oneTexel = axis / vec2(textureSize(image, 0));
    vec3 weighted = vec3(0.0);
    float allWeights = 0.0;
    for (int away = -radius; away <= radius; away++) {
        float weight = exp(-float(away * away) / (2.0 * sigma * sigma));
        weighted += weight * textureLod(image, uv + float(away) * oneTexel, 0.0).rgb;
        allWeights += weight;
    }
    return weighted / allWeights;
    // END blur
}
