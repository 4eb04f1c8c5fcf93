// Declares what every stage knows about the scene.
//
// The spaces:
//   model    X and Y horizontal, Z up. +U runs along X and +V along Y.
//   view     the eye at the origin, X right, Y up, Z toward the viewer
//   clip     gl_Position. Dividing by w gives normalised device coordinates.
//   screen   gl_FragCoord, in pixels from the lower left
//   tangent  X along +U, Y along +V, Z along the surface's normal

#include "parameters.glsl"

layout(std140) uniform SceneData {
    mat4 modelViewMatrix;          // model to view
    mat4 modelViewInverse;
    mat4 projectionMatrix;         // view to clip
    mat4 projectionMatrixInverse;
    vec4 fog;                      // the background's sRGB colour; alpha is 1 while fog is on
};

uniform vec3 lightView;          // unit direction toward the light
uniform float modelDepth;        // how deep the relief is, in model units
uniform vec2 tessFactorRange;    // least, greatest
uniform vec2 tessDistanceRange;  // near, far

// What each stage hands to the next. All but normalView are in model space. Those after uv are for
// meshes, and `Vertex` in crates/assets/src/mesh/mod.rs describes them.
#define SURFACE Surface { vec3 position, normal, normalView; vec2 uv; vec3 tangent; float handedness; vec2 density, seam; \
                          float shear; vec2 colorShift; vec3 tint; }

// These three lean on glapp's camera, which only turns and moves: it never stretches.

vec3 directionToView(vec3 directionModel) {
    return mat3(modelViewMatrix) * directionModel;
}

vec3 directionToModel(vec3 directionView) {
    return mat3(modelViewInverse) * directionView;
}

vec3 pointToView(vec3 pointModel) {
    vec3 eyeModel = modelViewInverse[3].xyz;
    return directionToView(pointModel - eyeModel);
}
