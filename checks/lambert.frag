#version 330 core
// Lights from straight above the surface down to its horizon, then from under it. The surface and the
// light are white, except where a colour is what is tested.

#include "probe.glsl"

vec3 probeCall(vec3 lightAbove, vec3 albedo, vec3 lightColor) {
    vec3 normalView = probeFrame()[2], toLight = probeFrame() * lightAbove;
    vec3 returned = lambert(albedo, normalView, toLight, lightColor);
    probeShow(albedo); probeShow(normalView); probeShow(toLight); probeShow(lightColor); probeShow(returned);
    return returned;
}

vec3 probe() {
    vec3 light = PROBE_BEHIND ? probeLeaning(1, -1.0, 0.0) : probeLeaning(1, PROBE_COSINE ? 0.0 : 0.3, 1.0);
    vec3 albedo = probeColor(2), lightColor = probeColor(3).yzx;
    if (PROBE_LIGHT) return probeCall(light, albedo, 2.5 * lightColor);

    vec3 white = probeCall(light, vec3(1.0), vec3(1.0));
    if (PROBE_USES_LIGHT) return probeYes(probeDiffer(probeCall(probeLeaning(4, -0.3, 0.0), vec3(1.0), vec3(1.0)), white));
    if (PROBE_ALBEDO) return probeYes(probeSame(probeCall(light, albedo, vec3(1.0)), albedo * white));
    if (PROBE_LIGHT_COLOUR) return probeYes(probeSame(probeCall(light, vec3(1.0), lightColor), lightColor * white));
    if (PROBE_BRIGHT) return probeYes(probeSame(probeCall(light, vec3(1.0), vec3(5.0)), 5.0 * white));
    return white;
}

#include "main.glsl"
