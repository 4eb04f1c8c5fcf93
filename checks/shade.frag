#version 330 core
// terrain.frag itself, with the functions of stand-ins/ in place of the other tasks. Each of them keeps
// its arguments and its result, so every link of the chain can be judged alone.

#include "probe.glsl"
#include "../shaders/tbn.glsl"
#include "../shaders/normal-map.glsl"
#include "../shaders/relief-ray.glsl"
#include "../shaders/linear-search.glsl"
#include "../shaders/binary-search.glsl"
#include "../shaders/framework/pixel.glsl"

#define reliefOn !(PROBE_RELIEF_OFF || PROBE_NORMAL_ALONE || PROBE_COLOUR_WITH_RELIEF_OFF || PROBE_BOTH_OFF)
#define normalOn !(PROBE_NORMAL_OFF || PROBE_RELIEF_ALONE || PROBE_COLOUR_WITH_NORMAL_OFF || PROBE_BOTH_OFF)

Shading probeShading;
bool probeIsDiscarded = false;

vec4 finishFragment(Shading shading) {
    probeShading = shading;
    return vec4(0.0);
}

// Tells whether mappedNormal() was handed the texel at `uv`.
bool probeIsTexel(vec2 uv) {
    return distance(probeNormalCall.texel, normalAt(uv)) < 0.02;
}

// This is what terrain.frag's main() is called here.
void probeTerrain();

vec3 probe() {
    probeShading = Shading(mat3(0.0), vec2(0.0), 0.0, vec3(0.0), vec3(0.0), 0.0);
    probeTerrain();
    vec2 entry = surface.uv, uv = probeShading.uv;
    float depth = probeShading.depth;
    vec3 normalView = probeShading.normalView, albedo = probeShading.albedo;
    bool relief = reliefOn, normalMap = normalOn;
    probeShow(relief); probeShow(normalMap); probeShow(entry);
    probeShow(uv); probeShow(depth); probeShow(normalView); probeShow(albedo);

    vec3 rayView = normalize(pointToView(surface.position)), flatNormal = normalize(surface.normalView);
    mat3 frame = tangentFrame(flatNormal, modelViewMatrix);
    bool hasRay = probeRayCall.isMade, hasBracket = probeLinearCall.isMade;
    bool hasDepth = probeBinaryCall.isMade, hasNormal = probeNormalCall.isMade;
    vec2 ray = probeRayCall.result, hit = entry + probeBinaryCall.result * ray;

    if (PROBE_NOT_EXACT) return probeYes(depth > -0.5);
    if (PROBE_CALLS_A_TASK) return probeYes(hasRay || hasBracket || hasDepth || hasNormal);
    if (PROBE_NO_DISCARD) return probeYes(!probeIsDiscarded);
    if (PROBE_RAY_CALLED) return probeYes(hasRay);
    if (PROBE_RAY_ARGUMENTS) {
        bool isRight = probeSame(probeRayCall.rayView, rayView) && probeSame(probeRayCall.frame[1], frame[1]);
        return probeYes(!hasRay || isRight && probeSame(probeRayCall.uvPerDepth / uvPerDepth, vec2(1.0)));
    }
    if (PROBE_LINEAR_CALLED) return probeYes(hasBracket || !hasRay);
    if (PROBE_LINEAR_ARGUMENTS) {
        return probeYes(!hasBracket || probeSame(probeLinearCall.uv, entry) && probeSame(probeLinearCall.ray, ray));
    }
    if (PROBE_BINARY_CALLED) return probeYes(hasDepth || !hasRay);
    if (PROBE_BINARY_ARGUMENTS) {
        bool isRight = probeSame(probeBinaryCall.uv, entry) && probeSame(probeBinaryCall.ray, ray);
        return probeYes(!hasDepth || isRight && (!hasBracket || probeSame(probeBinaryCall.bracket, probeLinearCall.result)));
    }
    if (PROBE_DEPTH_KEPT) return probeYes(!hasDepth || probeSame(depth, probeBinaryCall.result));
    if (PROBE_UV_MOVED) return probeYes(!hasRay || !probeSame(uv, entry));
    if (PROBE_UV_ON_THE_RAY) {
        return probeYes(probeSame(uv, entry) || probeSame((uv - entry) / ray, vec2(hasDepth ? probeBinaryCall.result : depth)));
    }
    if (PROBE_COLOUR_AT_THE_HIT || PROBE_COLOUR_WITH_RELIEF_OFF || PROBE_COLOUR_WITH_NORMAL_OFF) {
        return probeYes(min(distance(albedo, colorAt(uv)), distance(albedo, colorAt(hit))) < 0.02);
    }
    if (PROBE_NORMAL_CALLED) return probeYes(hasNormal);
    if (PROBE_NORMAL_AT_THE_HIT) return probeYes(!hasNormal || !probeIsTexel(entry) || probeSame(uv, entry));
    if (PROBE_NORMAL_ARGUMENTS) {
        bool isTexel = probeIsTexel(uv) || probeIsTexel(entry) || probeIsTexel(hit);
        return probeYes(!hasNormal || isTexel && probeSame(probeNormalCall.frame[1], frame[1]));
    }
    if (PROBE_NORMAL_KEPT) return probeYes(!hasNormal || probeSame(normalView, probeNormalCall.result));
    if (PROBE_NORMAL_OFF) return probeYes(probeSame(normalView, flatNormal));
    if (PROBE_RELIEF_OFF) return vec3(uv - entry, depth);
    if (PROBE_HIT || PROBE_RELIEF_ALONE) return vec3(uv, depth);
    return PROBE_NORMAL || PROBE_NORMAL_ALONE ? normalView : albedo;
}

#include "main.glsl"

#define main probeTerrain
#define fragColor probeUnused
#define discard probeIsDiscarded = true
#include "../shaders/terrain.frag"
