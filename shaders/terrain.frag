#version 330 core
// Task `shade`: the steps joined. Runs once for each pixel that the surface covers.

#include "framework/fragment.glsl"

#include "tbn.glsl"
#include "normal-map.glsl"
#include "relief-ray.glsl"
#include "linear-search.glsl"
#include "binary-search.glsl"
#include "self-shadow.glsl"

// Lighting and the views. It also routes the calls below through framework/calls.glsl, where the
// probe listens, and where X puts the exact method in place of the searches.
#include "framework/finish.glsl"

out vec4 fragColor;

void main() {
    beginFragment();

    // Where the eye's ray meets the flat triangle.
    vec2 uv = surface.uv;
    float depth = 0.0;
    vec3 rayView = normalize(pointToView(surface.position));
    vec3 normalView = normalize(directionToView(surface.normal));
    mat3 viewFromTangent = tangentFrame(normalView, modelViewMatrix);
    vec3 albedo;

    // If reliefOn, follow the ray on down, and move `uv` and `depth` to where it meets the stones.
    // If normalOn, replace `normalView` with the mappedNormal() of the texel there, normalAt().
    // Always set `albedo` to colorAt() there.
    // BEGIN shade
    if (reliefOn) {
        vec2 ray = reliefRay(rayView, viewFromTangent, uvPerDepth);
        vec2 bracket = linearSearch(uv, ray);
        depth = binarySearch(uv, ray, bracket);
        uv += depth * ray;
    }
    if (normalOn) {
        normalView = mappedNormal(normalAt(uv), viewFromTangent);
    }
    albedo = colorAt(uv);
    // END shade

    float lit = shadowOn ? selfShadow(uv, lightView, viewFromTangent, uvPerDepth) : 1.0;

    fragColor = finishFragment(Shading(viewFromTangent, uv, depth, normalView, albedo, lit));
}
