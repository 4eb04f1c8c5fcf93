#version 330 core
// Task `shade`: the steps joined. Runs once for each pixel that the surface covers.

// heightAt(), normalAt(), colorAt(), show(), beginFragment(), meshFrame() and the changes of space
#include "framework/fragment.glsl"

#include "tbn.glsl"            // tangentFrame()
#include "normal-map.glsl"     // mappedNormal()
#include "relief-ray.glsl"     // reliefRay()
#include "linear-search.glsl"  // linearSearch()
#include "binary-search.glsl"  // binarySearch()
#include "self-shadow.glsl"    // selfShadow()
#include "fragment-tasks.glsl" // the tasks that the framework calls

#include "framework/exact.glsl"  // exactHit() and exactShadow()
#include "framework/pixel.glsl"  // finishFragment(): lighting, fog and the views

out vec4 fragColor;

void main() {
    beginFragment();

    // Start where the eye's ray meets the flat triangle.
    vec2 uv = surface.uv;
    float depth = 0.0;
    vec3 rayView = normalize(pointToView(surface.position));
    vec3 normalView = normalize(surface.normalView);
    mat3 viewFromTangent = onMesh ? meshFrame(normalView) : tangentFrame(normalView, modelViewMatrix);
    vec3 albedo;

    // While X is on, the framework's exact method follows the ray for you, and reliefOn is false.
    if (exactReliefOn) {
        vec3 found = exactHit(viewFromTangent);
        uv = found.xy;
        depth = found.z;
    }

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

    float lit = 1.0;
    if (shadowOn) {
        lit = exactOn ? exactShadow(uv, lightView, viewFromTangent, uvPerDepth)
                      : selfShadow(uv, lightView, viewFromTangent, uvPerDepth);
    }

    fragColor = finishFragment(Shading(viewFromTangent, uv, depth, normalView, albedo, lit));
}
