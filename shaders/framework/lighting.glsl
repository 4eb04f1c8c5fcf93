// Sun, sky and fog.

#include "scene.glsl"

uniform float fogDistance;  // where fog has hidden about two thirds

const vec3 sunLight = vec3(1.95, 1.80, 1.56);
const vec3 skyLight = vec3(0.40, 0.46, 0.56);
const vec3 groundLight = vec3(0.16, 0.14, 0.12);

// Returns the linear light that leaves toward the eye. Directions are unit vectors in view space.
// `lit` is 0 in shadow, which hides the sun but not the sky.
vec3 lighting(vec3 albedo, vec3 normalView, vec3 toEyeView, float lit) {
    float facingUp = 0.5 + 0.5 * directionToModel(normalView).z;
    vec3 ambient = mix(groundLight, skyLight, facingUp);

    vec3 sun = sunLight * lit * max(dot(normalView, lightView), 0.0);
    vec3 halfway = normalize(lightView + toEyeView + 1e-6);
    float sheen = 0.05 * pow(max(dot(normalView, halfway), 0.0), 16.0);

    return albedo * (ambient + sun) + sheen * sun;
}

vec3 encodeSrgb(vec3 linear) {
    vec3 curve = 1.055 * pow(max(linear, 0.0), vec3(1.0 / 2.4)) - 0.055;
    return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

// Returns an sRGB colour faded toward the background.
vec3 fogged(vec3 color, float distanceToEye) {
    float thickness = distanceToEye / fogDistance;
    return mix(fog.rgb, color, exp(-thickness * sqrt(thickness)));
}
