#version 330 core
// Every height. The normal has unit length, except where its being short is what is tested.

#include "probe.glsl"
#include "tessellation.glsl"

vec3 displace(vec3 position, vec3 normal, float height, float depth);

vec3 probeCall(vec3 normal, float height) {
    vec3 position = vec3(probePlace(), 0.3);
    float depth = probeAny(1, 0.4, 0.7);
    vec3 returned = displace(position, normal, height, depth);
    probeShow(position); probeShow(normal); probeShow(height); probeShow(depth); probeShow(returned);
    return returned - position;
}

vec3 probe() {
    vec3 normal = probeLeaning(2, 0.3, 0.8), shortNormal = probeAny(3, 0.6, 0.8) * normal;
    float height = PROBE_TOP ? 1.0 : PROBE_BOTTOM ? 0.0 : probeAny(4, 0.1, 0.9);
    vec3 move = probeCall(PROBE_MOVE ? shortNormal : normal, height);

    if (PROBE_USES_HEIGHT) return probeYes(probeDiffer(probeCall(normal, 1.0), move));
    if (PROBE_ALONG_THE_NORMAL) return probeYes(length(cross(move, normal)) < 0.002);
    if (PROBE_SHORT_NORMAL) return probeYes(probeSame(probeCall(shortNormal, height), move));
    return move;
}

#include "main.glsl"
#include "../shaders/displace.glsl"
