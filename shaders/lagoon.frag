#version 330 core
// Paints the water and the balls. Each mirrors a share of the sky, and shows its own paint for the rest.

#include "sky-color.glsl"
#include "mirror.glsl"
#include "schlick.glsl"
#include "ggx.glsl"

const bool isWater = false;
uniform float time;
uniform vec3 eye;
uniform vec3 toSun;
uniform vec3 headOn;
uniform vec3 paint;
uniform float roughness;

in vec3 position;
in vec3 vertexNormal;

out vec4 fragColor;

// Adds up the slopes of three waves, which flatten with distance so that they do not flicker.
vec3 waterNormal() {
    const mat3x2 waves = mat3x2(2.1, 1.3,  -1.7, 3.1,  0.9, -5.3);
    vec2 slope = waves * cos(position.xy * waves + time * vec3(1.0, 1.4, 1.9));
    return normalize(vec3(0.012 * slope / (1.0 + 0.01 * dot(position, position)), 1.0));
}

void main() {
    vec3 normal = isWater ? waterNormal() : normalize(vertexNormal);
    vec3 toEye = normalize(eye - position);
    vec3 bounce = mirrored(position, isWater ? normal : vertexNormal, eye);
    vec3 share = schlick(normal, toEye, headOn);

    // A rough surface mirrors a blurred sky. The sun is too bright for that picture, and is added alone.
    vec3 sun = vec3(0.3, 0.2, 0.1) * ggx(normal, normalize(toSun + toEye), max(roughness, 0.15));
    vec3 mirroredLight = skyColor(bounce, 7.0 * roughness) + sun * smoothstep(0.0, 0.1, dot(normal, toSun));
    fragColor = forTheScreen(mix(paint * (0.7 + 0.3 * normal.z), mirroredLight, share));
}
