// From what the tasks found to the pixel's colour: the lit picture, or the view that was asked for.

#include "fragment.glsl"
#include "lighting.glsl"

struct Shading {
    mat3 viewFromTangent;
    vec2 uv;          // after relief
    float depth;      // 0..1 under the surface
    vec3 normalView;  // the one to light with
    vec3 albedo;      // linear
    float lit;        // 1 in the light, 0 in shadow
};

uniform vec3 sceneLow;   // the corners of the box around the scene
uniform vec3 sceneHigh;

// Returns the raw value of any view but the colour view.
vec3 viewValue(Shading shading) {
    // A displaced triangle is already down on the stones.
    float depth = displaceOn ? 1.0 - heightAtLevel(shading.uv, heightLevel) : shading.depth;

    if (VIEW == VIEW_POSITION) return surface.position;
    if (VIEW == VIEW_UV) return vec3(surface.uv, 0.0);
    if (VIEW == VIEW_HIT) return vec3(shading.uv, depth);
    if (VIEW == VIEW_NORMAL) return directionToModel(shading.normalView);
    if (VIEW == VIEW_TANGENT) return directionToModel(shading.viewFromTangent[0]);
    if (VIEW == VIEW_BITANGENT) return directionToModel(shading.viewFromTangent[1]);
    return vec3(shading.lit);
}

// Returns a view's raw value as a colour.
vec3 viewColor(vec3 value) {
    if (VIEW == VIEW_POSITION) return (value - sceneLow) / max(sceneHigh - sceneLow, 1e-6);
    if (VIEW == VIEW_UV || VIEW == VIEW_HIT) return vec3(fract(value.xy), value.z);
    if (VIEW == VIEW_SHADOW) return value;
    return 0.5 + 0.5 * value;
}

vec4 finishFragment(Shading shading) {
    if (VIEW != VIEW_COLOR) {
        vec3 value = viewValue(shading);
        return vec4(RAW_OUTPUT ? value : viewColor(value), 1.0);
    }
    vec3 positionView = pointToView(surface.position);
    vec3 albedo = wireframeOn ? vec3(0.05) : shading.albedo;
    vec3 light = lighting(albedo, shading.normalView, -normalize(positionView), shading.lit);
    vec3 color = encodeSrgb(light);
    return vec4(fogOn ? fogged(color, length(positionView)) : color, 1.0);
}
