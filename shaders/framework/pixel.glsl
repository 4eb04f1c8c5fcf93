// Turns what the tasks found into the pixel's colour. Include this after the tasks.

#include "lighting.glsl"
#include "occlusion.glsl"
#include "exact.glsl"
#include "views.glsl"
#include "readout.glsl"
#include "calls.glsl"

// Returns the sRGB colour of the lit and fogged surface.
vec3 litColor(Shading shading) {
    vec3 positionView = pointToView(surface.position);
    vec3 albedo = wireframeOn ? vec3(0.05) : shading.albedo;
    float openness = ssaoOn ? opennessAt(positionView) : 1.0;
    vec3 light = lighting(albedo, shading.normalView, positionView, shading.lit, openness);
    vec3 color = encodeSrgb(afterPlay(shading, light));
    return fogOn ? fogged(color) : color;
}

// Returns the lit picture, or else the view that was asked for.
vec4 finishFragment(Shading shading) {
#if WRITES_DEPTH
    gl_FragDepth = depthOfHit(shading.depth, shading.viewFromTangent[2]);
#endif
    shading.normalView *= sideFacing();
    if (shadowMapOn) shading.lit *= sunlightAt(surface.position, sideFacing() * normalize(surface.normal));
#if FOR_READOUT
    litColor(shading);  // only for what its tasks print() and show()
    traceShading(shading);
    return vec4(1.0);
#else
    if (VIEW != VIEW_COLOR) {
        vec3 value = viewValue(shading);
        return vec4(RAW_OUTPUT ? value : unlessBroken(value.xyzz, viewColor(value)), 1.0);
    }
    return vec4(litColor(shading), 1.0);
#endif
}
