// Serves a terrain.frag from release 1 of glapp, which includes this file. Today's does not.
//
// That terrain.frag has no lines for a mesh's tangents or for the exact method. So this sends four
// of its calls through functions that have them.

#include "pixel.glsl"

mat3 release1TangentFrame(vec3 normalView, mat4 viewFromModel) {
    return onMesh ? meshFrame(normalView) : tangentFrame(normalView, viewFromModel);
}

vec2 release1LinearSearch(vec2 uv, vec2 ray) {
    return exactOn ? vec2(exactDepth(uv, ray)) : linearSearch(uv, ray);
}

float release1BinarySearch(vec2 uv, vec2 ray, vec2 bracket) {
    return exactOn ? bracket.y : binarySearch(uv, ray, bracket);
}

float release1SelfShadow(vec2 uv, vec3 lightView, mat3 viewFromTangent, vec2 uvPerDepth) {
    return exactOn ? exactShadow(uv, lightView, viewFromTangent, uvPerDepth)
                   : selfShadow(uv, lightView, viewFromTangent, uvPerDepth);
}

vec3 trueHit(Shading shading) {
    return trueHit(hitOf(shading).z, shading.viewFromTangent);
}

#undef linearSearch
#undef binarySearch
#undef selfShadow
#define tangentFrame release1TangentFrame
#define linearSearch release1LinearSearch
#define binarySearch release1BinarySearch
#define selfShadow release1SelfShadow
