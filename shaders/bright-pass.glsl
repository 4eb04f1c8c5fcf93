// Task `bright-pass`: the part of a pixel's light that is to glow.
//
// light      linear light, 0 or more
// threshold  a luminance, over 0
//
// Luminance is 0.2126 of red, 0.7152 of green and 0.0722 of blue.
//
// Returns light of the same hue, whose luminance is what that of `light` has over the threshold. Light that
// is under the threshold gives black.
vec3 brightPart(vec3 light, float threshold) {
    // BEGIN bright-pass
    float luminance = dot(light, vec3(0.2126, 0.7152, 0.0722));
    return luminance > threshold ? light * (1.0 - threshold / luminance) : vec3(0.0);
    // END bright-pass
}
