// From what the tasks found to the pixel's colour. Include this after the tasks.

#include "lighting.glsl"
#include "occlusion.glsl"
#include "views.glsl"
#include "calls.glsl"
#include "probe.glsl"

vec3 litColor(Shading shading) {
    vec3 positionView = pointToView(surface.position);
    vec3 albedo = wireframeOn ? vec3(0.05) : shading.albedo;
    float openness = ssaoOn ? opennessAt(positionView) : 1.0;
    vec3 color = encodeSrgb(lighting(albedo, shading.normalView, positionView, shading.lit, openness));
    return fogOn ? fogged(color, length(positionView)) : color;
}

// Returns the depth buffer's value for the hit, so that whatever is sunk among the stones is cut
// along them.
float depthOfHit(Shading shading) {
    vec3 positionView = pointToView(surface.position);
    vec3 rayView = normalize(positionView);
    // A back face is pushed farthest, so that it never comes through the front.
    float descent = max(-dot(rayView, shading.viewFromTangent[2]), 0.05);
    float sunk = gl_FrontFacing ? shading.depth : 1.0;
    vec4 clip = projectionMatrix * vec4(positionView + rayView * sunk * modelDepth / descent, 1.0);
    return min(0.5 + 0.5 * clip.z / clip.w, 0.999999);
}

// Returns the lit picture, or else the view or the show() value that was asked for.
vec4 finishFragment(Shading shading) {
#if WRITES_DEPTH
    gl_FragDepth = depthOfHit(shading);
#endif
    if (shadowMapOn) shading.lit *= sunlightAt(surface.position, normalize(surface.normal));
#if PROBING
    return vec4(probeAnswer(shading), 1.0);
#else
    if (VIEW != VIEW_COLOR) {
        vec3 value = VIEW == VIEW_ERROR ? errorOf(shading, trueHit(shading)) : viewValue(shading);
        return vec4(RAW_OUTPUT ? value : unlessBroken(value.xyzz, viewColor(value)), 1.0);
    }
    if (shownSize > 0) {
        return vec4(RAW_OUTPUT ? shownValue.xyz : shownColor(), 1.0);
    }
    return vec4(litColor(shading), 1.0);
#endif
}
