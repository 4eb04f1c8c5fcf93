#version 330 core
// Points from the eye to well past the fog's reach. The first properties have a white surface in black fog,
// so that what comes back is the share that gets through.

#include "probe.glsl"

vec3 probeCall(vec3 positionView, float reach) {
    bool isColoured = PROBE_AT_THE_EYE || PROBE_FAR_AWAY || PROBE_COLOUR;
    vec3 color = isColoured ? 0.5 * probeColor(1) : vec3(1.0), fogColor = isColoured ? probeColor(2).zyx : vec3(0.0);
    vec3 returned = distanceFog(color, fogColor, positionView, reach);
    probeShow(color); probeShow(fogColor); probeShow(positionView); probeShow(reach); probeShow(returned);
    return returned;
}

vec3 probe() {
    float far = PROBE_AT_THE_EYE ? 0.0 : PROBE_FAR_AWAY ? 900.0 : probeAny(3, 0.2, 1.8);
    float reach = PROBE_COLOUR ? probeAny(4, 20.0, 40.0) : 1.0;
    vec3 ahead = vec3(0.0, 0.0, -1.0), aside = probeLeaning(5, -0.8, -0.5);
    vec3 color = probeCall(far * reach * (PROBE_COLOUR ? aside : ahead), reach);

    if (PROBE_USES_POINT) return probeYes(probeDiffer(probeCall(2.0 * far * aside, 1.0), color));
    if (PROBE_AHEAD) return probeYes(probeDiffer(probeCall(vec3(0.0), 1.0), color));
    if (PROBE_REACH) return probeYes(probeSame(probeCall(30.0 * far * ahead, 30.0), color));
    if (PROBE_ASIDE) return probeYes(probeSame(probeCall(far * aside, 1.0), color));
    return PROBE_CURVE ? probeNumber(color.x) : color;
}

#include "main.glsl"
