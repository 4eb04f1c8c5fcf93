// Task `tone-map`: squeeze light of any brightness into what a screen can show.
//
// light     linear light, 0 or more
// exposure  what to multiply it by first
// white     the least value, after that, which is to come out as 1
//
// Put each channel x through the curve x (1 + k x) / (1 + x), with the k that takes `white` to 1. Cut off
// what is over 1. Returns that, encoded for the screen with a gamma of 2.2.
vec3 toneMap(vec3 light, float exposure, float white) {
    // BEGIN tone-map
    vec3 exposed = exposure * light;
    vec3 squeezed = exposed * (1.0 + exposed / (white * white)) / (1.0 + exposed);
    return pow(min(squeezed, 1.0), vec3(1.0 / 2.2));
    // END tone-map
}
