// Reads the sky, from the cube map or from the panorama. Both hold the same one.

#include "lat-long.glsl"

const bool panoramaOn = false;  // switch panorama I: from the panorama

uniform samplerCube cube;
uniform sampler2D panorama;

// Returns linear light. Each mip level is twice as blurred as the one before.
vec3 skyColor(vec3 direction, float level) {
    return (panoramaOn ? textureLod(panorama, latLong(direction), level) : textureLod(cube, direction, level)).rgb;
}

vec4 forTheScreen(vec3 light) {
    return vec4(pow(max(light, 0.0), vec3(0.4545)), 1.0);
}
