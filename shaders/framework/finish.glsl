// From what the tasks found to the pixel's colour. Include this after the tasks.

#include "lighting.glsl"
#include "views.glsl"
#include "probe.glsl"

vec3 litColor(Shading shading) {
    vec3 positionView = pointToView(surface.position);
    vec3 albedo = wireframeOn ? vec3(0.05) : shading.albedo;
    vec3 color = encodeSrgb(lighting(albedo, shading.normalView, -normalize(positionView), shading.lit));
    return fogOn ? fogged(color, length(positionView)) : color;
}

// Returns the lit picture, or else the view or the show() value that was asked for.
vec4 finishFragment(Shading shading) {
#if PROBING
    return vec4(probeAnswer(shading), 1.0);
#else
    if (VIEW != VIEW_COLOR) {
        vec3 value = viewValue(shading);
        return vec4(RAW_OUTPUT ? value : unlessBroken(value.xyzz, viewColor(value)), 1.0);
    }
    if (shownSize > 0) {
        return vec4(RAW_OUTPUT ? shownValue.xyz : shownColor(), 1.0);
    }
    return vec4(litColor(shading), 1.0);
#endif
}
